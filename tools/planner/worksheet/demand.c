/* Works out what the busy hour's calls ask of the processor (AT&T 2.118, Table E) and of the MF
 * receivers and transmitters (2.106, 2.107). Each caller counts once, and is taken to reach the
 * first-choice PSAP. */
#include "base/calendar.h"
#include "scenario/landing.h"
#include "scenario/origin.h"
#include "scenario/routing.h"
#include "tools/planner/worksheet/worksheet.h"

#define BYLINK_RECEIVER_SECONDS 2.6 /* AT&T 2.106 */
#define RECEIVER_SECONDS 3.3        /* AT&T 2.106 */
#define TRANSMITTER_SECONDS 2.3     /* AT&T 2.107 */
#define ESS_1_CYCLE_SECONDS 5.5e-6  /* AT&T 2.119 */
#define ESS_1A_CYCLE_SECONDS 0.7e-6 /* AT&T 2.119 */
enum { ESS_1A_CYCLE_FACTOR = 2 };   /* a 1A ESS takes twice the cycles, AT&T 2.118 */
enum { SECONDS_IN_CCS = 100 };

/* A larger set of callers' numbers is sampled at even steps. */
enum { MOST_NUMBERS_SAMPLED = 100000 };
/* The rate of a fading surge is summed in steps of this length. */
#define SURGE_STEP (10 * SECOND)

/* The rows and columns of Table E. An SXS trunk comes from a step-by-step office, and is bylink. */
typedef enum {
    FROM_TRUNK,
    FROM_TRUNK_ANI_ONLY,
    FROM_SXS,
    FROM_SXS_ANI_ONLY,
    FROM_LINE
} Origination;
typedef enum { TO_DISPLAY, TO_NO_DISPLAY, TO_BASIC_911, TERMINATIONS } Termination;

/* Table E's figures for calls in which the caller hangs up first, as modelled callers do. */
static const int call_cycles[][TERMINATIONS] = {[FROM_TRUNK] = {6766, 6450, 7078},
                                                [FROM_TRUNK_ANI_ONLY] = {6282, 5986, 6594},
                                                [FROM_SXS] = {6456, 5972, 6768},
                                                [FROM_SXS_ANI_ONLY] = {6153, 5669, 6464},
                                                [FROM_LINE] = {5547, 5251, 5709}};
/* Note 3 subtracts cycles for a shorter look-up. The index is DnLookup.depth, so these are for
 * routing on the ESCO, the office code, the number group and the whole number. */
static const int look_up_cycles[] = {-240, -200, -150, 0};
enum { PDSP_CYCLES = -150 };

/* Note 4 */
typedef struct {
    int to_display, to_other;
} TransferCycles;

static const TransferCycles nonselective_cycles = {.to_display = 15400, .to_other = 15100};
static const TransferCycles selective_cycles = {.to_display = 14973, .to_other = 14673};

/* `group` is NULL for the tandem's own lines. */
static Origination origin_of(const GroupSpec *group)
{
    if (!group)
        return FROM_LINE;
    const bool ani_only = group->in.digits == DIGITS_ANI_ONLY;
    if (group->in.signalling == SIGNALLING_BYLINK)
        return ani_only ? FROM_SXS_ANI_ONLY : FROM_SXS;
    return ani_only ? FROM_TRUNK_ANI_ONLY : FROM_TRUNK;
}

static const GroupSpec *psap_at(const Office *office, Tn dn)
{
    const DnEntry *entry = translators_dn(office->translators, dn);
    if (!entry)
        return NULL;
    return office_psap(office, entry->tgn);
}

/* An ordinary telephone is rung, as a Basic 911 PSAP is. */
static Termination termination_at(const Office *office, Tn dn)
{
    const GroupSpec *psap = psap_at(office, dn);
    if (!psap || psap->out.kind == PSAP_RINGING)
        return TO_BASIC_911;
    if (psap->out.ani == ANI_NO_DISPLAY)
        return TO_NO_DISPLAY;
    return TO_DISPLAY;
}

/* The selective transfer codes are *11 to *16. */
static bool is_selective(const Digits *dialled)
{
    return dialled->symbol[0] == '*' && dialled->symbol[1] == '1' &&
           dialled->length != 1 + EXTENSION_DIGITS;
}

