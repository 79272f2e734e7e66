if 'live' in features
  test_sources += files('live.c', 'media.c', 'options.c')
endif
