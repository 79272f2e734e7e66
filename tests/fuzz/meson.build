# Only the run script builds this, with clang and with the library instrumented. Other builds
# declare it so that clang-tidy learns its flags.
if features.length() < feature_libraries.keys().length()
  assert(not get_option('fuzz'), 'The fuzz targets need every optional feature')
  subdir_done()
endif
executable(
  'e911sim-fuzz',
  files(
    'audio.c',
    'classroom.c',
    'console.c',
    'database.c',
    'live.c',
    'main.c',
    'shard.c',
    'tables.c',
    'text.c',
  ),
  c_args: '-DSOURCE_ROOT="@0@"'.format(meson.project_source_root()),
  link_args: [
    '-fsanitize=fuzzer',
    '-Wl,--wrap=byte_source_open,--wrap=dms_open,--wrap=outputs_open,--wrap=console_advance',
  ],
  include_directories: root,
  link_with: core,
  dependencies: dependencies + optional_dependencies,
  build_by_default: get_option('fuzz'),
)
