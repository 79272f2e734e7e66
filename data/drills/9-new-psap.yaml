format: 1
title: Bring a new PSAP into service
scenario: two-towns
vary:
  group, line: ["7xxx, 7001", "2xxx, 2001", "3xxx, 3001", "4xxx, 4001", "5xxx, 5001", "6xxx, 6001", "8xxx, 8001"]
  dn: [6620..6699]
briefing: |
  The sheriff is to answer 256-555-$group, on number 727-$dn and two trunks in group 206, with police-b as alternate. Build it all under the name sheriff, and prove it with a call from 256-555-$line.
hints:
  - Work backwards along a call's path, as each entry must exist before another can name it.
  - The order is RC:TG, RC:TGMEM, RC:LINE, RC:ESN, RC:TNESN. Type help and a message's name for its keywords.
goals:
  - {goal: Group 206 has two working trunks and the sheriff's number, check: [in-service 206 2, psap sheriff 727-$dn 206]}
  - {goal: Police B is its alternate both when it is busy and at night, check: [alternate sheriff police-b busy, alternate sheriff police-b night]}
  - {goal: All of 256-555-$group is routed to the sheriff, check: routes 256-555-$group sheriff}
  - {goal: The sheriff answers 256-555-$line, check: proved 256-555-$line sheriff}
  - {goal: Nothing else has changed, check: [unchanged except 256-555-$group, no-faults], guard: true}
debrief: |
  A number leads to an ESN, the ESN to a directory number, and that to a trunk group. If you build the trunk group first and work back to the numbers, every entry points to something that exists, and the last message moves all the calls over at once.
solution: ["RC:TG:TGN 206,DIR OUT,NAME sheriff!", "RC:TGMEM:TGN 206,QTY 2!", "RC:LINE:DN 727-$dn,TGN 206,CFBL police-b!",
  "RC:ESN:ESN 5,DN sheriff!", "RC:TNESN:TN 256-555-$group,ESN 5!", call 256-555-$line talk 5s, wait 30s]
