/* An end office's side of its trunks to the tandem: it hunts, seizes, sends its digits and ANI
 * when asked, and releases (AT&T 3.58-3.64, 3.78, 3.79). */
#include "network/far_ends.h"

enum {
    WINK_PATIENCE = 5000, /* assumed */
    /* Assumed. With it a receiver is held 3.35 s, or 2.5 s bylink; AT&T 2.106 has 3.3 and 2.6. */
    IDENTIFICATION_TIME = 1300,
    BYLINK_INTERDIGIT = 600, /* assumed: from the seizure to the first pulse */
    RELEASE_TIME = 100,      /* assumed; "immediately" in AT&T 3.78(d) */
    TEST_CALL_TIME = 5000,   /* assumed, as the tandem's own in AT&T 3.98(c) */
    II_WIRELESS = 61,
    MOBILE_NUMBERS = 2000000, /* callback numbers are drawn from NPA-600-0000 up */
};

static const IncomingSpec *spec_of(const Access *access)
{
    return &access->port->group->spec->in;
}

static void wait_for(Access *access, AccessState state, Msec delay)
{
    access->state = state;
    timer_set(&access->timer, delay);
}

static void rest_in(Access *access, AccessState state)
{
    access->state = state;
    timer_cancel(&access->timer);
}

/* The office hunts only trunks that the tandem has not made busy towards it. */
static void mark_for_hunting(Access *access)
{
    const bool seems_sound = access->blind || !port_status_is_faulty(port_status(access->port));
    if (access->state == ACCESS_IDLE && seems_sound)
        hunt_mark_idle(&access->office->idle, access->port->member);
    else
        hunt_mark_busy(&access->office->idle, access->port->member);
}

static AniSent ani_for(const Caller *caller)
{
    if (caller->access->office->ani != SEND_NUMBER)
        return caller->access->office->ani;
    if (caller->ani == SEND_NUMBER &&
        caller_chance(caller, DRAW_ANI_FAILURE, caller->habits->ani_failure))
        return SEND_FAILURE;
    return caller->ani;
}

static Digits *compose(Access *access, SignalKind kind)
{
    access->pending.kind = kind;
    access->pending.digits.length = 0;
    return &access->pending.digits;
}

/* A garbled number is one digit short. */
static void add_number(Digits *digits, Tn number, unsigned width, AniSent sent)
{
    if (sent == SEND_NUMBER)
        digits_add_number(digits, number, width);
    else if (sent == SEND_GARBLED)
        digits_add_number(digits, number, width - 1);
}

static char information_digit(AniSent sent)
{
    if (sent == SEND_MULTIPARTY)
        return INFO_MULTIPARTY;
    if (sent == SEND_FAILURE)
        return INFO_FAILURE;
    return INFO_IDENTIFIED;
}

static Tn callback_of(const Caller *caller)
{
    /* A real telephone that gave no number at all has none to call back. */
    if (caller->callback || !caller->record.number)
        return caller->callback;
    const Tn mobile = 6000000 + key_below(key_derive(caller->key, DRAW_CALLBACK), MOBILE_NUMBERS);
    return tn_make(tn_npa(caller->record.number), mobile);
}

static void compose_fgd(const Caller *caller, Digits *digits)
{
    const AniSent sent = ani_for(caller);
    digits_add_number(digits, II_WIRELESS, 2);
    digits_add_number(digits, callback_of(caller), 10);
    if (sent == SEND_NOTHING)
        return;
    digits_add(digits, MF_ST);
    digits_add(digits, MF_KP);
    add_number(digits, caller->record.number, 10, sent);
}

static void send_mf_address(Access *access)
{
    const IncomingSpec *spec = spec_of(access);
    Digits *digits = compose(access, SIGNAL_MF);
    digits_add(digits, MF_KP);
    if (spec->signalling == SIGNALLING_FGD)
        compose_fgd(access->caller, digits);
    else if (!access->caller)
        digits_add_text(digits, spec->test_codes[0].code);
    else
        digits_add_text(digits, emergency_digit_names[spec->digits]);
    digits_add(digits, MF_ST);
    wait_for(access, ACCESS_SENDING_ADDRESS, mf_duration(digits));
}

static void send_ani(Access *access)
{
    const AniSent sent = ani_for(access->caller);
    if (sent == SEND_NOTHING) {
        rest_in(access, ACCESS_CUT_THROUGH);
        return;
    }
    Digits *digits = compose(access, SIGNAL_MF);
    digits_add(digits, MF_KP);
    digits_add(digits, information_digit(sent));
    add_number(digits, access->caller->record.number, 7, sent);
    digits_add(digits, MF_ST);
    wait_for(access, ACCESS_SENDING_ANI, IDENTIFICATION_TIME + mf_duration(digits));
}

