#include "tools/planner/study/tally.h"

#include <string.h>

#include "base/calendar.h"

/* Tally.busiest holds the attempts above these bits, and in them the hour, counted downwards. */
enum { HOUR_BITS = 20, LAST_HOUR = (1 << HOUR_BITS) - 1 };

size_t tally_size(const Outline *outline)
{
    return sizeof(Tally) + outline->resources->len * sizeof(ResourceTally);
}

Tally *tally_new(const Outline *outline)
{
    return g_malloc0(tally_size(outline));
}

static void add_counters(void *sum, const void *other, size_t size)
{
    uint64_t *to = sum;
    const uint64_t *from = other;
    for (size_t i = 0; i < size / sizeof *to; i++)
        to[i] += from[i];
}

void tally_add(Tally *sum, const Tally *other, const Outline *outline)
{
    add_counters(sum, other, offsetof(Tally, busiest));
    sum->busiest = MAX(sum->busiest, other->busiest);
    for (int i = 0; i < outline_count(outline); i++) {
        ResourceTally *to = &sum->resources[i];
        const ResourceTally *from = &other->resources[i];
        add_counters(to, from, offsetof(ResourceTally, peak));
        to->peak = MAX(to->peak, from->peak);
        to->longest_wait = MAX(to->longest_wait, from->longest_wait);
    }
}

/* How much of the first clock hour was over when the run began. */
static Msec head_start(const Outline *outline)
{
    return wall_time_of_day(outline->wall.start) % HOUR;
}

void tally_note_hour(Tally *tally, const Outline *outline, Msec at, uint64_t attempts)
{
    const Msec hour = (head_start(outline) + at) / HOUR;
    tally->busiest = MAX(tally->busiest, attempts << HOUR_BITS | (uint64_t)(LAST_HOUR - hour));
}

ClockHour tally_busiest_hour(const Tally *tally, const Outline *outline)
{
    const Msec hour = LAST_HOUR - (Msec)(tally->busiest & LAST_HOUR);
    return (ClockHour){wall_clock_read(&outline->wall, hour * HOUR - head_start(outline)),
                       tally->busiest >> HOUR_BITS};
}

Load tally_load(const Tally *tally, int resource, int hour)
{
    const Load *hours = tally->resources[resource].hours;
    Load sum = {0};
    for (int each = 0; hour == WHOLE_RUN && each < HOURS_IN_DAY; each++)
        add_counters(&sum, &hours[each], sizeof sum);
    return hour == WHOLE_RUN ? sum : hours[hour];
}

int tally_busy_hour(const Tally *tally, int resource)
{
    int busy = 0;
    double most = -1;
    for (int hour = 0; hour < HOURS_IN_DAY; hour++) {
        const uint64_t attempts = resource == NO_RESOURCE
                                      ? tally->hour_attempts[hour]
                                      : tally->resources[resource].hours[hour].offered;
        /* A scrap of an hour at either end of the run counts as a whole one. */
        const double rate =
            (double)attempts / (double)MAX(tally->hour_length[hour], tally->runs * HOUR);
        if (tally->hour_length[hour] > 0 && rate > most) {
            most = rate;
            busy = hour;
        }
    }
    return busy;
}
