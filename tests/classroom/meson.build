if 'classroom' in features
  test_sources += files('classroom.c')
endif
