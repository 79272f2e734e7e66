sources += files(
  'commands.c',
  'recorder.c',
)
