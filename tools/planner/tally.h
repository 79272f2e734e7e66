/* What one run came to, counted from the end of its warm-up. */
#pragma once

#include "tandem/network/network.h"

enum { WAIT_BINS = 601 }; /* whole seconds, rounded up; the last takes all longer waits */

typedef struct {
    unsigned trunks, peak;
    uint64_t offered, overflow;
    double erlangs;
} GroupTally;

typedef struct {
    uint64_t answered, transfers_in, abandoned;
    Msec talk;
    Msec total_wait, longest_wait; /* from first ring, of the calls answered first here */
    uint64_t waits[WAIT_BINS];
} PsapTally;

typedef struct {
    uint64_t offered;
    uint64_t outcomes[OUTCOME_COUNT];
    GroupTally groups[HIGHEST_TGN + 1]; /* index 0 is the choke on the tandem's own lines */
    PsapTally *psaps[HIGHEST_TGN + 1];
    Counts counts;
    bool has_ali;
    AliCounts ali;
} Tally;

void tally_free(Tally *tally);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Tally, tally_free)

/* Runs the network to its end, and counts. */
/* NULL if a call, a trunk or a circuit is not accounted for at the end. */
Tally *tally_run(Tandem *tandem, Network *network, const Plan *plan, GError **error);

/* The share of a PSAP's answered calls that waited no longer than `seconds`. */
double tally_answered_within(const PsapTally *psap, unsigned seconds);
