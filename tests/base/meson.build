test_sources += files(
  'encodings.c',
  'outputs.c',
  'values.c',
)
