/* A person who dials 911: waits as long as patience lasts, talks, hangs up, perhaps tries again. */
#include "network/far_ends.h"

#define TONE_TOLERANCE (3 * SECOND) /* assumed: how long anyone listens to reorder */

enum { OTHER_LINES_TRIED = 64 };

static void wait_for(Caller *caller, CallerState state, Msec delay)
{
    caller->state = state;
    if (delay == NEVER)
        timer_cancel(&caller->timer);
    else
        timer_set(&caller->timer, delay);
}

void caller_refused(Caller *caller, Outcome outcome)
{
    caller->record.outcome = outcome;
    lost_call_explain(caller, NO_CAUSE);
    wait_for(caller, CALLER_HEARING_TONE, TONE_TOLERANCE);
}

static void dial(Caller *caller)
{
    Network *network = caller->network;
    AttemptRecord *record = &caller->record;
    network->attempts++;
    record->serial = network->attempts;
    record->dialled = network->clock->now;
    record->rang = NEVER;
    record->answered = NEVER;
    record->outcome = OUTCOME_ABANDONED; /* until something else happens */
    record->outage = OUTAGE_NONE;
    record->psap = 0;
    record->queued = false;
    record->transfer.asked = NEVER;
    record->esn = 0;
    record->cut_off = false;
    record->from = caller->origin.group;
    record->destination.dn = 0;
    record->transferred_to.dn = 0;
    record->ani.length = 0;
    wait_for(caller, CALLER_AWAITING_ANSWER,
             distribution_draw(&caller->habits->patience, caller_key(caller, DRAW_PATIENCE)));
    if (group_id_tgn(record->from)) {
        if (!end_office_seize(caller))
            caller_refused(caller, OUTCOME_BLOCKED_AT_OFFICE);
    } else if (!telephone_lift(caller)) {
        caller_refused(caller, OUTCOME_OTHER);
    }
}

static void publish(Caller *caller)
{
    caller->record.ended = caller->network->clock->now;
    if (caller->state == CALLER_AWAITING_TRANSFER) {
        caller->record.transfer.ended = caller->record.ended;
        lost_call_explain_transfer(caller);
    } else if (caller->state == CALLER_AWAITING_ANSWER && caller->record.outage == OUTAGE_NONE) {
        lost_call_explain(caller, NO_CAUSE);
    }
    for (Observer *observer = caller->network->observers; observer; observer = observer->next) {
        if (observer->attempt_ended)
            observer->attempt_ended(observer, &caller->record);
    }
}

static void depart(Caller *caller)
{
    Network *network = caller->network;
    wait_for(caller, CALLER_FREE, NEVER);
    caller->next_free = network->free_callers;
    network->free_callers = caller;
    network->callers_present--;
}

static void end_attempt(Caller *caller)
{
    const Habits *habits = caller->habits;
    AttemptRecord *record = &caller->record;
    const bool served = record->outcome == OUTCOME_ANSWERED && !record->cut_off;
    record->last = served || record->redials >= habits->redial_limit ||
                   !caller_chance(caller, DRAW_REDIAL, habits->redial_probability);
    publish(caller);
    if (record->last) {
        depart(caller);
        return;
    }
    /* The caller must stay on-hook for longer than a hit, or the last attempt would not end. */
    const Msec least =
        tandem_office(network_tandem(caller->network, record->from))->timers[TIMER_HIT] + 1;
    const Msec after =
        distribution_draw(&habits->redial_after, caller_key(caller, DRAW_REDIAL_AFTER));
    record->redials++;
    if (record->outcome == OUTCOME_ANSWERED) {
        record->was_answered = true;
        /* The caller has been through the transfer, or has lost it, and is counted for that once.
         */
        if (record->transfer.asked != NEVER)
            caller->transfer_is_counted = true;
    }
    wait_for(caller, CALLER_AWAITING_REDIAL, MAX(after, least));
}

