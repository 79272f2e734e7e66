#include "tools/planner/tally.h"

#include "base/error.h"

typedef struct {
    Observer observer;
    Tally *tally;
    Msec warm_up;
    uint64_t ended; /* attempts, with those of the warm-up */
} Counter;

static void count_attempt(Observer *observer, const AttemptRecord *record)
{
    Counter *counter = CONTAINER_OF(observer, Counter, observer);
    counter->ended++;
    if (record->dialled < counter->warm_up)
        return;
    counter->tally->offered++;
    counter->tally->outcomes[record->outcome]++;
}

static PsapTally *psap_tally(Tally *tally, Tgn tgn)
{
    if (!tally->psaps[tgn])
        tally->psaps[tgn] = g_new0(PsapTally, 1);
    return tally->psaps[tgn];
}

static void count_visit(Observer *observer, const VisitRecord *visit)
{
    const Counter *counter = CONTAINER_OF(observer, Counter, observer);
    if (visit->dialled < counter->warm_up)
        return;
    PsapTally *psap = psap_tally(counter->tally, visit->psap);
    if (visit->answered == NEVER) {
        psap->abandoned += !visit->transfer;
        return;
    }
    psap->talk += visit->ended - visit->answered;
    if (visit->transfer) {
        psap->transfers_in++;
        return;
    }
    const Msec wait = visit->answered - visit->rang;
    psap->answered++;
    psap->total_wait += wait;
    psap->longest_wait = MAX(psap->longest_wait, wait);
    psap->waits[MIN((wait + SECOND - 1) / SECOND, WAIT_BINS - 1)]++;
}

/* The meter of a group's usage, or NULL if there is no such group. */
static Meter *usage_meter(Tandem *tandem, Tgn tgn)
{
    TrunkGroup *group = tandem_group(tandem, tgn);
    return !tgn ? tandem_choke(tandem) : group ? &group->meter : NULL;
}

static void end_warm_up(Tandem *tandem, Network *network, Msec warm_up)
{
    tandem_run_until(tandem, warm_up - 1);
    for (Tgn tgn = 0; tgn <= HIGHEST_TGN; tgn++) {
        if (usage_meter(tandem, tgn))
            meter_zero(usage_meter(tandem, tgn), warm_up);
        if (network_office_meter(network, tgn))
            meter_zero(network_office_meter(network, tgn), warm_up);
    }
}

static void read_meters(Tally *tally, Tandem *tandem, Network *network)
{
    for (Tgn tgn = 0; tgn <= HIGHEST_TGN; tgn++) {
        const Meter *usage = usage_meter(tandem, tgn);
        if (!usage)
            continue;
        const Meter *bids =
            network_office_meter(network, tgn) ? network_office_meter(network, tgn) : usage;
        GroupTally *group = &tally->groups[tgn];
        group->trunks = tgn ? tandem_group(tandem, tgn)->size : tandem_office(tandem)->local.choke;
        group->offered = bids->offered;
        group->overflow = bids->overflow;
        group->peak = usage->peak;
    }
}

/* A run that has lost a call, a trunk or a circuit must not be taken for an answer. */
static bool check_books(const Counter *counter, const Tandem *tandem, const Network *network,
                        GError **error)
{
    if (counter->ended != network_attempts(network))
        return fail_system(error, "internal fault: %s calls were placed, but %s have an outcome",
                           grouped(network_attempts(network)).text, grouped(counter->ended).text);
    g_autofree char *fault = tandem_audit(tandem);
    return !fault || fail_system(error, "internal fault: %s", fault);
}

Tally *tally_run(Tandem *tandem, Network *network, const Plan *plan, GError **error)
{
    g_autoptr(Tally) tally = g_new0(Tally, 1);
    Counter counter = {
        {.attempt_ended = count_attempt, .visit_ended = count_visit}, tally, plan->warm_up};
    network_observe(network, &counter.observer);
    /* Now, because a recent change may remove one during the run. */
    for (Tgn tgn = 1; tgn <= HIGHEST_TGN; tgn++) {
        if (office_psap(tandem_office(tandem), tgn))
            psap_tally(tally, tgn);
    }
    if (plan->warm_up > 0)
        end_warm_up(tandem, network, plan->warm_up);
    const Counts before = *tandem_counts(tandem);

    tandem_run_until(tandem, plan->duration);
    for (Tgn tgn = 0; tgn <= HIGHEST_TGN; tgn++) {
        const Meter *meter = usage_meter(tandem, tgn);
        if (meter)
            tally->groups[tgn].erlangs = (double)meter_usage(meter, plan->duration) /
                                         (double)(plan->duration - plan->warm_up);
    }
    network_finish(network);
    read_meters(tally, tandem, network);
    tally->has_ali = network_ali_counts(network) != NULL;
    if (tally->has_ali)
        tally->ali = *network_ali_counts(network);
    for (int count = 0; count < COUNT_KINDS; count++)
        tally->counts.of[count] = tandem_counts(tandem)->of[count] - before.of[count];
    return check_books(&counter, tandem, network, error) ? g_steal_pointer(&tally) : NULL;
}

void tally_free(Tally *tally)
{
    for (unsigned tgn = 0; tgn <= HIGHEST_TGN; tgn++)
        g_free(tally->psaps[tgn]);
    g_free(tally);
}

double tally_answered_within(const PsapTally *psap, unsigned seconds)
{
    uint64_t within = 0;
    for (unsigned bin = 0; bin <= seconds; bin++)
        within += psap->waits[bin];
    return (double)within / (double)psap->answered;
}
