audio_libraries = []
has_audio = true
foreach name : ['spandsp', 'sndfile', 'speexdsp', 'kissfft-float']
  audio_library = dependency(
    name,
    method: 'pkg-config',
    include_type: 'system',
    required: get_option('audio'),
  )
  audio_libraries += audio_library
  has_audio = has_audio and audio_library.found()
endforeach

audio_left_out = files('left_out.c')
sources += files('commands.c')
if not has_audio
  optional_sources += audio_left_out
  subdir_done()
endif

optional_dependencies += audio_libraries
optional_sources += files(
  'burst_finder.c',
  'decode.c',
  'excerpt.c',
  'finding.c',
  'meaning.c',
  'pulse.c',
  'pulse_train.c',
  'recording.c',
  'render.c',
  'scan.c',
  'spectrum.c',
  'string_reader.c',
  'timeline.c',
  'tone_reader.c',
)
