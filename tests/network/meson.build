test_sources += files(
  'accounting.c',
)
