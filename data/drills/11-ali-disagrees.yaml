format: 1
title: The screen and the caller
scenario: two-towns
vary: {line: ["0163", 0200..9999], house: [7, 10..199], street: [Mill Lane, Orchard Way, Quarry Road, Bridge Street]}
setup: [position police-a]
callers:
  - number: 205-555-$line
    at: 20s
    from: 101
    says: A car has hit the wall outside. We are at $house $street. We only moved in last week.
    ali: ["205-555-$line  RESIDENCE", "230 Elm Street, TOWN A", "ESN 1  POLICE A, FIRE X"]
briefing: |
  You are the call-taker at police-a, and a call is about to come. It is a matter for your own officers. Answer it. With note address, write down just the house number and street to which help must go. Then type note ali right or note ali wrong, and release the call.
hints:
  - If the clock is not running, wait 30s brings the call. ask makes the caller say it again.
  - The screen shows what the database was last told. The caller knows where the emergency is.
goals:
  - {goal: You take the call, check: took 205-555-$line police-a}
  - {goal: You answer within 15 seconds, check: [took 205-555-$line police-a, answered-within 15s police-a]}
  - {goal: You have noted where help must go and judged the ALI screen, check: [noted address $house $street, noted ali wrong]}
  - {goal: No other agency is rung, check: not-transferred 205-555-$line, guard: true}
  - {goal: Nothing else has changed, check: [never-changed, no-faults], guard: true}
debrief: |
  The caller had moved and kept the number, and the service order had not yet reached the database. Help goes where the caller says. Report the wrong record, or the next call from that line will show the old address too.
solution: [wait 30s, answer, note address $house $street, note ali wrong, release]
