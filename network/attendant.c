/* An attendant on a call. A transfer is a real flash and real digits (AT&T 3.85, 3.86). */
#include "network/far_ends.h"

enum {
    TALK_BEFORE_TRANSFER = 20000,  /* assumed, where the scenario has no transfer_after */
    TALK_AFTER_TRANSFER = 10000,   /* assumed */
    FLASH_LENGTH = 500,            /* 500 +/- 50 ms, AT&T 3.83 */
    DIAL_TONE_PATIENCE = 5000,     /* assumed; longer than the 3 to 4 s of AT&T 3.85(b) */
    DIALLING_DELAY = 500,          /* at least, AT&T 3.86 */
    FAILURE_TONE_TOLERANCE = 2000, /* assumed */
    HANG_UP_DELAY = 1000,          /* assumed: from finding the caller gone */
};

static void plan_move(PsapTrunk *trunk, Move move, Msec delay)
{
    trunk->move = move;
    timer_set(&trunk->timer, delay);
}

static const TransferShare *draw_transfer(const Caller *caller)
{
    const Habits *habits = caller->habits;
    if (habits->transfer_count == 0 || caller->transfer_is_counted)
        return NULL;
    double luck = key_uniform(key_derive(caller->key, DRAW_TRANSFER));
    for (unsigned i = 0; i < habits->transfer_count; i++) {
        luck -= habits->transfers[i].share;
        if (luck < 0)
            return &habits->transfers[i];
    }
    return NULL;
}

/* The number that the digits stand for on this port, which is a PSAP's trunk or a line. */
static Tn number_dialled(const Port *port, const Digits *dialled)
{
    const Office *office = office_of(port);
    const GroupSpec *psap = port->group ? port->group->spec : NULL;
    uint64_t value = 0;
    if (dialled->symbol[0] == '*' && dialled->length == 1 + EXTENSION_DIGITS) {
        office_match_extension(office, dialled->symbol + 1, EXTENSION_DIGITS, &value);
        return value;
    }
    if (dialled->symbol[0] == '*' && digits_value(dialled, 1, 2, &value))
        return office_transfer_code(office, psap, tandem_call_esn(port), (unsigned)value);
    if (digits_analyse(dialled, 0, &value) == DIALLED_NUMBER)
        return tn_complete(value, office->translators->home_npa);
    return 0;
}

static Destination target_of(const Caller *caller, const Port *port, const Digits *dialled)
{
    const Topology *topology = caller->network->topology;
    Destination target = topology_resolve(topology, office_of(port), number_dialled(port, dialled));
    /* A call that came over a link may have no ESN here. Its own tandem knows whom it needs. */
    const unsigned origin = group_id_tandem(caller->record.from);
    uint64_t code = 0;
    if (!target.dn && dialled->symbol[0] == '*' && digits_value(dialled, 1, 2, &code)) {
        const Office *office = tandem_office(caller->network->tandems[origin]);
        target = topology_resolve(
            topology, office,
            office_transfer_code(office, NULL, caller->record.esn, (unsigned)code));
    }
    return target;
}

/* True if the call has already reached the party that it would be transferred to, as when that is
 * the first PSAP's alternate. */
static bool is_there_already(const Network *network, const Port *port, Destination target)
{
    if (!port->group)
        return target.dn == port->tn;
    const Office *office = tandem_office(network->tandems[target.tandem]);
    const DnEntry *entry = translators_dn(office->translators, target.dn);
    return entry && entry->kind == DN_PSAP &&
           network->psaps[group_id(target.tandem, entry->tgn)] == psap_trunk_of(port)->psap;
}

static Msec time_before_transfer(const Caller *caller)
{
    const Habits *habits = caller->habits;
    if (!habits->has_transfer_after)
        return MIN(TALK_BEFORE_TRANSFER, caller->talk / 2);
    const Key key = caller_transfer_key(caller, DRAW_TRANSFER_AFTER);
    return MIN(distribution_draw(&habits->transfer_after, key), caller->talk);
}

G_GNUC_NO_INLINE static void plan_transfer(const Port *port, Caller *caller,
                                           const TransferShare *transfer)
{
    const Network *network = caller->network;
    const Digits dialled = transfer_share_digits(transfer, network->topology, office_of(port));
    const Destination target = target_of(caller, port, &dialled);
    /* A scripted call's transfer is always dialled, since it may be a test of the refusal. */
    if (caller->record.script == NOT_SCRIPTED && is_there_already(network, port, target))
        return;
    PsapTrunk *trunk = psap_trunk_of(port);
    if (trunk && port->group->spec->out.transfer && dialled.length > 0) {
        trunk->transfer = dialled;
        plan_move(trunk, MOVE_FLASH, time_before_transfer(caller));
    } else if (target.dn || transfer->psap) {
        /* Whoever has answered has no way to transfer, so the caller never gets there. */
        const Msec now = network->clock->now;
        caller->record.transfer = (TransferRecord){now, now, TRANSFER_OTHER, target};
    }
}

void attendant_greet(const Port *port, Caller *caller)
{
    const TransferShare *transfer = draw_transfer(caller);
    const PsapTrunk *trunk = psap_trunk_of(port);
    /* This timer is set before the caller's, so a transfer at the very end of the talk is made. */
    if (transfer && !(trunk && trunk->by_person))
        plan_transfer(port, caller, transfer);
    caller_answered(caller);
}

