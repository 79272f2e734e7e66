# The libraries of each optional feature. Without them, its folder's left_out.c stands in for it.
feature_libraries = {
  'audio': {'spandsp': [], 'sndfile': [], 'speexdsp': [], 'kissfft-float': []},
  'classroom': {'libsoup-3.0': '>=3.2', 'icu-uc': '>=58', 'icu-i18n': '>=58'},
  'live': {'spandsp': [], 'sofia-sip-ua': [], 'sofia-sip-ua-glib': []},
}
features = []
foreach feature, versions : feature_libraries
  found = []
  foreach name, version : versions
    library = dependency(
      name,
      version: version,
      method: 'pkg-config',
      include_type: 'system',
      required: get_option(feature),
    )
    if library.found()
      found += library
    endif
  endforeach
  if found.length() == versions.keys().length()
    features += feature
    optional_dependencies += found
  endif
endforeach

subdir('cli')
subdir('planner')
subdir('replay')
subdir('trainer')
subdir('classroom')
subdir('database')
subdir('live')
