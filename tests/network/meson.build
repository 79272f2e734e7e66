test_sources += files(
  'accounting.c',
  'clock.c',
  'erlang_b.c',
  'far_ends.c',
)
