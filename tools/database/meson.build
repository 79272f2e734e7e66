sources += files(
  'commands.c',
  'run_store.c',
)
