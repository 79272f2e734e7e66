sources += files(
  'emcall.c',
  'errors.c',
  'maintenance.c',
  'message.c',
  'rc_plant.c',
  'rc_translators.c',
  'summaries.c',
  'terminal.c',
  'verify.c',
)
