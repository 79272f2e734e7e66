sources += files(
  'call_log.c',
  'check.c',
  'commands.c',
  'example.c',
  'expectations.c',
  'printouts.c',
  'route.c',
  'route_lookup.c',
  'run.c',
  'summary.c',
  'tally.c',
)
