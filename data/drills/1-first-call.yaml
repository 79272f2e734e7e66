format: 1
title: Your first call
scenario: two-towns
vary: {line: [2345, 2400..2499]}
briefing: |
  Place a 911 call from 205-556-$line, watch it cross the switch, and end it. Then ask the switch for its traffic counts.
hints:
  - Type watch, then call 205-556-$line. When it has been answered, type hangup.
  - The message is EMCALL-PRT-SUM NOW. After it, try explain.
goals:
  - {goal: A call from 205-556-$line is answered, check: answered 205-556-$line police-b}
  - {goal: The switch prints its traffic summary, check: [asked EMCALL-PRT, printout EN03]}
  - {goal: Nothing else has changed, check: [unchanged, no-faults], guard: true}
debrief: |
  The end office seized a trunk and, after the wink, sent 911 and the caller's number. That number has an ESN that leads to police-b. The summary showed one ITS, one ANC and one OTS. They count an incoming seizure, a good caller's number and an outgoing seizure.
solution: [watch, call 205-556-$line, wait 20s, hangup, wait 2s, EMCALL-PRT-SUM NOW., explain]
