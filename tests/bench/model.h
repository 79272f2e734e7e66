/* tests/fixtures/twenty-offices.yaml as the C and C++ peers model it, with no signalling.
 *
 * A call is five events: arrive, route, answer, hang up and release. It overflows one hop where the
 * tandem follows five, so only the blocking at the offices can be compared.
 *
 * With -DTIMERS each of the first four events also sets five empty timers, to stand for signalling.
 * Of the twenty, ten ticks fire and ten guards are cancelled by the call's next event. */
#pragma once

#include <stdbool.h>
#include <stdio.h>

enum { OFFICES = 20, OFFICE_TRUNKS = 4, PSAPS = 5, PSAP_TRUNKS = 6 };
enum { MOST_CALLS = OFFICES * OFFICE_TRUNKS, NO_PSAP = -1 };
enum { TIMERS_PER_EVENT = 5, MOST_GUARDS = 3 };

#ifdef TIMERS
static const bool with_timers = true;
#else
static const bool with_timers = false;
#endif

/* Seconds. An office offers 0.8 erlang, counted over all the time that its trunk is held. */
#define SETUP 3.3
#define ALERTING (2.3 + 6.0) /* outpulsing and ringing */
#define MEAN_TALK 90.0
#define RELEASE 1.2
#define MEAN_GAP ((SETUP + ALERTING + MEAN_TALK + RELEASE) / 0.8)
#define GUARD 10000.0
#define TICK 0.07

typedef struct {
    int office_busy[OFFICES], psap_busy[PSAPS];
    long wanted, offered, blocked_at_office, blocked_at_tandem;
} Trunks;

static inline bool seize_office_trunk(Trunks *trunks, int office)
{
    trunks->offered++;
    if (trunks->office_busy[office] == OFFICE_TRUNKS) {
        trunks->blocked_at_office++;
        return false;
    }
    trunks->office_busy[office]++;
    return true;
}

/* The PSAP whose trunk was seized, or NO_PSAP. */
static inline int seize_psap_trunk(Trunks *trunks, int office)
{
    int psap = office % PSAPS;
    if (trunks->psap_busy[psap] == PSAP_TRUNKS)
        psap = (psap + 1) % PSAPS;
    if (trunks->psap_busy[psap] == PSAP_TRUNKS) {
        trunks->blocked_at_tandem++;
        return NO_PSAP;
    }
    trunks->psap_busy[psap]++;
    return psap;
}

static inline void release_trunks(Trunks *trunks, int office, int psap)
{
    trunks->office_busy[office]--;
    if (psap != NO_PSAP)
        trunks->psap_busy[psap]--;
}

/* Under the names that `e911sim run --format json` uses. */
static inline void report(const Trunks *trunks)
{
    printf("{\"calls\": {\"offered\": %ld, \"blocked_at_office\": %ld, "
           "\"blocked_at_tandem\": %ld}}\n",
           trunks->offered, trunks->blocked_at_office, trunks->blocked_at_tandem);
}