/* The number that `psap` adds by dialling these digits, or 0 if the tandem would refuse them. */
static Tn added_party(const Office *office, const GroupSpec *psap, Esn esn, const Digits *dialled)
{
    const bool starred = dialled->symbol[0] == '*';
    uint64_t value = 0;
    if (starred && dialled->length != 1 + EXTENSION_DIGITS) {
        if (!digits_value(dialled, 1, 2, &value) ||
            !office_allows_code(office, &psap->out, (unsigned)value))
            return 0;
        return office_transfer_code(office, psap, esn, (unsigned)value);
    }
    if (!(psap->out.transfer & TRANSFER_MANUAL))
        return 0;
    if (starred) {
        Tn dn = 0;
        const bool found =
            office_match_extension(office, dialled->symbol + 1, EXTENSION_DIGITS, &dn) == 1;
        return found ? dn : 0;
    }
    if (digits_analyse(dialled, 0, &value) != DIALLED_NUMBER)
        return 0;
    return tn_complete(value, office->translators->home_npa);
}

/* The tandem whose work is being added up. */
typedef struct {
    const Scenario *scenario;
    const Office *office;
    Demand demand;
} Work;

/* A link outpulses MF, as a trunk to a PSAP with a display does. That is our own reading. */
static Termination termination_or_link(const Office *office, Tn dn)
{
    const DnEntry *entry = translators_dn(office->translators, dn);
    return entry && entry->kind == DN_LINK ? TO_DISPLAY : termination_at(office, dn);
}

static void add_outpulsing(Demand *demand, Termination termination, double calls)
{
    if (termination == TO_DISPLAY)
        demand->transmitter_ccs += calls * TRANSMITTER_SECONDS / SECONDS_IN_CCS;
}

/* Returns where the calls end. If `from` hands them to our tandem, they are counted as calls on an
 * MF trunk with no look-up. */
static Destination follow_link(Work *work, const Office *from, Tn dn, double calls)
{
    const Destination at = topology_resolve(work->scenario->topology, from, dn);
    if (from == work->office || at.tandem != work->office->tandem_index)
        return at;
    const Termination termination = termination_at(work->office, at.dn);
    work->demand.calls += calls;
    work->demand.cycles += calls * (call_cycles[FROM_TRUNK][termination] + look_up_cycles[0]);
    work->demand.receiver_ccs += calls / SECONDS_IN_CCS * RECEIVER_SECONDS;
    add_outpulsing(&work->demand, termination, calls);
    return at;
}

static void add_transfers(Work *work, Destination at, Esn esn, const Habits *habits, double calls)
{
    const Topology *topology = work->scenario->topology;
    const Office *office = topology_office(topology, at.tandem);
    const GroupSpec *psap = psap_at(office, at.dn);
    if (!psap || !psap->out.transfer)
        return;
    for (unsigned i = 0; i < habits->transfer_count; i++) {
        const Digits dialled = transfer_share_digits(&habits->transfers[i], topology, office);
        const Tn added = added_party(office, psap, esn, &dialled);
        const Landing landing = landing_of_added_party(topology, (Destination){at.tandem, added});
        if (landing.kind == LANDS_ON_TONE && landing.tone == TONE_HIGH)
            continue;
        const double transfers = calls * habits->transfers[i].share;
        follow_link(work, office, added, transfers);
        if (office != work->office)
            continue;
        const TransferCycles cycles =
            is_selective(&dialled) ? selective_cycles : nonselective_cycles;
        const Termination termination = termination_or_link(office, added);
        work->demand.transfers += transfers;
        work->demand.cycles +=
            transfers * (termination == TO_DISPLAY ? cycles.to_display : cycles.to_other);
        add_outpulsing(&work->demand, termination, transfers);
    }
}

static int routing_cycles(const Office *office, const Routing *routing)
{
    /* The PDSP is not asked about a call that is routed on its ESCO alone (AT&T 3.66). */
    const EscoEntry *esco = &office->translators->escos[routing->esco];
    if (esco->pdsp && esco->selective_routing && routing->presented)
        return PDSP_CYCLES;
    return look_up_cycles[routing->selection.lookup.depth];
}

