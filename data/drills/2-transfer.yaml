format: 1
title: Take a call and pass it to the fire department
scenario: two-towns
vary: {line: [1234, 1000..1999]}
briefing: |
  You are the attendant at police-a. Sit down, place a call from 205-556-$line and answer it. The caller reports a fire. Add the right fire department, wait for it to answer, and leave the call. After a wrong transfer, type restart.
hints:
  - Type position police-a before you place the call. Type help attendant for a list of the keys.
  - Press key 1. The switch knows which fire department serves this caller.
goals:
  - {goal: Police A answers the call, check: took 205-556-$line police-a}
  - goal: You hand it over to the caller's own fire department once that answers, and no other is rung
    check: [handed-over 205-556-$line fire-y, transferred 205-556-$line fire-y only]
  - {goal: Nothing else has changed, check: [never-changed, no-faults], guard: true}
debrief: |
  The key sent a flash and *11. The switch looked in the caller's ESN, not in your PSAP's list, so the same key gives fire-x for one caller and fire-y for another. The caller's number went with the call.
solution: [position police-a, call 205-556-$line, wait 8s, answer, key 1, wait 15s, release, wait 3s, hangup]