void caller_hang_up(Caller *caller)
{
    Access *access = g_steal_pointer(&caller->access);
    if (access) {
        attendant_caller_leaving(access->port);
        access->caller = NULL;
    }
    end_attempt(caller);
    if (access && access->office)
        end_office_release(access);
    else if (access)
        telephone_hang_up(access);
}

void caller_cut_off(Caller *caller)
{
    if (caller->state == CALLER_AWAITING_ANSWER) {
        caller->record.outcome = OUTCOME_OTHER;
        lost_call_explain_cut_off(caller);
    }
    attendant_caller_leaving(caller->access->port);
    caller->access->caller = NULL;
    caller->access = NULL;
    /* A caller who calls again has only the rest to say. */
    if (caller->state == CALLER_TALKING && timer_is_set(&caller->timer))
        caller->talk = caller->timer.due - caller->network->clock->now;
    caller->record.cut_off = caller->state != CALLER_HEARING_TONE;
    end_attempt(caller);
}

static void on_timer(Timer *timer)
{
    Caller *caller = CONTAINER_OF(timer, Caller, timer);
    if (caller->state == CALLER_AWAITING_REDIAL) {
        dial(caller);
        return;
    }
    if (caller->state == CALLER_AWAITING_TRANSFER)
        caller->record.transfer.outcome = TRANSFER_ABANDONED;
    caller_hang_up(caller);
}

static Caller *caller_new(Network *network)
{
    Caller *caller = network->free_callers;
    if (caller) {
        network->free_callers = caller->next_free;
        return caller;
    }
    caller = g_new0(Caller, 1);
    caller->network = network;
    timer_init(&caller->timer, network->clock, SIDE_FAR_END, on_timer);
    g_ptr_array_add(network->callers, caller);
    return caller;
}

/* If the number drawn is one of the tandem's own lines and is busy, the next idle one calls. */
static Tn draw_number(const Caller *caller, const Arrival *arrival)
{
    const uint64_t size = number_set_size(arrival->numbers);
    const uint64_t position = key_below(caller_key(caller, DRAW_NUMBER), size);
    Tn number = number_set_at(arrival->numbers, position);
    if (group_id_tgn(arrival->from.group))
        return number;
    Tandem *tandem = network_tandem(caller->network, arrival->from.group);
    for (uint64_t step = 1; step < MIN(size, OTHER_LINES_TRIED); step++) {
        if (tandem_line(tandem, number)->state == PORT_IDLE)
            break;
        number = number_set_at(arrival->numbers, (position + step) % size);
    }
    return number;
}

uint64_t caller_arrive(Network *network, const Arrival *arrival)
{
    Caller *caller = caller_new(network);
    const Habits *habits = arrival->habits;
    AttemptRecord *record = &caller->record;
    network->callers_present++;
    caller->key = arrival->key;
    caller->habits = habits;
    network->callers_arrived++;
    record->caller = network->callers_arrived;
    record->redials = 0;
    record->script = arrival->script;
    record->traffic = arrival->traffic;
    record->was_answered = false;
    caller->transfer_is_counted = false;
    caller->origin = arrival->from;
    record->first_dialled = network->clock->now;
    record->number = arrival->number;
    if (!record->number && arrival->numbers)
        record->number = draw_number(caller, arrival);
    caller->talk = arrival->talk;
    if (caller->talk < 0)
        caller->talk = distribution_draw(&habits->talk, caller_key(caller, DRAW_TALK));
    caller->ani = arrival->ani;
    caller->callback = arrival->callback;
    if (caller_chance(caller, DRAW_MULTIPARTY, habits->multiparty))
        caller->ani = SEND_MULTIPARTY;
    dial(caller);
    return record->caller;
}

Caller *caller_behind(Port *calling)
{
    if (G_UNLIKELY(calling && calling->is_link))
        calling = link_trace_back(calling);
    return calling ? access_of(calling)->caller : NULL;
}

Caller *caller_on(const Port *port)
{
    return caller_behind(tandem_parties(port).caller);
}

void caller_hear(Caller *caller, Tone tone)
{
    /* Most refusals come as a Step, which says why. Reorder for wrong digits has none. */
    if (caller->state == CALLER_AWAITING_ANSWER && tone == TONE_REORDER)
        caller_refused(caller, OUTCOME_BLOCKED_AT_TANDEM);
}

