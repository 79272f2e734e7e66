/* Checks the switch's invariants: nothing held without a call, no path to a port that is not in
 * it, no timer without a purpose, and every meter true. It changes nothing. */
#include "tandem/call.h"

typedef struct {
    const Tandem *tandem;
    char *fault; /* the first one found */
    unsigned circuits[POOL_COUNT], queued[POOL_COUNT];
    unsigned choked, pdsp_requests, free_calls;
} Audit;

static void require(Audit *audit, bool holds, const Port *port, const char *complaint)
{
    if (holds || audit->fault)
        return;
    audit->fault = port ? g_strdup_printf("%s (%s) %s", port_label(port).text,
                                          port_states[port->state].name, complaint)
                        : g_strdup(complaint);
}

static bool is_party(const Call *call, const Port *port)
{
    return port == call->caller || port == call->called || port == call->added ||
           port == call->retained;
}

static void audit_port(Audit *audit, const Port *port)
{
    const Appearance *appearance = appearance_of(port);
    const Call *call = appearance->call;
    const PortStateSpec *state = &port_states[port->state];
    const bool hook_timed = port->far >= FAR_AWAITING_HIT_END && port->far != FAR_HELD;
    const Pool *pools = audit->tandem->owner.pools;

    require(audit, state->in_call == (call != NULL), port,
            call ? "is still in a call" : "is held without a call");
    require(audit, !call || (call->state != CALL_FREE && is_party(call, port)), port,
            "points to a call that does not have it");
    require(audit, state->timed == timer_is_set(&appearance->timers[SLOT_STATE]), port,
            state->timed ? "has no timer" : "has an orphan timer");
    require(audit, hook_timed == timer_is_set(&appearance->timers[SLOT_HOOK]), port,
            "has a supervision timer that does not match its switchhook");
    require(audit, state->may_hold_circuit || !(port->circuit || port->queued_on), port,
            "holds or awaits a service circuit");
    require(audit, port->state != PORT_AWAITING_RECEIVER || port->queued_on, port,
            "is in no queue");
    require(audit, port->hold == HOLD_HIT || port->state == PORT_CONNECTED, port,
            "is still held on-hook");
    require(audit, state->status == STATUS_BUSY || (!port->off_hook && port->tone == TONE_NONE),
            port, "is sent off-hook or a tone");
    require(audit,
            port->far != FAR_ON_HOOK ||
                (port->state != PORT_AWAITING_HANG_UP && port->state != PORT_HIGH_AND_WET),
            port, "waits for an on-hook that has come");
    if (port->state == PORT_CONNECTED && call && (port->circuit || port->queued_on))
        require(audit,
                port == call->called &&
                    call->state == (port->circuit ? CALL_AWAITING_CODE : CALL_AWAITING_RECEIVER),
                port, "has a receiver but is not dialling");
    if (port->circuit)
        audit->circuits[port->circuit - pools]++;
    if (port->queued_on)
        audit->queued[port->queued_on - pools]++;
}

static void audit_group(Audit *audit, const Group *group)
{
    unsigned busy = 0;
    for (unsigned i = 0; i < group->allocated; i++) {
        const Port *port = group->trunks.members[i];
        audit_port(audit, port);
        busy += port_status(port) == STATUS_BUSY;
        require(audit,
                hunt_is_idle(&group->trunks.idle, port->member) == (port->state == PORT_IDLE), port,
                "is marked wrongly for hunting");
    }
    require(audit, busy == group->trunks.meter.busy, NULL,
            "a group's meter miscounts its busy trunks");
}

static bool meets(Need need, bool has)
{
    return need == NEED_MAYBE || has == (need == NEED_ALWAYS);
}

static void audit_call(Audit *audit, const Call *call)
{
    const CallStateSpec *state = &call_states[call->state];
    const Port *const parties[] = {call->caller, call->called, call->added, call->retained};
    const Port *witness = call->caller ? call->caller : call->called;
    for (size_t i = 0; i < G_N_ELEMENTS(parties); i++)
        require(audit, !parties[i] || appearance_of(parties[i])->call == call, parties[i],
                "has a path from a call that it is not in");
    require(audit,
            meets(state->caller, call->caller) && meets(state->called, call->called) &&
                meets(state->added, call->added),
            witness, "is in a call whose parties do not match its state");
    require(audit, meets(state->timer, timer_is_set(&call->timer)), witness,
            "is in a call whose timer does not match its state");
    require(audit,
            call->conference == (state->conference == NEED_ALWAYS || call->retained) &&
                meets(state->conference, call->conference),
            witness, "is in a call whose conference circuit does not match its state");
    require(audit, !call->choked || call->caller, witness,
            "is in a call that the choke counts without a caller");
    require(audit, !call->bill.line || is_party(call, call->bill.line), witness,
            "is in a call that bills for a line that has gone");
    audit->circuits[POOL_CONFERENCE] += call->conference;
    audit->choked += call->choked;
    audit->pdsp_requests += call->state == CALL_AWAITING_ROUTE;
    audit->free_calls += call->state == CALL_FREE;
}

static void audit_totals(Audit *audit)
{
    const Tandem *tandem = audit->tandem;
    for (int id = 0; id < POOL_COUNT; id++) {
        const Pool *pool = &tandem->owner.pools[id];
        require(audit, pool->meter.busy == audit->circuits[id], NULL,
                "a service circuit is held by no one");
        require(audit, pool->meter.busy <= pool->equipped, NULL,
                "a pool has given out more than it has");
        require(audit, pool->waiting.length == audit->queued[id], NULL,
                "a queue holds a port that is not waiting");
        require(audit, !pool->waiting.length || !pool_has_free(pool), NULL,
                "a port waits for a circuit that is free");
    }
    unsigned listed = 0;
    for (const Call *call = tandem->free_calls; call && listed <= tandem->calls->len;
         call = call->next_free)
        listed++;
    require(audit, listed == audit->free_calls, NULL, "a call register is lost, or freed twice");
    require(audit, tandem->choke.busy == audit->choked, NULL, "the choke miscounts its calls");
    require(audit, tandem->pdsp_requests == audit->pdsp_requests, NULL,
            "a PDSP request block is lost");
}

char *tandem_audit(const Tandem *tandem)
{
    Audit audit = {.tandem = tandem};
    for (guint i = 0; i < tandem->equipped->len; i++)
        audit_group(&audit, g_ptr_array_index(tandem->equipped, i));
    for (guint i = 0; i < tandem->line_ports->len; i++)
        audit_port(&audit, g_ptr_array_index(tandem->line_ports, i));
    for (guint i = 0; i < tandem->calls->len; i++)
        audit_call(&audit, g_ptr_array_index(tandem->calls, i));
    audit_totals(&audit);
    return audit.fault;
}

bool tandem_is_quiet(const Tandem *tandem)
{
    for (guint i = 0; i < tandem->equipped->len; i++) {
        if (((const Group *)g_ptr_array_index(tandem->equipped, i))->trunks.meter.busy > 0)
            return false;
    }
    for (guint i = 0; i < tandem->line_ports->len; i++) {
        if (port_status(g_ptr_array_index(tandem->line_ports, i)) == STATUS_BUSY)
            return false;
    }
    return true;
}
