project(
  'e911sim',
  'c',
  version: '0.1.0',
  meson_version: '>=1.0.0',
  default_options: ['c_std=c17', 'buildtype=release', 'b_lto=true', 'warning_level=2'],
)

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_GNU_SOURCE',
  '-DE911SIM_VERSION="@0@"'.format(meson.project_version()),
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  # The same seed must give the same calls on every machine.
  '-ffp-contract=off',
  # The processor predicts a switch on a state better as branches than as a jump table.
  '-fno-jump-tables',
  # Strings of digits are so short that vector instructions make their loops slower.
  '-fno-tree-vectorize',
  # Tables leave their unused members to be zero.
  '-Wno-missing-field-initializers',
  language: 'c',
)

if get_option('b_lto')
  # Use every core for link-time optimisation.
  add_project_link_arguments(cc.get_supported_link_arguments('-flto=auto'), language: 'c')
endif

strict_warnings = cc.get_supported_arguments(
  '-Wconversion',
  '-Wshadow',
  '-Wcast-qual',
  '-Wformat=2',
  '-Wmissing-prototypes',
  '-Wstrict-prototypes',
  '-Wundef',
  '-Wvla',
  '-Wwrite-strings',
  '-Wduplicated-cond',
  '-Wlogical-op',
)

dependencies = [
  dependency('glib-2.0', version: '>=2.74', include_type: 'system'),
  dependency('gio-unix-2.0', include_type: 'system'),
  dependency('libedit', include_type: 'system'),
  dependency('libarchive'),
  dependency('libxml-2.0', include_type: 'system'),
  dependency('sqlite3'),
  dependency('libcrypt'),
  dependency('yaml-0.1'),
  dependency('threads'),
  cc.find_library('csv', has_headers: 'csv.h'),
  cc.find_library('m'),
]

root = include_directories('.')

# Each folder adds its files to one of these lists. The call path is the code that every call runs.
sources = []
call_path_sources = []
# The optional features are compiled apart, so that a build can gain one without starting afresh.
optional_sources = []
optional_dependencies = []
subdir('base')
subdir('translators')
subdir('trunks')
subdir('tandem')
subdir('network')
subdir('scenario')
subdir('tools')

# A call passes through about a hundred small functions, and inlining them saves a tenth of its time.
# Optimising the rest of the program as hard would only slow the build, which every new user waits for.
call_path_options = []
other_options = []
precompiled = []
if get_option('b_lto')
  call_path_options = cc.get_supported_arguments(
    '--param=max-inline-insns-auto=200',
    '--param=max-inline-insns-single=400',
    '--param=inline-unit-growth=300',
  )
  other_options = ['-fno-lto']
  if get_option('optimization') == '3'
    other_options += '-O2'
  endif
  precompiled = 'base/precompiled/common.h'
endif
call_path = static_library(
  'call_path',
  call_path_sources,
  c_args: strict_warnings + call_path_options,
  c_pch: precompiled,
  dependencies: dependencies,
)

optional = static_library(
  'optional',
  optional_sources,
  c_args: strict_warnings + other_options,
  c_pch: precompiled,
  dependencies: dependencies + optional_dependencies,
)

core = static_library(
  'core',
  sources,
  c_args: strict_warnings + other_options,
  c_pch: precompiled,
  link_whole: [call_path, optional],
  dependencies: dependencies,
)

e911sim = executable(
  'e911sim',
  'tools/cli/main.c',
  c_args: strict_warnings,
  link_with: core,
  dependencies: dependencies,
  install: true,
)

subdir('tools/cli/package')

if get_option('tests') != 'false'
  subdir('tests')
endif
subdir('tests/fuzz')
