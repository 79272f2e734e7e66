format: 1
title: Where is the caller?
scenario: two-towns
vary: {line: ["0177", 0200..9999], house: [41, 10..199], street: [Elm Street, Church Road, Station Road, High Street]}
setup: [position police-a]
callers:
  - number: 205-555-$line
    at: 20s
    from: 101
    says: Someone is trying my back door. I am at home, at $house $street. Please hurry.
    ali: ["205-555-$line  RESIDENCE", "$house $street, TOWN A", "ESN 1  POLICE A, FIRE X"]
briefing: |
  You are the call-taker at police-a, and a call is about to come. It is a matter for your own officers. When it rings, type answer. Listen to where the caller is, and compare that with the ALI screen. Write down just the house number and street with note address. Then type note ali right or note ali wrong, and release the call.
hints:
  - If the clock is not running, wait 30s brings the call. ask makes the caller say it again.
  - The address goes on the same line, as in note address 5 Park Avenue.
goals:
  - {goal: You take the call, check: took 205-555-$line police-a}
  - {goal: You answer within 15 seconds, check: [took 205-555-$line police-a, answered-within 15s police-a]}
  - {goal: You have noted where the caller is and judged the ALI screen, check: [noted address $house $street, noted ali right]}
  - {goal: No other agency is rung, check: not-transferred 205-555-$line, guard: true}
  - {goal: Nothing else has changed, check: [never-changed, no-faults], guard: true}
debrief: |
  The switch sent only the caller's number. The address on the screen came from a database, so it says where the line is installed. Always hear it from the caller too. Here the two agreed.
solution: [wait 30s, answer, note address $house $street, note ali right, release]
