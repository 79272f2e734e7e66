classroom_left_out = files('left_out.c')
sources += files('command.c')
if 'classroom' not in features
  optional_sources += classroom_left_out
  subdir_done()
endif

optional_sources += files(
  'classroom.c',
  'gradebook.c',
  'lab.c',
  'lesson.c',
  'likeness.c',
  'picture.c',
  'requests.c',
  'scroll.c',
  'secret.c',
  'server.c',
  'student.c',
  'views.c',
)
