test_sources = files('support/main.c', 'support/test.c')
subdir('base')
subdir('translators')
subdir('tandem')
subdir('network')
subdir('scenario')
subdir('planner')
subdir('replay')
subdir('conformance')
subdir('terminal')
subdir('console')
subdir('dms')
subdir('package')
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
  dependencies: [
    dependencies,
    dependency('check', include_type: 'system'),
    dependency('json-glib-1.0', include_type: 'system'),
  ],
)
test('e911sim', tests, depends: e911sim, timeout: 600)
