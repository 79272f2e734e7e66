audio_left_out = files('left_out.c')
sources += files('commands.c')
if 'audio' not in features
  optional_sources += audio_left_out
  subdir_done()
endif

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
