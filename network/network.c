/* Joins the far ends to the switch, and runs the plan's scripted calls and happenings. */
#include "network/far_ends.h"

#define LONGEST_DRAIN DAY

void *network_allocate(Network *network, size_t size)
{
    void *memory = g_malloc0(size);
    g_ptr_array_add(network->owned, memory);
    return memory;
}

FarEnd *network_far_end_for(Network *network, GroupId id, const TrunkGroup *group)
{
    if (!group)
        return telephones_new(network);
    if (group->spec->to_psap)
        return psap_new(network, id, group);
    return end_office_new(network, id, group);
}

static void on_stepped(Listener *listener, const Step *step)
{
    (void)listener;
    if (step->kind == STEP_TROUBLE || step->kind == STEP_BILLED || !step->port)
        return;
    Caller *caller = caller_behind(step->port);
    if (caller)
        caller_step(caller, office_of(step->port), step);
    if (step->kind == STEP_REFUSED && step->port->is_link && !step->transfer)
        attendant_refused_over_link(step->port);
}

void network_add_member(Network *network, Members *members, void *member)
{
    if (members->count == members->room) {
        members->room = MAX(2 * members->room, 8);
        void **larger = network_allocate(network, members->room * sizeof *larger);
        for (unsigned i = 0; i < members->count; i++)
            larger[i] = members->at[i];
        members->at = larger;
    }
    members->at[members->count] = member;
    members->count++;
}

static uint64_t place_call(Network *network, const ScriptedCall *call, int script, Key key)
{
    return caller_arrive(network, &(Arrival){.key = key,
                                             .from = call->from,
                                             .number = call->number,
                                             .callback = call->callback,
                                             .talk = -1,
                                             .ani = call->ani,
                                             .habits = &call->habits,
                                             .script = script,
                                             .traffic = NOT_TRAFFIC});
}

uint64_t network_place_call(Network *network, const ScriptedCall *call)
{
    return place_call(network, call, NOT_SCRIPTED,
                      key_derive(network->key, ~network->callers_arrived));
}

void network_apply(Network *network, const Happening *happening)
{
    Tandem *tandem = network->tandems[happening->tandem];
    switch (happening->kind) {
    case HAPPENING_CONTROL:
        /* A recent change may have removed the PSAP since the plan was made. */
        if (!happening->control.psap || tandem_group(tandem, happening->control.psap))
            tandem_control(tandem, &happening->control);
        break;
    case HAPPENING_TRUNKS:
    case HAPPENING_FACILITY:
    case HAPPENING_TANDEM:
        outages_apply(network, happening);
        break;
    case HAPPENING_TYPING:
        tandem_type(tandem, happening->message);
        network_uphold_outages(network, happening->tandem);
        break;
    case HAPPENING_ALI_LINKS:
        for (unsigned link = 0; link < ALI_LINKS; link++) {
            if (!happening->member || happening->member == link + 1)
                network->ali_link_failed[link] = happening->signal == SIGNAL_FAIL;
        }
        break;
    case HAPPENING_STAFFING:
        positions_set(network->psaps[group_id(happening->tandem, happening->tgn)],
                      happening->positions);
        break;
    }
}

static Msec next_happening_at(const Network *network)
{
    const GArray *all = network->plan->happenings;
    if (network->next_happening == all->len)
        return NEVER;
    return g_array_index(all, Happening, network->next_happening).at;
}

static Msec next_call_at(const Network *network)
{
    const GArray *all = network->plan->calls;
    if (network->next_call == all->len)
        return NEVER;
    return g_array_index(all, ScriptedCall, network->next_call).at;
}

static void schedule_script(Network *network)
{
    const Msec at = MIN(next_happening_at(network), next_call_at(network));
    if (at != NEVER)
        timer_set(&network->script_timer, at - network->clock->now);
}

/* At one instant happenings come first, so that a call finds the state that they set. */
static void on_script_timer(Timer *timer)
{
    Network *network = CONTAINER_OF(timer, Network, script_timer);
    const Plan *plan = network->plan;
    while (next_happening_at(network) == network->clock->now) {
        const guint index = network->next_happening++;
        network_apply(network, &g_array_index(plan->happenings, Happening, index));
    }
    while (next_call_at(network) == network->clock->now) {
        const guint index = network->next_call++;
        place_call(network, &g_array_index(plan->calls, ScriptedCall, index), (int)index,
                   key_derive(network->key, index));
    }
    schedule_script(network);
}

