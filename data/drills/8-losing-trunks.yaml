format: 1
title: A group is losing its trunks
scenario: two-towns
vary:
  second, third: ["2, 3", "2, 4", "3, 4"]
setup: [fault no-wink 201.1, fault no-wink 201.$second, fault no-wink 201.$third, call 205-555-0001 talk 1s, wait 2m]
briefing: |
  Police B is getting town A's calls, and some callers wait a long time in silence. Find out what is happening to police A's group, and get all four trunks working. Not every bad trunk has shown itself yet. Repair the bad ones one by one, and leave the good one alone.
hints:
  - Type OP:TML! and EMCALL-PRT-SUM NOW. An OPF is a missed wink.
  - Use TRK:TEST on each of the four trunks. Use repair on those that fail, and test them again.
goals:
  - {goal: One of police A's trunks has passed a test call, check: printout TN04 201. ATP}
  - {goal: Group 201 has four working trunks, check: [in-service 201 4, no-faults]}
  - {goal: No work is done on healthy equipment, check: no-needless-work per-trunk, guard: true}
  - {goal: Nothing else has changed, check: unchanged, guard: true}
debrief: |
  Police A's equipment gave no wink on three trunks. Each miss cost a caller 18 seconds and took a trunk out of service, with no printout unless ANO was on. A group can lose all its trunks this way before anyone notices. A trunk that is restored without being repaired fails again on its next call.
solution: ["OP:TML!", "TRK:TEST:TNN 201.$third!", wait 20s, repair 201.1, repair 201.$second, repair 201.$third, "TRK:TEST:TNN 201.1!",
  "TRK:TEST:TNN 201.$second!", "TRK:TEST:TNN 201.$third!", wait 20s, status]
