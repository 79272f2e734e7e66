test_sources += files(
  'dn_esn.c',
  'route.c',
)
