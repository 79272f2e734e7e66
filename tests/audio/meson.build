if has_audio
  test_sources += files(
    'decode.c',
    'render.c',
    'sound.c',
  )
endif