/* Whether the tandem will ask for ANI after the address. An fgd trunk has sent it already. */
static bool ani_follows(const IncomingSpec *spec)
{
    if (spec->signalling == SIGNALLING_MESSAGE)
        return spec->cama_ani;
    return spec->signalling != SIGNALLING_FGD;
}

static void finish_address(Access *access)
{
    const IncomingSpec *spec = spec_of(access);
    if (spec->aiod && ani_for(access->caller) == SEND_NUMBER) {
        Signal station = {.kind = SIGNAL_AIOD};
        digits_add_number(&station.digits, access->caller->record.number, 7);
        tandem_receive(access->port, &station);
    }
    access->state = ani_follows(spec) ? ACCESS_AWAITING_ANI_REQUEST : ACCESS_CUT_THROUGH;
    if (!access->caller)
        wait_for(access, ACCESS_AWAITING_RELEASE, TEST_CALL_TIME);
    /* The tandem may ask for ANI at once, and that overwrites `pending`, so send a copy. */
    const Signal address = access->pending;
    tandem_receive(access->port, &address);
}

static void await_clear(Access *access)
{
    wait_for(access, ACCESS_AWAITING_CLEAR, office_of(access->port)->timers[TIMER_HIT]);
}

static void become_idle(Access *access)
{
    access->state = ACCESS_IDLE;
    mark_for_hunting(access);
}

/* The trunk is free again when the tandem returns the on-hook (AT&T 3.79), or, if it is on-hook
 * already, once it has had time to see ours. */
void end_office_release(Access *access)
{
    if (access->port->off_hook)
        rest_in(access, ACCESS_AWAITING_CLEAR);
    else
        await_clear(access);
    tandem_signal(access->port, SIGNAL_ON_HOOK);
}

/* The tandem has not replied to the seizure, so the office gives reorder itself (AT&T 3.60). */
static void give_up(Access *access)
{
    Caller *caller = g_steal_pointer(&access->caller);
    if (caller) {
        caller_refused(caller, OUTCOME_BLOCKED_AT_TANDEM);
        caller->access = NULL;
    }
    end_office_release(access);
}

static void on_timer(Timer *timer)
{
    Access *access = CONTAINER_OF(timer, Access, timer);
    switch (access->state) {
    case ACCESS_AWAITING_WINK:
    case ACCESS_AWAITING_ANI_REQUEST:
        give_up(access);
        break;
    case ACCESS_SENDING_ADDRESS:
        finish_address(access);
        break;
    case ACCESS_SENDING_ANI:
        access->state = ACCESS_CUT_THROUGH;
        tandem_receive(access->port, &access->pending);
        break;
    case ACCESS_AWAITING_RELEASE:
        end_office_release(access);
        break;
    case ACCESS_AWAITING_CLEAR:
        become_idle(access);
        break;
    default:
        break; /* the other states have no timer */
    }
}

static void await_start(Access *access)
{
    const IncomingSpec *spec = spec_of(access);
    if (G_UNLIKELY(access->blind)) {
        /* However it signals, the office gives up on a trunk that makes no reply. */
        wait_for(access, ACCESS_AWAITING_WINK, WINK_PATIENCE);
        return;
    }
    if (spec->digits == DIGITS_NONE) {
        access->state = ACCESS_CUT_THROUGH;
    } else if (spec->digits == DIGITS_ANI_ONLY) {
        wait_for(access, ACCESS_AWAITING_ANI_REQUEST, WINK_PATIENCE);
    } else if (spec->signalling == SIGNALLING_BYLINK) {
        Digits *digits = compose(access, SIGNAL_DP);
        digits_add_text(digits, emergency_digit_names[spec->digits]);
        wait_for(access, ACCESS_SENDING_ADDRESS, BYLINK_INTERDIGIT + dial_pulse_duration(digits));
    } else {
        wait_for(access, ACCESS_AWAITING_WINK, WINK_PATIENCE);
    }
}

static bool seize_in_group(Caller *caller, EndOffice *office)
{
    const unsigned member = hunt_lowest(&office->idle);
    office->meter.offered++;
    if (!member) {
        office->meter.overflow++;
        return false;
    }
    Access *access = office->trunks.at[member - 1];
    hunt_mark_busy(&office->idle, member);
    access->caller = caller;
    caller->access = access;
    caller->record.from = office->id;
    await_start(access);
    tandem_signal(access->port, SIGNAL_OFF_HOOK);
    return true;
}

void end_offices_start(Network *network)
{
    for (int index = 0; index < (int)network->topology->end_offices->len; index++) {
        const GArray *groups = topology_end_office(network->topology, index)->groups;
        for (guint i = 0; i < groups->len; i++) {
            EndOffice *office = network->offices[g_array_index(groups, GroupId, i)];
            office->hunting = &network->hunting[index];
            network_add_member(network, &office->hunting->groups, office);
        }
    }
}

