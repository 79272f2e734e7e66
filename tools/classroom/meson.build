classroom_libraries = []
has_classroom = true
foreach name, version : {'libsoup-3.0': '>=3.2', 'icu-uc': '>=58', 'icu-i18n': '>=58'}
  classroom_library = dependency(
    name,
    version: version,
    method: 'pkg-config',
    include_type: 'system',
    required: get_option('classroom'),
  )
  classroom_libraries += classroom_library
  has_classroom = has_classroom and classroom_library.found()
endforeach

classroom_left_out = files('left_out.c')
sources += files('command.c')
if not has_classroom
  optional_sources += classroom_left_out
  subdir_done()
endif

optional_dependencies += classroom_libraries
optional_sources += files(
  'classroom.c',
  'gradebook.c',
  'lab.c',
  'lesson.c',
  'likeness.c',
  'picture.c',
  'requests.c',
  'scroll.c',
  'secret.c',
  'server.c',
  'student.c',
  'views.c',
)
