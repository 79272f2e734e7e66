if has_classroom
  test_sources += files('classroom.c')
endif
