/* Calls are counted as they end. Meters are read on the hour, which costs a call nothing. */
#include "tools/planner/study/counter.h"

#include "base/calendar.h"
#include "base/error.h"

enum { MOST_TICKS = 200 }; /* each takes a lock that the threads share */

typedef struct {
    Observer observer;
    Tandem *tandem;
    Network *network;
    const Outline *outline;
    Tally *tally;
    uint64_t ended; /* attempts, with those of the warm-up */
    /* As they stood when the meters were last read. */
    uint64_t attempts;
    Load *loads;
    ResourceTally *positions[HIGHEST_TGN + 1];
} Counter;

static void count_attempt(Observer *observer, const AttemptRecord *record)
{
    Counter *counter = CONTAINER_OF(observer, Counter, observer);
    const Outline *outline = counter->outline;
    Tally *tally = counter->tally;
    counter->ended++;
    if (record->dialled < outline->warm_up)
        return;
    const bool answered = record->outcome == OUTCOME_ANSWERED;
    const Msec index = (record->dialled - outline->warm_up) / outline->period;
    Period *period = &tally->periods[MIN(index, outline->period_count - 1)];
    tally->offered++;
    tally->outcomes[record->outcome]++;
    period->offered++;
    period->blocked += outcome_is_blocked(record->outcome);
    period->unanswered += !answered;
    if (record->first_dialled < outline->warm_up)
        return;
    tally->callers += record->redials == 0;
    tally->callers_answered += answered;
    tally->callers_redialled += answered && record->redials > 0;
}

static void count_wait(const Outline *outline, Waits *waits, Msec wait, bool answered)
{
    unsigned band = 0;
    while (band < outline->limit_count && wait > outline->limits[band])
        band++;
    (answered ? waits->answered : waits->gave_up)[band]++;
}

static void count_visit(Observer *observer, const VisitRecord *visit)
{
    const Counter *counter = CONTAINER_OF(observer, Counter, observer);
    const Outline *outline = counter->outline;
    ResourceTally *psap = counter->positions[visit->psap];
    /* A PSAP that a recent change has added is not in the outline. */
    if (!psap || visit->dialled < outline->warm_up)
        return;
    const bool answered = visit->answered != NEVER;
    const Msec until = answered ? visit->answered : visit->ended;
    count_wait(outline, &psap->waits[FROM_RING], until - visit->rang, answered);
    if (!visit->transfer)
        count_wait(outline, &psap->waits[FROM_DIALLING], until - visit->dialled, answered);
    if (!answered) {
        psap->abandoned += !visit->transfer;
        return;
    }
    const uint64_t wait = (uint64_t)(until - visit->rang);
    psap->answered += !visit->transfer;
    psap->transfers_in += visit->transfer;
    psap->talk += (uint64_t)(visit->ended - visit->answered);
    psap->total_wait += wait;
    psap->longest_wait = MAX(psap->longest_wait, wait);
}

/* NULL once a recent change has removed the group. */
static Meter *usage_meter(const Counter *counter, const Resource *resource)
{
    TrunkGroup *group = tandem_group(counter->tandem, resource->id);
    switch (resource->kind) {
    case RESOURCE_CHOKE:
        return tandem_choke(counter->tandem);
    case RESOURCE_POOL:
        return &tandem_pool(counter->tandem, (PoolId)resource->id)->meter;
    case RESOURCE_POSITIONS:
        return network_position_meter(counter->network, (Tgn)resource->id);
    default:
        return group ? &group->meter : NULL;
    }
}

static uint64_t rise(uint64_t *last, uint64_t now)
{
    const uint64_t before = *last;
    *last = now;
    /* A group that was removed and added again has a new meter. */
    return now >= before ? now - before : now;
}

/* Books what has happened since the last reading to `hour`. Usage runs to `moment`, or is left
 * out if that is NEVER. Returns the attempts. */
static uint64_t read_meters(Counter *counter, int hour, Msec moment)
{
    for (int i = 0; i < outline_count(counter->outline); i++) {
        const Resource *resource = outline_at(counter->outline, i);
        const Meter *usage = usage_meter(counter, resource);
        if (!usage)
            continue;
        const Meter *bids = resource->kind == RESOURCE_INCOMING
                                ? network_office_meter(counter->network, (Tgn)resource->id)
                                : usage;
        ResourceTally *tally = &counter->tally->resources[i];
        Load *load = &tally->hours[hour], *last = &counter->loads[i];
        load->offered += rise(&last->offered, bids->offered);
        load->overflow += rise(&last->overflow, bids->overflow);
        load->usage +=
            moment == NEVER ? 0 : rise(&last->usage, (uint64_t)meter_usage(usage, moment));
        tally->peak = MAX(tally->peak, usage->peak);
    }
    return rise(&counter->attempts, network_attempts(counter->network));
}

