/* When callers arrive: at random, or as a log has it. */
#include "tandem/network/far_ends.h"

#include <math.h>

typedef struct {
    Network *network;
    const Traffic *traffic;
    Key gaps, callers;
    uint64_t count; /* arrivals so far */
    double exact;   /* the next arrival's time before rounding, so that no error builds up */
    Timer timer;
} Source;

static Msec next_arrival(Source *source)
{
    const Traffic *traffic = source->traffic;
    if (traffic->log)
        return source->count < traffic->log->len
                   ? g_array_index(traffic->log, LoggedCall, source->count).at
                   : NEVER;
    if (traffic->calls_per_hour <= 0)
        return NEVER;
    source->exact -= log(key_uniform(key_derive(source->gaps, source->count))) * (double)HOUR /
                     traffic->calls_per_hour;
    return source->exact < (double)NEVER ? (Msec)source->exact : NEVER;
}

static void schedule(Source *source)
{
    Clock *clock = source->network->clock;
    const Msec at = next_arrival(source);
    if (at < source->network->plan->duration)
        timer_set(clock, &source->timer, at - clock->now);
}

static void on_arrival(Timer *timer)
{
    static const LoggedCall drawn = {.talk = -1};
    Source *source = CONTAINER_OF(timer, Source, timer);
    const Traffic *traffic = source->traffic;
    const LoggedCall *call =
        traffic->log ? &g_array_index(traffic->log, LoggedCall, source->count) : &drawn;
    const Zone *zone = &g_array_index(traffic->zones, Zone, call->zone);
    const Key key = key_derive(source->callers, source->count++);
    if (!source->network->traffic_paused)
        caller_arrive(source->network, &(Arrival){.key = key,
                                                  .from = zone->from,
                                                  .number = call->number,
                                                  .numbers = zone->numbers,
                                                  .talk = call->talk,
                                                  .habits = &traffic->habits,
                                                  .script = NOT_SCRIPTED});
    schedule(source);
}

void arrivals_start(Network *network, uint64_t seed, unsigned run)
{
    for (guint i = 0; i < network->plan->traffic->len; i++) {
        Source *source = network_allocate(network, sizeof *source);
        source->network = network;
        source->traffic = g_ptr_array_index(network->plan->traffic, i);
        const Key stream = key_for_stream(seed, run, source->traffic->stream);
        source->gaps = key_derive(stream, 0);
        source->callers = key_derive(stream, 1);
        timer_init(&source->timer, SIDE_FAR_END, on_arrival);
        schedule(source);
    }
}
