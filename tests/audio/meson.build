if 'audio' in features
  test_sources += files(
    'decode.c',
    'render.c',
    'sound.c',
  )
endif
