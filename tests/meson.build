# The tests need two libraries that the program does not.
test_libraries = []
foreach name, package : {'check': 'check', 'json-glib-1.0': 'libjson-glib-dev'}
  test_library = dependency(name, method: 'pkg-config', include_type: 'system', required: false)
  if not test_library.found()
    missing = 'the library @0@ is missing (on Debian, install the package @1@)'.format(name, package)
    if get_option('tests') == 'true'
      error('The tests cannot be built, because ' + missing)
    endif
    message('The tests are skipped, because ' + missing)
    subdir_done()
  endif
  test_libraries += test_library
endforeach

test_sources = files('support/main.c', 'support/test.c')
subdir('base')
subdir('translators')
subdir('tandem')
subdir('network')
subdir('scenario')
subdir('planner')
subdir('replay')
subdir('gate')
subdir('conformance')
subdir('terminal')
subdir('console')
subdir('classroom')
subdir('dms')
subdir('audio')
subdir('live')
subdir('package')
subdir('compatibility')
subdir('bench')

tests = executable(
  'e911sim-tests',
  test_sources,
  c_args: [
    '-DSOURCE_ROOT="@0@"'.format(meson.project_source_root()),
    '-DPROGRAM_FOLDER="@0@"'.format(meson.project_build_root()),
    # Optimising the tests themselves would only slow the build.
    '-O0',
  ],
  include_directories: root,
  link_with: core,
  dependencies: dependencies + test_libraries,
)
test('e911sim', tests, depends: e911sim, timeout: 600)
