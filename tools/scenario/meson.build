sources += files(
  'load_calls.c',
  'load_destinations.c',
  'load_events.c',
  'load_incoming.c',
  'load_log.c',
  'load_office.c',
  'load_routing.c',
  'load_traffic.c',
  'loader.c',
  'references.c',
  'scenario.c',
)