static void begin_transfer(PsapTrunk *trunk)
{
    Caller *caller = caller_on(trunk->port);
    if (caller && !trunk->by_person) {
        const Destination tried = {office_of(trunk->port)->tandem_index,
                                   number_dialled(trunk->port, &trunk->transfer)};
        caller_await_transfer(caller, target_of(caller, trunk->port, &trunk->transfer), tried);
    }
    plan_move(trunk, MOVE_END_FLASH, FLASH_LENGTH);
    psap_send_hook(trunk, false);
}

static void end_transfer(const Port *port, TransferOutcome outcome)
{
    Caller *caller = caller_on(port);
    if (caller)
        caller_end_transfer(caller, outcome);
}

void attendant_move(PsapTrunk *trunk)
{
    const Move move = trunk->move;
    trunk->move = MOVE_NONE;
    switch (move) {
    case MOVE_FLASH:
        begin_transfer(trunk);
        break;
    case MOVE_BARE_FLASH:
        plan_move(trunk, MOVE_END_BARE_FLASH, FLASH_LENGTH);
        psap_send_hook(trunk, false);
        break;
    case MOVE_END_FLASH:
        plan_move(trunk, MOVE_AWAIT_DIAL_TONE, DIAL_TONE_PATIENCE);
        psap_send_hook(trunk, true);
        break;
    case MOVE_END_BARE_FLASH:
        psap_send_hook(trunk, true);
        break;
    case MOVE_DIAL:
        tandem_receive(trunk->port, &(Signal){.kind = SIGNAL_DTMF, .digits = trunk->transfer});
        break;
    case MOVE_LEAVE:
        psap_leave(trunk, 0);
        break;
    case MOVE_AWAIT_DIAL_TONE:
        /* No conference circuit was free, or no receiver. */
        end_transfer(trunk->port, TRANSFER_BLOCKED);
        break;
    case MOVE_NONE:
        break;
    }
}

void attendant_hear(PsapTrunk *trunk, Tone tone)
{
    const bool transfer_failed = tone != TONE_NONE && tone != TONE_DIAL && tone != TONE_RINGING;
    /* The PSAP's equipment knows when it began a transfer, but not when anyone answered. */
    if (tone == TONE_DIAL)
        trunk->visit.transferred = trunk->psap->network->clock->now;
    if (tone == TONE_DIAL && trunk->move == MOVE_AWAIT_DIAL_TONE)
        plan_move(trunk, MOVE_DIAL, DIALLING_DELAY + dtmf_duration(&trunk->transfer));
    else if (transfer_failed && !trunk->by_person && trunk->move == MOVE_NONE)
        plan_move(trunk, MOVE_BARE_FLASH, FAILURE_TONE_TOLERANCE);
}

/* The PSAP trunk of the attendant who is adding this port to a call, or NULL. The attendant may be
 * at another tandem, and have reached the port over links. */
static PsapTrunk *controller_of(const Port *added)
{
    for (;;) {
        const Parties parties = tandem_parties(added);
        if (parties.added == added)
            return psap_trunk_of(parties.called);
        if (!parties.caller || !parties.caller->is_link || !link_peer(parties.caller)->seized_here)
            return NULL;
        added = link_peer(parties.caller);
    }
}

void attendant_refused_over_link(const Port *link)
{
    PsapTrunk *controller = controller_of(link);
    if (controller && controller->state == DESK_TALKING)
        attendant_hear(controller, TONE_REORDER);
}

void attendant_party_added(const Port *added)
{
    end_transfer(added, TRANSFER_ANSWERED);
    PsapTrunk *controller = controller_of(added);
    if (!controller)
        return;
    if (!controller->by_person && controller->state == DESK_TALKING &&
        controller->move == MOVE_NONE &&
        tandem_can_hand_over(tandem_parties(controller->port).added))
        plan_move(controller, MOVE_LEAVE, TALK_AFTER_TRANSFER);
}

/* Those who were reached over a link hear the caller leave too. This is kept out of line, so that
 * its recursion does not stop the usual case from being inlined. */
G_GNUC_NO_INLINE static void tell_beyond_link(const Port *link)
{
    const Port *peer = link_peer(link);
    if (tandem_parties(peer).caller == peer)
        attendant_caller_leaving(peer);
}

void attendant_caller_leaving(const Port *caller)
{
    const Parties parties = tandem_parties(caller);
    if (parties.called && parties.called->is_link)
        tell_beyond_link(parties.called);
    if (parties.added && parties.added->is_link)
        tell_beyond_link(parties.added);
    PsapTrunk *called = psap_trunk_of(parties.called);
    PsapTrunk *added = psap_trunk_of(parties.added);
    if (added)
        psap_end_visit(added);
    if (!called)
        return;
    psap_end_visit(called);
    /* The tandem ends a plain call by itself. One with a party added or being added, or with the
     * caller held, lasts until the attendant hangs up (AT&T 2.36, 3.92). */
    const bool outlasts_caller =
        parties.added || called->move != MOVE_NONE || caller->hold == HOLD_FOREVER;
    if (called->state == DESK_TALKING && !called->by_person && outlasts_caller)
        plan_move(called, MOVE_LEAVE, called->off_hook ? HANG_UP_DELAY : 0);
}
