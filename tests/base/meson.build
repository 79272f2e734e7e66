test_sources += files(
  'outputs.c',
  'values.c',
)
