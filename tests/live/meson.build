if has_live
  test_sources += files('live.c', 'media.c', 'options.c')
endif
