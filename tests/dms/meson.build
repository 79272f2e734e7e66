test_sources += files(
  'import.c',
  'links.c',
  'saved_files.c',
)
