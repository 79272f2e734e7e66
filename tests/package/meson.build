# The program with no optional feature. The linker takes the stand-ins before the library's own.
executable(
  'e911sim-without-features',
  '../../tools/cli/main.c',
  audio_left_out,
  classroom_left_out,
  live_left_out,
  include_directories: root,
  link_with: core,
  dependencies: dependencies,
)

test_sources += files(
  'includes.c',
  'installed.c',
  'left_out.c',
  'schema.c',
  'setup.c',
)
