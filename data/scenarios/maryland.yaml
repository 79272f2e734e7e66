# After Maryland's snowstorm of January 2011: under load, all 14 trunks to a PSAP drop out.
#
# No event fails them. The PSAP's equipment needs a moment after each call, and gives no wink if it
# is seized sooner. The tandem frees a trunk after its guard time, 750 ms, and takes one that gives
# no wink out of service. Only under load is a trunk seized again that fast, and each one lost adds
# to the load on the rest. A guard longer than the recovery time cures it:
#
#   e911sim compare maryland.yaml --change office.timers.guard=1s
#
# The 14 trunks and the hours are the incident's. The traffic and the recovery time are assumed.
format: 1
office:
  name: Maryland snowstorm
  npds: {0: 301}
  escos:
    1: {npa: 301, default_esn: 1}
  routing:
    301-555-xxxx: 1
  esns:
    1: {primary: county}
  incoming:
    101: {name: Wireless carriers, esco: 1, trunks: 48}
  psaps:
    county: {dn: 727-6601, tgn: 201, trunks: 14, recovery: 900ms}

start: 2011-01-26 12:00:00
duration: 12h

traffic:
  - &usual
    from: 101
    calls_per_hour: 25
    talk: {lognormal: {mean: 45s, sd: 40s}}
    patience: {exponential: 3m}
    redial: {probability: 0.85, after: {uniform: [5s, 30s]}}
  - {<<: *usual, calls_per_hour: 600, surge: {at: 5h, for: 6h, half_life: 8h}} # the snow, from 17:00

events:
  - {at: 0s, tty: EMCALL-PRT-ON0 ANO.} # so that --tty shows each trunk go
  - {at: 11h, restore: county} # someone notices, at 23:00
