sources += files(
  'ladder.c',
  'player.c',
  'recorder.c',
  'replay.c',
  'tap.c',
  'trace.c',
  'trace_words.c',
  'update.c',
  'verdict.c',
)
