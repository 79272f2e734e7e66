test_sources += files(
  'errors.c',
  'saved_files.c',
)
