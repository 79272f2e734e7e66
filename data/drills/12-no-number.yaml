format: 1
title: A call with no number
scenario: two-towns
vary: {line: ["0129", 0200..9999], house: [18, 10..199], street: [Church Road, Station Road, Mill Lane, High Street]}
setup: [position police-a]
callers:
  - number: 205-555-$line
    at: 20s
    from: 101
    ani: failure
    says: There is a fight outside $house $street. My number? It is 205-555-$line.
    ali: ["205-555-$line  RESIDENCE", "$house $street, TOWN A"]
briefing: |
  You are the call-taker at police-a, and a call is about to come. It is a matter for your own officers. Answer it, and look hard at the display. Before you release the call, write down just the house number and street with note address, and all ten digits of the number to ring back with note callback.
hints:
  - If the clock is not running, wait 30s brings the call. ask makes the caller say it again.
  - 911-0001 is not a telephone number. It stands for the end office with ESCO 1.
goals:
  - {goal: You take the call, check: took 205-555-$line police-a}
  - {goal: You answer within 15 seconds, check: [took 205-555-$line police-a, answered-within 15s police-a]}
  - {goal: You have noted where the caller is, check: noted address $house $street}
  - {goal: You have noted the number to ring back, check: noted callback 205-555-$line}
  - {goal: No other agency is rung, check: not-transferred 205-555-$line, guard: true}
  - {goal: Nothing else has changed, check: [never-changed, no-faults], guard: true}
debrief: |
  The end office could not identify the line, so the switch routed the call by default and showed 911-0001. With no number there is no ALI record, and no one can ring back. Only the caller can tell you either, so ask for both before anything else.
solution: [wait 30s, answer, note address $house $street, note callback 205-555-$line, release]
