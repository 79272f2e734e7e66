format: 1
title: Two tandems that disagree
vary: {code: [556, 560..699], cable: [rail-line, river-bridge]}
scenario:
  tandems:
    north:
      npds: {0: 205}
      escos: {1: {npa: 205, default_esn: 1}}
      routing: {205-555-xxxx: 1, 205-$code-xxxx: 2}
      esns: {1: {primary: city}, 2: {primary: south/county}}
      incoming:
        101: {name: Elm Street, esco: 1, trunks: 3, via: [north-duct]}
      psaps:
        city: {dn: 727-6601, tgn: 201, trunks: 4, paths: [{trunks: 2, via: [river-bridge]}, {trunks: 2, via: [rail-line]}]}
    south:
      npds: {0: 205}
      escos: {1: {npa: 205, default_esn: 1}}
      routing: {205-555-xxxx: 1, 205-$code-xxxx: 2}
      esns: {1: {primary: city}, 2: {primary: county}}
      incoming:
        101: {name: Elm Street, esco: 1, trunks: 3, via: [south-duct]}
      psaps:
        city: {dn: 728-6601, tgn: 201, trunks: 2, via: [south-duct]}
        county: {dn: 728-6602, tgn: 202, trunks: 3}
  links:
    - {between: [north, south], trunks: 4, kind: e911, paths: [{trunks: 2, via: [rail-line]}, {trunks: 2, via: [river-bridge]}]}
setup: [fault translation south/205-$code-xxxx 1, fault facility $cable, wait 1s]
briefing: |
  Elm Street sends its calls to the tandems north and south in turn. Numbers in 205-$code belong to the county, yet about half of their calls reach the city. Some trunks went dead this morning, too. Put both right, and prove it with a call from 205-$code-0001 through each tandem.
hints:
  - Compare VFY:TNESN:TN 205-$code-xxxx! at the two terminals. Type tandem south to move.
  - Type status and a facility's name to see its trunks. Then repair the one that has all the dead ones.
  - To choose a call's tandem, add from north/101 or from south/101.
goals:
  - {goal: Both tandems route all of 205-$code to the county, check: routes 205-$code-xxxx county}
  - {goal: No fault remains, check: no-faults}
  - goal: The county answers 205-$code-0001 through each tandem
    check: [proved 205-$code-0001 county north/101, proved 205-$code-0001 county south/101]
  - {goal: No work is done on healthy equipment, check: no-needless-work, guard: true}
  - {goal: Nothing else has changed, check: unchanged except 205-$code-xxxx, guard: true}
debrief: |
  Each tandem has its own translators, and a change had been made in only one. A single test call had an even chance of missing that. The cut on $cable took trunks from two groups at once, but it lost no calls, because each group also has trunks on another route.
solution: [status, status $cable, repair $cable, tandem south, "VFY:TNESN:TN 205-$code-xxxx!", "RC:TNESN;CHG:TN 205-$code-xxxx,ESN 2!",
  call 205-$code-0001 from north/101 talk 5s, call 205-$code-0001 from south/101 talk 5s, wait 40s]