Network *network_new(Clock *clock, const Topology *topology, const Plan *plan, unsigned run)
{
    Network *network = g_new0(Network, 1);
    network->clock = clock;
    network->plan = plan;
    network->run = run;
    network->topology = topology;
    network->key = key_for_stream(plan->seed, run, "calls");
    network->callers = g_ptr_array_new_with_free_func(g_free);
    network->other_calls = g_ptr_array_new_with_free_func(g_free);
    network->owned = g_ptr_array_new_with_free_func(g_free);
    network->offices = network_allocate(network, topology_id_limit(topology) * sizeof(EndOffice *));
    network->psaps = network_allocate(network, topology_id_limit(topology) * sizeof(Psap *));
    network->hunting = network_allocate(network, topology->end_offices->len * sizeof(Hunting));
    network->outages = outages_new(topology);
    network->databases = network_allocate(network, topology_count(topology) * sizeof(Dms *));
    for (unsigned i = 0; i < topology_count(topology); i++) {
        const char *path = g_ptr_array_index(plan->databases, i);
        if (path)
            network->databases[i] = dms_open(path, DMS_READ, NULL);
    }
    return network;
}

void network_start(Network *network, Tandem *const *tandems)
{
    network->tandems = tandems;
    for (unsigned i = 0; i < topology_count(network->topology); i++) {
        Listener *listener = network_allocate(network, sizeof *listener);
        listener->stepped = on_stepped;
        tandem_listen(tandems[i], listener);
    }
    end_offices_start(network);
    daily_tests_start(network);
    timer_init(&network->script_timer, network->clock, SIDE_FAR_END, on_script_timer);
    schedule_script(network);
    arrivals_start(network);
}

/* This frees timers that may still be set, so the clock must not be run afterwards. */
void network_free(Network *network)
{
    for (unsigned i = 0; i < topology_count(network->topology); i++)
        g_clear_pointer(&network->databases[i], dms_close);
    outages_free(network->outages);
    g_ptr_array_unref(network->callers);
    g_ptr_array_unref(network->other_calls);
    g_ptr_array_unref(network->owned);
    g_free(network);
}

void network_observe(Network *network, Observer *observer)
{
    observer->next = network->observers;
    network->observers = observer;
}

void network_stop_observing(Network *network, const Observer *observer)
{
    Observer **link = &network->observers;
    while (*link != observer)
        link = &(*link)->next;
    *link = observer->next;
}

void network_pause_traffic(Network *network, bool paused)
{
    network->traffic_paused = paused;
}

static bool is_quiet(const Network *network)
{
    if (network->callers_present > 0)
        return false;
    for (unsigned i = 0; i < topology_count(network->topology); i++) {
        if (!tandem_is_quiet(network->tandems[i]))
            return false;
    }
    return true;
}

void network_finish(Network *network)
{
    Clock *clock = network->clock;
    const Msec limit = network->plan->duration + LONGEST_DRAIN;
    clock_run_until(clock, network->plan->duration);
    while (!is_quiet(network)) {
        if (!clock_step(clock, limit))
            break;
    }
    /* Either way, the timers of this last instant still fire. */
    clock_run_until(clock, network->callers_present > 0 ? limit : clock->now);
    network_stop(network);
}

void network_stop(Network *network)
{
    for (guint i = 0; i < network->callers->len; i++)
        caller_leave_in_progress(g_ptr_array_index(network->callers, i));
    other_calls_finish(network);
}

Meter *network_office_meter(Network *network, GroupId group)
{
    return network->offices[group] ? &network->offices[group]->meter : NULL;
}

Meter *network_end_office_meter(Network *network, int end_office)
{
    return &network->hunting[end_office].meter;
}

Meter *network_position_meter(Network *network, GroupId psap)
{
    return network->psaps[psap] ? &network->psaps[psap]->positions : NULL;
}

const Plan *network_plan(const Network *network)
{
    return network->plan;
}

uint64_t network_attempts(const Network *network)
{
    return network->attempts;
}
