test_sources += files(
  'printouts.c',
  'recent_change.c',
)
