/* ns3_model CALLS: model.h on ns-3's default scheduler. */
#include <ns3/core-module.h>
#include <vector>

#include "model.h"

using namespace ns3;

struct Call {
    int office, psap, guards;
    EventId guard[MOST_GUARDS];
};

static Call calls[MOST_CALLS];
static std::vector<Call *> spare;
static Trunks trunks;
static Ptr<ExponentialRandomVariable> draws;
/* Made once, since Seconds() is slow enough to show. */
static Time setup_time, alerting_time, release_time, guard_time[MOST_GUARDS],
    tick_time[TIMERS_PER_EVENT];

static Time exponential(double mean)
{
    return NanoSeconds(int64_t(draws->GetValue(mean, 0) * 1e9));
}

static void expire()
{
}

static void cancel_guards(Call *call)
{
    for (int i = 0; with_timers && i < call->guards; i++)
        Simulator::Remove(call->guard[i]);
    call->guards = 0;
}

static void renew_timers(Call *call, int guards)
{
    if (!with_timers)
        return;
    cancel_guards(call);
    for (; call->guards < guards; call->guards++)
        call->guard[call->guards] = Simulator::Schedule(guard_time[call->guards], expire);
    for (int i = 0; i < TIMERS_PER_EVENT - guards; i++)
        Simulator::Schedule(tick_time[i], expire);
}

static void free_call(Call *call)
{
    cancel_guards(call);
    release_trunks(&trunks, call->office, call->psap);
    spare.push_back(call);
}

static void hang_up(Call *call)
{
    renew_timers(call, 2);
    Simulator::Schedule(release_time, free_call, call);
}

static void answer(Call *call)
{
    renew_timers(call, 3);
    Simulator::Schedule(exponential(MEAN_TALK), hang_up, call);
}

static void route(Call *call)
{
    renew_timers(call, 2);
    call->psap = seize_psap_trunk(&trunks, call->office);
    if (call->psap == NO_PSAP)
        Simulator::Schedule(release_time, free_call, call);
    else
        Simulator::Schedule(alerting_time, answer, call);
}

static void arrive(int office)
{
    if (trunks.offered == trunks.wanted)
        return;
    Simulator::Schedule(exponential(MEAN_GAP), arrive, office);
    if (!seize_office_trunk(&trunks, office))
        return;
    Call *call = spare.back();
    spare.pop_back();
    call->office = office;
    renew_timers(call, 3);
    Simulator::Schedule(setup_time, route, call);
}

int main(int argc, char **argv)
{
    trunks.wanted = argc > 1 ? atol(argv[1]) : 0;
    draws = CreateObject<ExponentialRandomVariable>();
    setup_time = Seconds(SETUP);
    alerting_time = Seconds(ALERTING);
    release_time = Seconds(RELEASE);
    for (int i = 0; i < MOST_GUARDS; i++)
        guard_time[i] = Seconds(GUARD + i);
    for (int i = 0; i < TIMERS_PER_EVENT; i++)
        tick_time[i] = Seconds(TICK * (i + 1));
    for (Call &call : calls)
        spare.push_back(&call);
    for (int office = 0; office < OFFICES; office++)
        Simulator::Schedule(exponential(MEAN_GAP), arrive, office);
    Simulator::Run();
    Simulator::Destroy();
    report(&trunks);
}
