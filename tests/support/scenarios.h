/* Small offices whose right answers are known, for the planner's tests. */
#pragma once

#include "tests/support/test.h"

#define EXAMPLE(name) SOURCE("data/scenarios/" name ".yaml")

/* One end office and one PSAP, each with trunks to spare. */
#define ONE_TOWN                                                                                   \
    "office:\n"                                                                                    \
    "  npds: {0: 205}\n"                                                                           \
    "  escos: {1: {npa: 205, default_esn: 1}}\n"                                                   \
    "  routing: {205-555-xxxx: 1}\n"                                                               \
    "  esns: {1: {primary: police}}\n"                                                             \
    "  incoming: {101: {esco: 1, trunks: 80}}\n"                                                   \
    "  psaps: {police: {dn: 727-6601, tgn: 201, trunks: 80}}\n"

/* Beyond the talk, an answered call holds a PSAP trunk for 2.3 s of wink and ANI, 6 s of ringing,
 * a hit and the guard. */
#define PSAP_OVERHEAD (2.3 + 6 + 0.2 + 0.75)

/* Straight from the definition, which is good for a few dozen trunks. */
static inline double erlang_b(double load, unsigned trunks)
{
    double term = 1, sum = 1;
    for (unsigned n = 1; n <= trunks; n++) {
        term *= load / n;
        sum += term;
    }
    return term / sum;
}
