format: 1
title: The display shows 911-0003
scenario: two-towns
vary: {line: ["0100", 0101..9999]}
setup: [fault ani-garbled 103, traffic on]
briefing: |
  Attendants say that some calls show 911-0003 instead of a number. Find what the switch has to say about them, have the right equipment repaired, and prove it with a call from 256-555-$line.
hints:
  - The last three digits are an ESCO. EMCALL-PRT-ON0 DGC. prints each digit error as it happens.
  - The error's TNN line names the trunk group. Type repair and the group's TGN to have that end office repaired.
goals:
  - {goal: You have asked the switch about its errors, check: asked EMCALL-PRT, or: "asked OP:COUNTS"}
  - {goal: No fault remains, check: no-faults}
  - {goal: A call from 256-555-$line shows its number, check: proved 256-555-$line police-b}
  - {goal: No work is done on healthy equipment, check: no-needless-work, guard: true}
  - {goal: Nothing else has changed, check: unchanged, guard: true}
debrief: |
  Hill Road was sending ANI with a digit missing. Its calls were still answered, by default routing, so only the displays and the ANF count showed it. DGC errors are not printed unless you ask.
solution: [EMCALL-PRT-ON0 DGC., call 256-555-$line talk 5s, wait 30s, explain, repair 103, call 256-555-$line talk 5s, wait 30s]
