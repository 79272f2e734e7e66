test_sources += files(
  'abuse.c',
)
