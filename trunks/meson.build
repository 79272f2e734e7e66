sources += files(
  'ani.c',
  'bylink.c',
  'cama.c',
  'digits.c',
  'fgd.c',
  'group.c',
  'hook.c',
  'incoming.c',
  'line.c',
  'message.c',
  'outgoing.c',
  'pool.c',
  'port.c',
  'signal.c',
  'timers.c',
)
subdir('ali')
