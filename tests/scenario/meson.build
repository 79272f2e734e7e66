test_sources += files(
  'errors.c',
  'limits.c',
  'saved_files.c',
)
