subdir('cli')
subdir('scenario')
subdir('planner')
subdir('ci')