static Outcome outcome_of_refusal(Cause cause)
{
    if (cause == CAUSE_CHOKE)
        return OUTCOME_CHOKED;
    if (cause == CAUSE_TEST_LINE || cause == CAUSE_SCREENED)
        return OUTCOME_OTHER;
    return OUTCOME_BLOCKED_AT_TANDEM;
}

/* A transfer is blocked if it lacked a trunk or a circuit, or its PSAP was closed. */
static TransferOutcome outcome_of_refused_transfer(const Caller *caller, Destination at,
                                                   Cause cause)
{
    switch (cause) {
    case CAUSE_ALL_BUSY:
    case CAUSE_NIGHT_SERVICE:
    case CAUSE_TOO_MANY_FORWARDS:
    case CAUSE_NO_TRANSMITTER:
    case CAUSE_NO_WINK:
    case CAUSE_LINE_BUSY:
    case CAUSE_LINK_BUSY:
        return TRANSFER_BLOCKED;
    case CAUSE_LOOP_BACK:
        /* If it came back by way of an alternate, its own PSAP could not take it. */
        if (at.dn != caller->record.transfer.meant_for.dn)
            return TRANSFER_BLOCKED;
        return TRANSFER_OTHER;
    default:
        return TRANSFER_OTHER;
    }
}

void caller_step(Caller *caller, const Office *office, const Step *step)
{
    const Destination at = {office->tandem_index, step->number};
    AttemptRecord *record = &caller->record;
    if (caller->state != CALLER_AWAITING_ANSWER) {
        if (step->kind == STEP_SEIZED)
            record->transferred_to = at;
        else if (step->kind == STEP_REFUSED)
            caller_end_transfer(caller, outcome_of_refused_transfer(caller, at, step->cause));
    } else if (step->kind == STEP_SELECTED) {
        record->esn = step->selection->esn;
        record->level = step->selection->level;
    } else {
        record->destination = at;
        if (step->kind == STEP_REFUSED) {
            caller_refused(caller, outcome_of_refusal(step->cause));
            lost_call_explain(caller, step->cause);
        }
    }
}

void caller_answered(Caller *caller)
{
    caller->record.outcome = OUTCOME_ANSWERED;
    caller->record.answered = caller->network->clock->now;
    wait_for(caller, CALLER_TALKING, caller->talk);
}

void caller_await_transfer(Caller *caller, Destination meant_for, Destination tried)
{
    const Msec now = caller->network->clock->now;
    if (caller->talk != NEVER)
        caller->talk -= now - caller->record.answered;
    /* The outcome stays "other" if the call is cut off, or the run ends. */
    caller->record.transfer = (TransferRecord){
        .asked = now, .outcome = TRANSFER_OTHER, .meant_for = meant_for, .tried = tried};
    const Key key = caller_transfer_key(caller, DRAW_TRANSFER_PATIENCE);
    wait_for(caller, CALLER_AWAITING_TRANSFER, distribution_draw(&caller->habits->patience, key));
}

void caller_end_transfer(Caller *caller, TransferOutcome outcome)
{
    if (caller->state != CALLER_AWAITING_TRANSFER)
        return;
    if (outcome != TRANSFER_ANSWERED)
        lost_call_explain_transfer(caller);
    caller->record.transfer.outcome = outcome;
    caller->record.transfer.ended = caller->network->clock->now;
    wait_for(caller, CALLER_TALKING, caller->talk);
}

void caller_leave_in_progress(Caller *caller)
{
    if (caller->state == CALLER_FREE)
        return;
    if (caller->state == CALLER_AWAITING_ANSWER)
        caller->record.outcome = OUTCOME_IN_PROGRESS;
    if (caller->access)
        attendant_caller_leaving(caller->access->port);
    caller->record.last = true;
    if (caller->state != CALLER_AWAITING_REDIAL)
        publish(caller);
    depart(caller);
}
