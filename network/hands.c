#include "network/hands.h"

#include "network/far_ends.h"

/* The PSAP's trunks that have a position and are ringing. */
static GPtrArray *ringing_trunks(const Psap *psap)
{
    GPtrArray *ringing = g_ptr_array_new();
    for (const PsapGroup *each = psap ? psap->groups : NULL; each; each = each->next) {
        for (unsigned i = 0; i < each->group->size; i++) {
            PsapTrunk *trunk = each->trunks.at[i];
            if (trunk->state == DESK_AWAITING_ANSWER)
                g_ptr_array_add(ringing, trunk);
        }
    }
    return ringing;
}

/* Calls that are already ringing pass between the modelled attendants and the people. */
static void change_people(Network *network, GroupId id, int change)
{
    Psap *psap = network->psaps[id];
    psap->people += change;
    g_autoptr(GPtrArray) ringing = ringing_trunks(psap);
    for (guint i = 0; i < ringing->len; i++)
        psap_alert(g_ptr_array_index(ringing, i));
}

void network_sit(Network *network, GroupId psap)
{
    change_people(network, psap, 1);
}

void network_stand(Network *network, GroupId psap)
{
    change_people(network, psap, -1);
}

void network_connect_telephones(Network *network, GroupId id, unsigned positions)
{
    Psap *psap = network->psaps[id];
    psap->has_telephones = true;
    psap->staffing.positions = positions;
    psap->staffing.shifts = NULL;
    psap->staffing.calls_back = false;
    network_sit(network, id);
    positions_set(psap, USUAL_POSITIONS);
}

bool network_has_telephones(const Network *network, GroupId psap)
{
    return network->psaps[psap] && network->psaps[psap]->has_telephones;
}

Port *network_ringing_trunk(const Network *network, GroupId psap)
{
    g_autoptr(GPtrArray) ringing = ringing_trunks(network->psaps[psap]);
    const PsapTrunk *oldest = NULL;
    for (guint i = 0; i < ringing->len; i++) {
        const PsapTrunk *trunk = g_ptr_array_index(ringing, i);
        if (!oldest || trunk->visit.rang < oldest->visit.rang)
            oldest = trunk;
    }
    return oldest ? oldest->port : NULL;
}

bool network_is_ringing(const Port *port)
{
    const PsapTrunk *desk = psap_trunk_of(port);
    return desk && (desk->state == DESK_AWAITING_POSITION || desk->state == DESK_AWAITING_ANSWER);
}

bool desk_awaits_answer(const Port *trunk)
{
    return psap_trunk_of(trunk)->state == DESK_AWAITING_ANSWER;
}

void desk_answer(Port *trunk)
{
    psap_answer(psap_trunk_of(trunk), true);
}

bool desk_is_talking(const Port *trunk)
{
    const PsapTrunk *desk = psap_trunk_of(trunk);
    return desk->state == DESK_TALKING && desk->by_person;
}

AniDisplay desk_display(const Port *trunk)
{
    return psap_trunk_of(trunk)->display;
}

const VisitRecord *desk_visit(const Port *trunk)
{
    const PsapTrunk *desk = psap_trunk_of(trunk);
    return desk->visiting ? &desk->visit : NULL;
}

Tn desk_full_number(const Port *trunk)
{
    const AniDisplay *display = &psap_trunk_of(trunk)->display;
    if (display->kind != DISPLAY_NUMBER)
        return display->number;
    return tn_complete(display->number, office_of(trunk)->translators->npas[display->npd]);
}

void desk_release(Port *trunk)
{
    psap_leave(psap_trunk_of(trunk), 0);
}

bool desk_flash(Port *trunk, const Digits *code)
{
    PsapTrunk *desk = psap_trunk_of(trunk);
    if (desk->move != MOVE_NONE)
        return false;
    if (code)
        desk->transfer = *code;
    desk->move = code ? MOVE_FLASH : MOVE_BARE_FLASH;
    attendant_move(desk);
    return true;
}

uint64_t network_next_caller(const Network *network)
{
    return network->callers_arrived + 1;
}

uint64_t network_caller_on(const Port *calling)
{
    const Caller *caller = caller_on(calling);
    return caller ? caller->record.caller : 0;
}

uint64_t network_caller_seizing(Port *calling)
{
    const Caller *caller = caller_behind(calling);
    return caller ? caller->record.caller : 0;
}

static Caller *find_caller(const Network *network, uint64_t serial)
{
    for (guint i = 0; i < network->callers->len; i++) {
        Caller *caller = g_ptr_array_index(network->callers, i);
        if (caller->record.caller == serial && caller->state != CALLER_FREE)
            return caller;
    }
    return NULL;
}

const AttemptRecord *network_attempt_of(const Network *network, uint64_t serial)
{
    const Caller *caller = find_caller(network, serial);
    return caller ? &caller->record : NULL;
}

Port *network_port_of(const Network *network, uint64_t serial)
{
    const Caller *caller = find_caller(network, serial);
    return caller && caller->access ? caller->access->port : NULL;
}

bool network_hang_up(Network *network, uint64_t serial)
{
    Caller *caller = find_caller(network, serial);
    if (!caller || caller->state == CALLER_AWAITING_REDIAL)
        return false;
    caller_hang_up(caller);
    return true;
}

void network_hang_up_everyone(Network *network)
{
    for (guint i = 0; i < network->callers->len; i++) {
        Caller *caller = g_ptr_array_index(network->callers, i);
        if (caller->access)
            caller_hang_up(caller);
    }
}

bool network_spoil_trunk(Port *trunk, TrunkFault fault)
{
    if (trunk->to_psap) {
        if (fault == TRUNK_STUCK)
            return false;
        psap_trunk_of(trunk)->fault = fault;
        return true;
    }
    if (trunk->is_link)
        return fault == TRUNK_SOUND;
    if (fault != TRUNK_SOUND && fault != TRUNK_STUCK)
        return false;
    return end_office_stick(access_of(trunk), fault == TRUNK_STUCK);
}

bool network_trunk_is_spoilt(const Port *trunk)
{
    if (trunk->to_psap)
        return psap_trunk_of(trunk)->fault != TRUNK_SOUND;
    return !trunk->is_link && access_of(trunk)->state == ACCESS_STUCK;
}

bool network_spoil_ani(Network *network, GroupId group, AniSent sent)
{
    if (!network->offices[group])
        return false;
    network->offices[group]->ani = sent;
    return true;
}

bool network_ani_is_spoilt(const Network *network, GroupId group)
{
    return network->offices[group] && network->offices[group]->ani != SEND_NUMBER;
}
