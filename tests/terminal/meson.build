test_sources += files(
  'printouts.c',
)
