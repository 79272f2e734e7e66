/* The event queue: simulated time, and the timers that move it.
 *
 * At one instant the switch's timers fire first and then the far ends', each in the order set.
 * Timers live inside their owners, so setting and cancelling allocate nothing. They hang on a
 * wheel of short sorted lists, which makes both take constant time at any realistic load. */
#pragma once

#include "base/units.h"

typedef enum { SIDE_SWITCH, SIDE_FAR_END } TimerSide;

typedef struct Timer Timer;
typedef void (*TimerAction)(Timer *timer);

struct Timer {
    Timer *next, *previous; /* a ring; NULL while not set */
    int64_t order;          /* twice the time due, plus the side */
    TimerAction action;
};

enum { WHEEL_SLOTS = 64 * 64 };

typedef struct {
    Msec now;
    uint64_t occupied_words; /* bit n: occupied[n] is not 0 */
    uint64_t occupied[WHEEL_SLOTS / 64];
    Timer *slots[WHEEL_SLOTS];
} Clock;

static inline void timer_init(Timer *timer, TimerSide side, TimerAction action)
{
    *timer = (Timer){.order = side, .action = action};
}

static inline bool timer_is_set(const Timer *timer)
{
    return timer->next != NULL;
}

static inline Msec timer_due(const Timer *timer)
{
    return timer->order >> 1;
}

static inline TimerSide timer_side(const Timer *timer)
{
    return (TimerSide)(timer->order & 1);
}

/* Setting a timer that is running moves it. Cancelling one that is not does nothing. */
void timer_set(Clock *clock, Timer *timer, Msec delay);
void timer_cancel(Clock *clock, Timer *timer);

/* The timer that will fire next, or NULL. */
Timer *clock_peek(const Clock *clock);
/* Moves the time on to the timer that clock_peek gave, and fires it. */
void clock_fire(Clock *clock, Timer *timer);
