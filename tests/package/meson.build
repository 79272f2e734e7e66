test_sources += files(
  'installed.c',
)
