/* Every timer of the switch, in the one table that the engine, the loader and the manual use. */
#pragma once

#include "base/units.h"

typedef enum {
    TIMER_HIT,
    TIMER_FLASH,
    TIMER_WINK,
    TIMER_PERMANENT_SIGNAL,
    TIMER_PARTIAL_DIAL,
    TIMER_OVERLOAD_PERMANENT_SIGNAL,
    TIMER_OVERLOAD_PARTIAL_DIAL,
    TIMER_ANI,
    TIMER_EARLY_DIAL,
    TIMER_BYLINK_DEFAULT,
    TIMER_BYLINK_REORDER,
    TIMER_PDSP_REPLY,
    TIMER_PDSP_TIMEOUT,
    TIMER_PSAP_WINK,
    TIMER_FORCED_DISCONNECT,
    TIMER_GUARD,
    TIMER_DTMF_RECEIVER,
    TIMER_FAILED_TRANSFER,
    TIMER_ADDED_PARTY,
    TIMER_TEST_TONE,
    TIMER_TEST_HOLD,
    TIMER_RINGBACK_TONE,
    TIMER_COUNT,
} TimerId;

typedef struct {
    const char *name;
    Msec standard;       /* the middle of the documents' range */
    Msec bellsouth_2005; /* where that profile differs, else 0 */
    const char *source;
    const char *meaning;
} TimerSpec;

extern const TimerSpec timer_specs[TIMER_COUNT];
