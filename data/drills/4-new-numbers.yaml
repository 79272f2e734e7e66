format: 1
title: A new office code that no one entered
scenario: two-towns
vary: {code: [558, 560..699]}
briefing: |
  A new estate in town B has numbers in 205-$code. It is served by police-b and fire-z. Call from 205-$code-0001, read what the switch prints, and route the whole office code properly.
hints:
  - After the EN01, type explain.
  - VFY:ESN shows which ESN has police-b and fire-z. In RC:TNESN, TN may be a pattern such as 205-$code-xxxx.
goals:
  - goal: You have tried a call from 205-$code-0001
    check: [printout EN01 (0201) TDA, printout EN01 TN 205$code0001]
    or: proved 205-$code-0001 police-b
  - {goal: The whole office code is routed to police-b, check: routes 205-$code-xxxx police-b}
  - {goal: Its fire transfers go to fire-z, check: transfers 205-$code-xxxx *11 fire-z}
  - {goal: Nothing else has changed, check: [unchanged except 205-$code-xxxx, no-faults], guard: true}
debrief: |
  A number with no ESN is never refused. It takes its end office's default ESN, flashes on the display, and raises a TDA error. One entry for the office code covers all ten thousand numbers.
solution: [call 205-$code-0001 talk 5s, wait 30s, explain, "VFY:ESN:ESN 4!", "RC:TNESN:TN 205-$code-xxxx,ESN 4!"]
