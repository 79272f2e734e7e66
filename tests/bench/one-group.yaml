# One group in and one out, half occupied. tests/bench/run also scales it by a hundred.
format: 1
office:
  npds: {0: 205}
  escos:
    1: {npa: 205, default_esn: 1}
  routing: {205-555-xxxx: 1}
  esns:
    1: {primary: police}
  incoming:
    101: {esco: 1, trunks: 10}
  psaps:
    police: {dn: 727-6601, tgn: 201, trunks: 10}
duration: 10000h
traffic:
  - {from: 101, calls_per_hour: 180, talk: {exponential: 90s}}
