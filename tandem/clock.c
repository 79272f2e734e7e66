#include "tandem/clock.h"

/* A slot spans 64 ms and the wheel 262 s. Later timers wait in their slot for a later lap. */
enum { SLOT_SHIFT = 6 };

static unsigned slot_of(Msec moment)
{
    return (unsigned)(moment >> SLOT_SHIFT) % WHEEL_SLOTS;
}

void timer_cancel(Clock *clock, Timer *timer)
{
    if (!timer_is_set(timer))
        return;
    const unsigned slot = slot_of(timer_due(timer));
    if (timer->next == timer) {
        clock->slots[slot] = NULL;
        clock->occupied[slot / 64] &= ~(UINT64_C(1) << (slot % 64));
        clock->occupied_words &= ~((uint64_t)(clock->occupied[slot / 64] == 0) << (slot / 64));
    } else {
        timer->previous->next = timer->next;
        timer->next->previous = timer->previous;
        if (clock->slots[slot] == timer)
            clock->slots[slot] = timer->next;
    }
    timer->next = NULL;
}

void timer_set(Clock *clock, Timer *timer, Msec delay)
{
    timer_cancel(clock, timer);
    const Msec due = clock->now + delay;
    const unsigned slot = slot_of(due);
    timer->order = due * 2 + timer_side(timer);
    Timer *first = clock->slots[slot];
    if (!first) {
        clock->slots[slot] = timer->next = timer->previous = timer;
        clock->occupied[slot / 64] |= UINT64_C(1) << (slot % 64);
        clock->occupied_words |= UINT64_C(1) << (slot / 64);
        return;
    }
    Timer *before = first->previous;
    if (timer->order < first->order) {
        clock->slots[slot] = timer;
    } else {
        while (before->order > timer->order)
            before = before->previous;
    }
    timer->previous = before;
    timer->next = before->next;
    before->next->previous = timer;
    before->next = timer;
}

/* The first occupied slot at or after `slot`, going round. There must be one. */
static unsigned next_occupied(const Clock *clock, unsigned slot)
{
    const uint64_t rest_of_word = clock->occupied[slot / 64] >> (slot % 64);
    if (rest_of_word)
        return slot + (unsigned)__builtin_ctzll(rest_of_word);
    const uint64_t later_words = clock->occupied_words & (~UINT64_C(1) << (slot / 64));
    const unsigned word =
        (unsigned)__builtin_ctzll(later_words ? later_words : clock->occupied_words);
    return word * 64 + (unsigned)__builtin_ctzll(clock->occupied[word]);
}

Timer *clock_peek(const Clock *clock)
{
    if (!clock->occupied_words)
        return NULL;
    const Msec lap_end = ((clock->now >> SLOT_SHIFT) + WHEEL_SLOTS) << SLOT_SHIFT;
    const unsigned first = next_occupied(clock, slot_of(clock->now));
    Timer *soonest = clock->slots[first];
    for (unsigned slot = first; timer_due(soonest) >= lap_end;) {
        slot = next_occupied(clock, (slot + 1) % WHEEL_SLOTS);
        if (slot == first)
            break;
        if (clock->slots[slot]->order < soonest->order)
            soonest = clock->slots[slot];
    }
    return soonest;
}

void clock_fire(Clock *clock, Timer *timer)
{
    clock->now = timer_due(timer);
    timer_cancel(clock, timer);
    timer->action(timer);
}
