test_sources += files(
  'import.c',
  'links.c',
)
