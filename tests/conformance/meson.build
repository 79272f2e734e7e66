test_sources += files(
  'manual.c',
)