static uint64_t forwarded_by(const Counter *counter, const Resource *resource)
{
    const TrunkGroup *group = tandem_group(counter->tandem, resource->id);
    return group && resource->kind == RESOURCE_PSAP_TRUNKS ? group->forwarded : 0;
}

/* The switch's own counts are never zeroed. Those of the warm-up are booked as a debt, which
 * unsigned arithmetic settles when the totals are added at the end. */
static void book_totals(Counter *counter, bool debt)
{
    const uint64_t sign = debt ? UINT64_MAX : 1;
    for (int count = 0; count < COUNT_KINDS; count++)
        counter->tally->counts.of[count] += sign * tandem_counts(counter->tandem)->of[count];
    for (int i = 0; i < outline_count(counter->outline); i++)
        counter->tally->resources[i].forwarded +=
            sign * forwarded_by(counter, outline_at(counter->outline, i));
}

static void warm_up(Counter *counter)
{
    const Outline *outline = counter->outline;
    tandem_run_until(counter->tandem, outline->warm_up - 1);
    read_meters(counter, 0, outline->warm_up);
    for (int i = 0; i < outline_count(outline); i++) {
        Meter *meter = usage_meter(counter, outline_at(outline, i));
        counter->tally->resources[i] = (ResourceTally){0};
        if (meter)
            meter->peak = meter->busy;
    }
    book_totals(counter, true);
}

static void run_by_hours(Counter *counter, Ticker *ticker)
{
    const Outline *outline = counter->outline;
    Tally *tally = counter->tally;
    const Msec span = outline->duration - outline->warm_up;
    int hour = 0;
    for (Msec from = outline->warm_up, ticked = from, to; from < outline->duration; from = to) {
        const Msec time_of_day = wall_time_of_day(outline->start + from);
        hour = (int)(time_of_day / HOUR);
        to = MIN(from + HOUR - time_of_day % HOUR, outline->duration);
        tandem_run_until(counter->tandem, to - 1);
        const uint64_t attempts = read_meters(counter, hour, to);
        tally->hour_attempts[hour] += attempts;
        tally->hour_length[hour] += (uint64_t)(to - from);
        tally_note_hour(tally, outline, from, attempts);
        if (to - ticked >= span / MOST_TICKS || to == outline->duration) {
            ticker->tick(ticker, (double)(to - ticked) / (double)span);
            ticked = to;
        }
    }
    /* Calls and redials that outlast the run belong to its last hour. */
    network_finish(counter->network);
    read_meters(counter, hour, NEVER);
}

/* A run that has lost a call, a trunk or a circuit must not be taken for an answer. */
static bool check_books(const Counter *counter, GError **error)
{
    const uint64_t placed = network_attempts(counter->network);
    if (counter->ended != placed)
        return fail_system(error, "internal fault: %s calls were placed, but %s have an outcome",
                           grouped(placed).text, grouped(counter->ended).text);
    g_autofree char *fault = tandem_audit(counter->tandem);
    return !fault || fail_system(error, "internal fault: %s", fault);
}

Tally *count_run(Tandem *tandem, Network *network, const Outline *outline, Ticker *ticker,
                 GError **error)
{
    g_autofree Tally *tally = tally_new(outline);
    g_autofree Load *loads = g_new0(Load, outline->resources->len);
    Counter counter = {{.attempt_ended = count_attempt, .visit_ended = count_visit},
                       tandem,
                       network,
                       outline,
                       tally,
                       .loads = loads};
    for (int i = 0; i < outline_count(outline); i++) {
        if (outline_at(outline, i)->kind == RESOURCE_POSITIONS)
            counter.positions[outline_at(outline, i)->id] = &tally->resources[i];
    }
    network_observe(network, &counter.observer);
    if (outline->warm_up > 0)
        warm_up(&counter);
    run_by_hours(&counter, ticker);
    book_totals(&counter, false);
    tally->runs = 1;
    const AliCounts *ali = network_ali_counts(network);
    if (ali) {
        tally->ali_lookups = ali->lookups;
        tally->ali_misses = ali->misses;
        tally->ali_unanswered = ali->unanswered;
        tally->ali_delay = (uint64_t)ali->delay;
    }
    return check_books(&counter, error) ? g_steal_pointer(&tally) : NULL;
}