static unsigned count_busy_trunks(const Hunting *hunting)
{
    unsigned busy = 0;
    for (unsigned i = 0; i < hunting->groups.count; i++) {
        const EndOffice *office = hunting->groups.at[i];
        busy += office->group->meter.busy;
    }
    return busy;
}

G_GNUC_NO_INLINE static bool hunt_in_end_office(Caller *caller)
{
    Hunting *hunting = caller->network->offices[caller->origin.group]->hunting;
    const unsigned count = hunting->groups.count;
    unsigned first = 0;
    if (caller->origin.hunt == HUNT_EVEN) {
        first = hunting->turn;
        hunting->turn = (first + 1) % count;
    }
    caller->record.from = ((const EndOffice *)hunting->groups.at[first])->id;
    hunting->meter.offered++;
    for (unsigned tried = 0; tried < count; tried++) {
        if (seize_in_group(caller, hunting->groups.at[(first + tried) % count])) {
            hunting->meter.peak = MAX(hunting->meter.peak, count_busy_trunks(hunting));
            return true;
        }
    }
    hunting->meter.overflow++;
    return false;
}

bool end_office_seize(Caller *caller)
{
    if (caller->origin.hunt != HUNT_NO_OTHER)
        return hunt_in_end_office(caller);
    /* A group that a recent change has built may have no trunks yet. */
    EndOffice *office = caller->network->offices[caller->origin.group];
    return office && seize_in_group(caller, office);
}

void end_office_set_blind(Access *access, bool blind)
{
    access->blind = blind;
    mark_for_hunting(access);
}

void end_office_test(Access *access)
{
    if (!hunt_is_idle(&access->office->idle, access->port->member))
        return;
    hunt_mark_busy(&access->office->idle, access->port->member);
    await_start(access);
    tandem_signal(access->port, SIGNAL_OFF_HOOK);
}

static void lose_call(Access *access)
{
    if (!access->caller)
        return;
    caller_cut_off(access->caller);
    wait_for(access, ACCESS_AWAITING_RELEASE, RELEASE_TIME);
}

static void hear_on_hook(Access *access)
{
    if (access->state != ACCESS_AWAITING_CLEAR)
        lose_call(access);
    else if (access->port->far == FAR_ON_HOOK)
        become_idle(access);
    else
        await_clear(access); /* the tandem has not yet timed our on-hook */
}

static void on_signal(FarEnd *far_end, Port *port, const Signal *signal)
{
    Access *access = CONTAINER_OF(far_end, EndOffice, far_end)->trunks.at[port->member - 1];
    if (signal->kind == SIGNAL_WINK && access->state == ACCESS_AWAITING_WINK)
        send_mf_address(access);
    else if (signal->kind == SIGNAL_OFF_HOOK && access->state == ACCESS_AWAITING_ANI_REQUEST)
        send_ani(access);
    else if (signal->kind == SIGNAL_ON_HOOK)
        hear_on_hook(access);
}

static void on_notice(FarEnd *far_end, Port *port, Notice notice)
{
    Access *access = CONTAINER_OF(far_end, EndOffice, far_end)->trunks.at[port->member - 1];
    if (notice == NOTICE_STATUS) {
        if (port_status_is_faulty(port_status(port)))
            lose_call(access);
        mark_for_hunting(access);
    } else if (access->caller) {
        caller_hear(access->caller, port->tone);
    }
}

static void on_equip(FarEnd *far_end, Port *port)
{
    EndOffice *office = CONTAINER_OF(far_end, EndOffice, far_end);
    Network *network = office->network;
    Access *access = network_allocate(network, sizeof *access);
    *access = (Access){.network = network, .port = port, .office = office};
    timer_init(&access->timer, network->clock, SIDE_FAR_END, on_timer);
    network_add_member(network, &office->trunks, access);
    mark_for_hunting(access);
}

FarEnd *end_office_new(Network *network, GroupId id, const TrunkGroup *group)
{
    static const FarEndOps operations = {
        .equip = on_equip, .signal = on_signal, .notice = on_notice};
    EndOffice *office = network_allocate(network, sizeof *office);
    office->far_end.ops = &operations;
    office->network = network;
    office->id = id;
    office->group = group;
    network->offices[id] = office;
    return &office->far_end;
}

bool end_office_stick(Access *access, bool stuck)
{
    if (!stuck) {
        if (access->state == ACCESS_STUCK)
            end_office_release(access);
        return true;
    }
    if (access->state != ACCESS_IDLE)
        return access->state == ACCESS_STUCK;
    access->state = ACCESS_STUCK;
    mark_for_hunting(access);
    tandem_signal(access->port, SIGNAL_OFF_HOOK);
    return true;
}
