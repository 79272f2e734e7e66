format: 1
title: An end office is short of trunks
scenario: two-towns
vary:
  group, size, first, second: ["102, 3, 1, 3", "102, 3, 1, 2", "102, 3, 2, 3", "101, 4, 1, 4", "101, 4, 2, 3", "101, 4, 2, 4"]
setup: [fault stuck $group.$first, fault stuck $group.$second, wait 1m]
briefing: |
  Callers in one end office often find no trunk to the tandem, although traffic is light. Find out which trunks are to blame, and get them working.
hints:
  - Type OP:HAW! and then explain.
  - TRK:RST cannot help while the far end is off-hook. Use repair on each trunk that is listed.
goals:
  - {goal: You have asked for the high-and-wet list, check: "asked OP:HAW"}
  - {goal: Every trunk is working, check: [in-service $group $size, no-faults]}
  - {goal: No work is done on healthy equipment, check: no-needless-work, guard: true}
  - {goal: Nothing else has changed, check: unchanged, guard: true}
debrief: |
  Two trunks were stuck off-hook at the end office. The tandem took each off-hook for a new call, waited for digits, and set it aside. The calls that were lost never reached the tandem, so none of its counts showed them.
solution: ["OP:HAW!", explain, repair $group.$first, repair $group.$second, wait 2s, status]
