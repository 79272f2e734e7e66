test_sources += files(
  'engineer.c',
  'formulas.c',
  'guide.c',
  'intervals.c',
  'report.c',
  'shards.c',
  'size.c',
  'traffic.c',
  'what_if.c',
)
