/* The event queue against a plain search for the earliest timer. */
#include "tests/support/test.h"

typedef struct {
    Timer timer;
    bool set;
    Msec due;
    int sequence;
} Entry;

static bool fires_before(const Entry *a, const Entry *b)
{
    if (a->due != b->due)
        return a->due < b->due;
    if (a->timer.side != b->timer.side)
        return a->timer.side == SIDE_SWITCH;
    return a->sequence < b->sequence;
}

/* From many ties, through the near wheel and its fence, to many laps of the far one. */
static const gint32 spreads[] = {2, 200, 30000, 65536, 300000, 50000000};

TEST_EACH(timers_fire_by_time_then_side_then_order_of_setting, spreads)
{
    g_autoptr(GRand) random = g_rand_new_with_seed((guint32)_i);
    g_autofree Clock *clock = g_new0(Clock, 1);
    clock_init(clock);
    Entry entries[40] = {0};
    for (size_t i = 0; i < G_N_ELEMENTS(entries); i++)
        timer_init(&entries[i].timer, clock, i % 2 ? SIDE_SWITCH : SIDE_FAR_END, NULL);
    for (int step = 0; step < 50000; step++) {
        Entry *entry = &entries[g_rand_int_range(random, 0, G_N_ELEMENTS(entries))];
        entry->set = g_rand_int_range(random, 0, 5) > 0;
        entry->due = clock->now + g_rand_int_range(random, 0, spreads[_i]);
        entry->sequence = step;
        if (entry->set)
            timer_set(&entry->timer, entry->due - clock->now);
        else
            timer_cancel(&entry->timer);
        Entry *first = NULL;
        for (Entry *each = entries; each < entries + G_N_ELEMENTS(entries); each++)
            first = each->set && (!first || fires_before(each, first)) ? each : first;
        if (clock_peek(clock) != (first ? &first->timer : NULL))
            ck_abort_msg("the wrong timer is next at step %d", step);
        if (!first || g_rand_boolean(random))
            continue;
        if (clock_take(clock, first->due - 1) || clock_take(clock, first->due) != &first->timer ||
            clock->now != first->due)
            ck_abort_msg("the wrong timer is taken at step %d", step);
        first->set = false;
    }
    ck_assert_int_gt(clock->now, 0);
}
