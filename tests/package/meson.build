test_sources += files(
  'installed.c',
  'schema.c',
)
