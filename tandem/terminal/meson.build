sources += files(
  'emcall.c',
  'errors.c',
  'summaries.c',
  'terminal.c',
)
