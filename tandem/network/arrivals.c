/* When callers arrive: at random, or as a log has it. */
#include "tandem/network/far_ends.h"

#include <math.h>

/* What a stream's key is derived by. */
enum { STREAM_GAPS, STREAM_CALLERS, STREAM_THINNING, STREAM_GROWTH };

typedef struct Source Source;
/* The time of the next caller, who has been put in `call`; or NEVER. */
typedef Msec (*Advance)(Source *source);

struct Source {
    Network *network;
    const Traffic *traffic;
    Advance advance;
    Key gaps, callers, thinning;
    uint64_t count; /* of candidates so far, whether or not they came */
    double exact;   /* the last one's place before rounding, so that no error builds up */
    double peak;    /* calls an hour that the rate never exceeds */
    bool steady;
    guint hour_first, hour_end; /* the logged calls of the hour that growth has reached */
    const LoggedCall *call;
    Timer timer;
};

static double next_gap(Source *source)
{
    return -log(key_uniform(key_derive(source->gaps, source->count++)));
}

static bool is_kept(const Source *source, double share)
{
    return key_uniform(key_derive(source->thinning, source->count)) < share;
}

/* Lewis and Shedler's thinning: candidates come at the peak rate, and some stay away. */
static Msec advance_at_random(Source *source)
{
    const Plan *plan = source->network->plan;
    const Msec end = MIN(plan->duration, source->traffic->surge.end);
    while (source->peak > 0) {
        source->exact += next_gap(source) * (double)HOUR / source->peak;
        if (source->exact >= (double)end)
            break;
        const Msec at = (Msec)source->exact;
        if (source->steady ||
            is_kept(source, traffic_rate(source->traffic, plan->start, at) / source->peak))
            return at;
    }
    return NEVER;
}

static Msec advance_in_log(Source *source)
{
    const GArray *log = source->traffic->log;
    while (source->count < log->len) {
        source->call = &g_array_index(log, LoggedCall, source->count++);
        if (is_kept(source, source->traffic->scale))
            return source->call->at;
    }
    return NEVER;
}

/* The callers that a scale above 1 adds to a log. Each is like one of the logged calls, but comes
 * at random within that call's hour: a copy at the same instant would be a burst that never was. */
static Msec advance_in_growth(Source *source)
{
    const GArray *log = source->traffic->log;
    source->exact += next_gap(source) / (source->traffic->scale - 1);
    if (source->exact >= log->len)
        return NEVER;
    const LoggedCall *calls = &g_array_index(log, LoggedCall, 0);
    source->call = &calls[(guint)source->exact];
    const Msec hour = source->call->at / HOUR * HOUR;
    while (calls[source->hour_first].at < hour)
        source->hour_first++;
    while (source->hour_end < log->len && calls[source->hour_end].at < hour + HOUR)
        source->hour_end++;
    const double share =
        (source->exact - source->hour_first) / (source->hour_end - source->hour_first);
    return hour + (Msec)(share * (double)MIN(HOUR, source->network->plan->duration - hour));
}

static void schedule(Source *source)
{
    Clock *clock = source->network->clock;
    const Msec at = source->advance(source);
    if (at < source->network->plan->duration)
        timer_set(clock, &source->timer, at - clock->now);
}

static void on_arrival(Timer *timer)
{
    Source *source = CONTAINER_OF(timer, Source, timer);
    const Traffic *traffic = source->traffic;
    const LoggedCall *call = source->call;
    const Zone *zone = &g_array_index(traffic->zones, Zone, call->zone);
    if (!source->network->traffic_paused)
        caller_arrive(source->network,
                      &(Arrival){.key = key_derive(source->callers, source->count - 1),
                                 .from = zone->from,
                                 .number = call->number,
                                 .numbers = zone->numbers,
                                 .talk = call->talk,
                                 .habits = &traffic->habits,
                                 .script = NOT_SCRIPTED});
    schedule(source);
}

static void start_source(Network *network, const Traffic *traffic, Key stream, Advance advance)
{
    static const LoggedCall drawn = {.talk = -1};
    Source *source = network_allocate(network, sizeof *source);
    *source = (Source){.network = network,
                       .traffic = traffic,
                       .advance = advance,
                       .gaps = key_derive(stream, STREAM_GAPS),
                       .callers = key_derive(stream, STREAM_CALLERS),
                       .thinning = key_derive(stream, STREAM_THINNING),
                       .exact = (double)traffic->surge.start,
                       .peak = traffic_peak_rate(traffic),
                       .steady = traffic_is_steady(traffic),
                       .call = &drawn};
    timer_init(&source->timer, SIDE_FAR_END, on_arrival);
    schedule(source);
}

void arrivals_start(Network *network, uint64_t seed, unsigned run)
{
    for (guint i = 0; i < network->plan->traffic->len; i++) {
        const Traffic *traffic = g_ptr_array_index(network->plan->traffic, i);
        const Key stream = key_for_stream(seed, run, traffic->stream);
        start_source(network, traffic, stream, traffic->log ? advance_in_log : advance_at_random);
        if (traffic->log && traffic->scale > 1)
            start_source(network, traffic, key_derive(stream, STREAM_GROWTH), advance_in_growth);
    }
}
