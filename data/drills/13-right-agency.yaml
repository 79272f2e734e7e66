format: 1
title: Transfer to the right agency
scenario: two-towns
vary:
  line: ["0151", 0200..9999]
  place, agency, dn:
    - the mill by the river, fire-y, 7276612
    - the farm at the top of Hill Road, fire-z, 7276613
    - the boathouse on the riverside, fire-y, 7276612
    - the school on Hill Road, fire-z, 7276613
setup: [position police-a]
callers:
  - number: 205-555-$line
    at: 20s
    from: 101
    says: I am at home and quite safe, but I can see flames coming from $place.
    ali: ["205-555-$line  RESIDENCE", "12 Elm Street, TOWN A", "ESN 1  POLICE A, FIRE X"]
briefing: |
  You are the call-taker at police-a, and a call is about to come. Answer it, add the one agency that must go, wait for it to answer, and release the call. The fire departments are fire-x (727-6611) for Elm Street, fire-y (727-6612) for the riverside, and fire-z (727-6613) for Hill Road. A wrong transfer counts even if you cancel it, so after one, type restart.
hints:
  - The FIRE key goes by where the caller's line is, and not by where the fire is.
  - Type add, wait for dial tone, and then type dial and the seven digits.
goals:
  - {goal: You take the call, check: took 205-555-$line police-a}
  - {goal: You answer within 15 seconds, check: [took 205-555-$line police-a, answered-within 15s police-a]}
  - goal: You hand it over to the right agency once that answers, and no other is rung
    check: [handed-over 205-555-$line $agency, transferred 205-555-$line $agency only]
  - {goal: Nothing else has changed, check: [never-changed, no-faults], guard: true}
debrief: |
  The FIRE key would have added fire-x, which serves the caller's own ESN. The fire was in another district, which only the caller could tell you, so this call needed a manual transfer to $agency.
solution: [wait 30s, answer, add, wait 2s, dial $dn, wait 20s, release]