static double receiver_seconds(const GroupSpec *group)
{
    if (!group || group->in.digits == DIGITS_NONE)
        return 0;
    if (group->in.signalling == SIGNALLING_BYLINK)
        return BYLINK_RECEIVER_SECONDS;
    return RECEIVER_SECONDS;
}

/* Adds the work of so many calls from one number. */
static void add_calls(Work *work, const Traffic *traffic, GroupId from, Tn number, double calls)
{
    const Office *office = topology_office(work->scenario->topology, group_id_tandem(from));
    const Routing routing = routing_look_up(office, group_id_tgn(from), number);
    if (office == work->office) {
        Demand *demand = &work->demand;
        const GroupSpec *group = office->groups[group_id_tgn(from)];
        const Termination termination = termination_or_link(office, routing.destination);
        const int cycles =
            call_cycles[origin_of(group)][termination] + routing_cycles(office, &routing);
        demand->calls += calls;
        demand->cycles += calls * cycles;
        demand->receiver_ccs += calls / SECONDS_IN_CCS * receiver_seconds(group);
        add_outpulsing(demand, termination, calls);
    }
    const Destination at = follow_link(work, office, routing.destination, calls);
    add_transfers(work, at, routing.selection.esn, &traffic->habits, calls);
}

/* Spreads the calls evenly over the zone's numbers. */
static void add_zone(Work *work, const Traffic *traffic, const Zone *zone, double calls)
{
    if (calls == 0)
        return;
    const GroupId from = worksheet_group_of_zone(work->scenario, work->office, zone);
    const uint64_t size = number_set_size(zone->numbers);
    const uint64_t samples = MIN(size, MOST_NUMBERS_SAMPLED);
    for (uint64_t i = 0; i < samples; i++) {
        const Tn number = number_set_at(zone->numbers, i * size / samples);
        add_calls(work, traffic, from, number, calls / (double)samples);
    }
}

GroupId worksheet_group_of_zone(const Scenario *scenario, const Office *office, const Zone *zone)
{
    g_autoptr(GArray) groups = origin_groups(scenario->topology, zone->from);
    for (guint i = 0; i < groups->len; i++) {
        const GroupId id = g_array_index(groups, GroupId, i);
        if (group_id_tandem(id) == office->tandem_index)
            return id;
    }
    return zone->from.group;
}

/* If the traffic is flat, the whole run is counted under hour 0. */
static int hour_at(const Plan *plan, Msec at)
{
    if (plan_is_flat(plan))
        return 0;
    return wall_clock_hour(&plan->wall, at);
}

/* The next moment after `from` at which the wall clock shows a whole number of steps. */
static Msec next_step(const Plan *plan, Msec from, Msec step)
{
    return from + step - wall_time_of_day(wall_clock_read(&plan->wall, from)) % step;
}

/* Adds up how many hours of the run fall in each hour of the day. */
static void count_hours(const Plan *plan, double hours[HOURS_IN_DAY])
{
    Msec from = plan->warm_up;
    while (from < plan->duration) {
        const Msec to = MIN(next_step(plan, from, HOUR), plan->duration);
        hours[hour_at(plan, from)] += (double)(to - from) / HOUR;
        from = to;
    }
}

/* Adds the random calls that are expected in each hour of the day, over the whole run. */
static void count_random_calls(const Plan *plan, const Traffic *traffic, double calls[HOURS_IN_DAY])
{
    const Msec step = traffic->surge.half_life ? SURGE_STEP : HOUR;
    const Msec end = MIN(plan->duration, traffic->surge.end);
    Msec from = MAX(plan->warm_up, traffic->surge.start);
    while (from < end) {
        const Msec to = MIN(next_step(plan, from, step), end);
        const double rate = traffic_rate(traffic, &plan->wall, (from + to) / 2);
        calls[hour_at(plan, from)] += (double)(to - from) / HOUR * rate;
        from = to;
    }
}

