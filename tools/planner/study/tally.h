/* What one or more runs came to, counted from the end of the warm-up.
 *
 * Every member is a uint64_t that is either summed or kept at its greatest. Adding tallies is
 * therefore exact, and gives the same in any order, on any number of threads or machines. */
#pragma once

#include "tandem/counts.h"
#include "tools/planner/study/outline.h"

typedef struct {
    uint64_t offered, overflow;
    uint64_t usage; /* milliseconds busy, over all the circuits */
} Load;

/* Where the clock on an answer starts is disputed, so both are kept. */
typedef enum { FROM_RING, FROM_DIALLING, WAIT_CLOCKS } WaitClock;

/* By band of Outline.limits. */
typedef struct {
    uint64_t answered[MOST_LIMITS + 1], gave_up[MOST_LIMITS + 1];
} Waits;

typedef struct {
    Load hours[HOURS_IN_DAY]; /* by the hour on the wall clock */
    uint64_t forwarded;
    /* Only for a PSAP's positions. */
    uint64_t answered, transfers_in, abandoned, talk, total_wait;
    Waits waits[WAIT_CLOCKS];
    /* The greatest, not the sum. */
    uint64_t peak, longest_wait;
} ResourceTally;

typedef struct {
    uint64_t offered, blocked, unanswered; /* the last includes the blocked */
} Period;

typedef struct {
    uint64_t runs, runs_with_misses;
    uint64_t offered, outcomes[OUTCOME_COUNT];
    uint64_t callers, callers_answered, callers_redialled;
    Counts counts;
    uint64_t ali_lookups, ali_misses, ali_unanswered, ali_delay;
    uint64_t hour_attempts[HOURS_IN_DAY], hour_length[HOURS_IN_DAY];
    Period periods[MOST_PERIODS];
    uint64_t busiest; /* the greatest; read it with tally_busiest_hour */
    ResourceTally resources[];
} Tally;

/* In bytes. */
size_t tally_size(const Outline *outline);
/* Free it with g_free. */
Tally *tally_new(const Outline *outline);
void tally_add(Tally *sum, const Tally *other, const Outline *outline);

/* Keeps the hour with the most attempts, the earliest on a tie. `at` is any moment in it. */
void tally_note_hour(Tally *tally, const Outline *outline, Msec at, uint64_t attempts);

typedef struct {
    WallTime start;
    uint64_t attempts;
} ClockHour;

ClockHour tally_busiest_hour(const Tally *tally, const Outline *outline);

enum { WHOLE_RUN = -1 };

/* `hour` is from 0 to 23, or WHOLE_RUN. */
Load tally_load(const Tally *tally, int resource, int hour);
/* The average busy hour of a resource, or of the office for NO_RESOURCE: the hour of the day that
 * brings the most attempts. */
int tally_busy_hour(const Tally *tally, int resource);
