test_sources += files(
  'replay.c',
  'spoil.c',
)