static void count_logged_calls(const Plan *plan, const Traffic *traffic, double calls[HOURS_IN_DAY])
{
    for (guint i = 0; i < traffic->log->len; i++) {
        const Msec at = g_array_index(traffic->log, LoggedCall, i).at;
        if (at >= plan->warm_up)
            calls[hour_at(plan, at)] += traffic->scale;
    }
}

typedef struct {
    int hour;
    double times_in_run; /* the calls in this hour are divided by it, to give their average */
} BusyHour;

static BusyHour find_busy_hour(const Plan *plan)
{
    double hours[HOURS_IN_DAY] = {0};
    count_hours(plan, hours);
    if (plan_is_flat(plan))
        return (BusyHour){.hour = 0, .times_in_run = hours[0]};

    double calls[HOURS_IN_DAY] = {0};
    for (guint i = 0; i < plan->traffic->len; i++) {
        const Traffic *traffic = g_ptr_array_index(plan->traffic, i);
        if (traffic->to)
            continue; /* ordinary lines do not pass through the tandem */
        if (traffic->log)
            count_logged_calls(plan, traffic, calls);
        else
            count_random_calls(plan, traffic, calls);
    }
    int busiest = 0;
    for (int hour = 0; hour < HOURS_IN_DAY; hour++) {
        /* An hour that the run covers only in part counts as whole, as in a run's summary. */
        hours[hour] = MAX(hours[hour], 1);
        if (calls[hour] / hours[hour] > calls[busiest] / hours[busiest])
            busiest = hour;
    }
    return (BusyHour){.hour = busiest, .times_in_run = hours[busiest]};
}

static void add_random_traffic(Work *work, const Traffic *traffic, BusyHour busy)
{
    double calls[HOURS_IN_DAY] = {0};
    count_random_calls(work->scenario->plan, traffic, calls);
    add_zone(work, traffic, &g_array_index(traffic->zones, Zone, 0),
             calls[busy.hour] / busy.times_in_run);
}

static void add_logged_traffic(Work *work, const Traffic *traffic, BusyHour busy)
{
    const Plan *plan = work->scenario->plan;
    const Zone *zones = &g_array_index(traffic->zones, Zone, 0);
    g_autofree double *calls_without_number = g_new0(double, traffic->zones->len);
    for (guint i = 0; i < traffic->log->len; i++) {
        const LoggedCall *call = &g_array_index(traffic->log, LoggedCall, i);
        if (call->at < plan->warm_up || hour_at(plan, call->at) != busy.hour)
            continue;
        if (call->number)
            add_calls(work, traffic,
                      worksheet_group_of_zone(work->scenario, work->office, &zones[call->zone]),
                      call->number, traffic->scale / busy.times_in_run);
        else
            calls_without_number[call->zone] += traffic->scale;
    }
    for (guint i = 0; i < traffic->zones->len; i++)
        add_zone(work, traffic, &zones[i], calls_without_number[i] / busy.times_in_run);
}

Demand worksheet_demand(const Scenario *scenario, const Office *office)
{
    const Plan *plan = scenario->plan;
    const BusyHour busy = find_busy_hour(plan);
    Work work = {scenario, office, {.hour = plan_is_flat(plan) ? NO_BUSY_HOUR : busy.hour}};
    for (guint i = 0; i < plan->traffic->len; i++) {
        const Traffic *traffic = g_ptr_array_index(plan->traffic, i);
        if (traffic->to)
            continue; /* ordinary lines do not pass through the tandem */
        if (traffic->log)
            add_logged_traffic(&work, traffic, busy);
        else
            add_random_traffic(&work, traffic, busy);
    }
    return work.demand;
}

double worksheet_conference_ccs(const Demand *demand, Msec hold)
{
    return demand->transfers * (double)hold / SECOND / SECONDS_IN_CCS;
}

double worksheet_cycles(const Demand *demand, Arrangement arrangement)
{
    if (arrangement == ESS_1A)
        return demand->cycles * ESS_1A_CYCLE_FACTOR;
    return demand->cycles;
}

double worksheet_processor_seconds(const Demand *demand, Arrangement arrangement)
{
    const double cycle = arrangement == ESS_1A ? ESS_1A_CYCLE_SECONDS : ESS_1_CYCLE_SECONDS;
    return worksheet_cycles(demand, arrangement) * cycle;
}
