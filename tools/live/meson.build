subdir('audio')

if 'audio' in features or 'live' in features
  optional_sources += files('audio/tone_generator.c', 'audio/tone_plan.c')
endif

live_left_out = files('left_out.c')
sources += files('command.c')
if 'live' not in features
  optional_sources += live_left_out
  subdir_done()
endif

optional_sources += files(
  'gateway/callers.c',
  'gateway/desks.c',
  'gateway/dialler.c',
  'gateway/gateway.c',
  'gateway/invitation.c',
  'gateway/location.c',
  'gateway/mixer.c',
  'gateway/referral.c',
  'gateway/transfers.c',
  'media/host.c',
  'media/jitter.c',
  'media/keys.c',
  'media/rtp.c',
  'media/sdp.c',
  'media/stream.c',
  'options.c',
  'run.c',
  'screen.c',
  'sip/agent.c',
  'sip/dialog.c',
  'sip/incoming.c',
  'sip/outgoing.c',
  'sip/parser.c',
  'sip/probe.c',
  'sip/refer.c',
  'sip/session.c',
  'sip/target.c',
)
