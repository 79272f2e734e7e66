/* Central office transfer on a three-port conference circuit (AT&T 3.82-3.89). */
#include "tandem/call.h"

enum { EXTENSION_LENGTH = 1 + EXTENSION_DIGITS };

static const OutgoingSpec *services_of(const Call *call)
{
    return &call->called->group->spec->out;
}

void transfer_cancel(Call *call)
{
    if (!call->caller) {
        call_end(call); /* AT&T 3.92: no one is left to talk to */
        return;
    }
    call_drop(call, &call->added);
    call_set_conference(call, false);
    call_set_tone(call, TONE_NONE);
    call_enter(call, CALL_TALKING);
    port_drop_circuit(call->called);
}

void transfer_begin_dialling(Call *call)
{
    Port *psap = call->called;
    psap->digits.length = 0;
    call_enter(call, CALL_AWAITING_CODE);
    call_set_timer(call, port_digit_time(psap));
    port_set_tone(psap, TONE_DIAL);
}

/* AT&T 3.85 */
static void request_transfer(Call *call)
{
    Tandem *tandem = call->tandem;
    /* If this PSAP got the call by an earlier transfer, the office may have retained that
     * transfer's trunk and conference circuit. This flash frees them (AT&T 3.21). */
    call_drop(call, &call->retained);
    call_set_conference(call, false);
    if (!services_of(call)->transfer)
        return;
    if (!pool_bid(&tandem->owner.pools[POOL_CONFERENCE]))
        return;
    call_set_conference(call, true);
    call_enter(call, CALL_AWAITING_RECEIVER);
    if (port_queue_for_circuit(call->called, POOL_DTMF_RECEIVERS))
        transfer_begin_dialling(call);
    else
        call_set_timer(call, tandem->owner.timers[TIMER_DTMF_RECEIVER]);
}

void transfer_flash(Call *call)
{
    if (call->state == CALL_TALKING)
        request_transfer(call);
    else
        transfer_cancel(call); /* AT&T 3.88, 3.90(a), 3.91(b) */
}

void transfer_end_in_tone(Call *call, Cause cause, Tone tone)
{
    if (!call->caller) {
        call_end(call);
        return;
    }
    /* A test line or an announcement is what was asked for, so it plays until a flash. */
    if (cause == CAUSE_TEST_LINE && tone != TONE_BUSY) {
        call_enter(call, CALL_HEARING_LINE);
    } else {
        call_enter(call, CALL_AWAITING_CANCEL);
        call_set_timer(call, call->tandem->owner.timers[TIMER_FAILED_TRANSFER]);
    }
    call_set_tone(call, tone);
}

static bool holds_regular_dn(const Call *call, uint64_t code)
{
    return code >= FIRST_SPEED_CALL &&
           (services_of(call)->regular_dns & BIT(code - FIRST_SPEED_CALL));
}

static void take_code(Call *call, const Digits *digits)
{
    uint64_t code = 0;
    Tn dn = 0;
    /* The ESN is always the caller's own, however often the call has moved (AT&T 3.83(a)). */
    if (digits_value(digits, 1, 2, &code))
        dn = office_transfer_code(call->tandem->office, call->called->group->spec, call->esn,
                                  (unsigned)code);
    if (!dn)
        termination_refuse(call, CAUSE_EMPTY_CODE, TONE_HIGH);
    else if (!office_allows_code(call->tandem->office, services_of(call), (unsigned)code))
        termination_refuse(call, CAUSE_NOT_SUBSCRIBED, TONE_HIGH);
    else
        termination_begin(call, dn, holds_regular_dn(call, code));
}

/* An extension reaches a PSAP even if its DN is nondialable (AT&T 3.41). */
static void take_extension(Call *call, const Digits *digits)
{
    Tn dn = 0;
    if (office_match_extension(call->tandem->office, digits->symbol + 1, EXTENSION_DIGITS, &dn) !=
        1)
        termination_refuse(call, CAUSE_EMPTY_CODE, TONE_HIGH);
    else if (!(services_of(call)->transfer & TRANSFER_MANUAL))
        termination_refuse(call, CAUSE_NOT_SUBSCRIBED, TONE_HIGH);
    else
        termination_begin(call, dn, false);
}

/* Whether digits that begin with * may yet become a code, or some PSAP's extension. */
static bool needs_more_digits(const Call *call, const Digits *digits)
{
    if (digits->length < TRANSFER_CODE_LENGTH)
        return true;
    Tn dn = 0;
    return digits->length < EXTENSION_LENGTH &&
           office_match_extension(call->tandem->office, digits->symbol + 1, digits->length - 1U,
                                  &dn) > 0;
}

static void take_number(Call *call, Dialling dialling, Tn number)
{
    if (!(services_of(call)->transfer & TRANSFER_MANUAL))
        termination_refuse(call, CAUSE_NOT_SUBSCRIBED, TONE_HIGH);
    else if (dialling != DIALLED_NUMBER)
        termination_refuse(call, CAUSE_MISDIALLED, TONE_REORDER);
    else
        termination_begin(call, tn_complete(number, call->tandem->office->translators->home_npa),
                          true);
}

void transfer_digit(Call *call)
{
    Port *psap = call->called;
    const Digits *digits = &psap->digits;
    const bool code = digits->symbol[0] == '*';
    Tn number = 0;
    Dialling dialling = DIALLED_INVALID;
    if (!code)
        dialling = digits_analyse(digits, 0, &number);
    else if (needs_more_digits(call, digits))
        dialling = DIALLED_INCOMPLETE;
    port_set_tone(psap, TONE_NONE);
    if (dialling == DIALLED_INCOMPLETE) {
        call_set_timer(call, port_digit_time(psap));
        return;
    }
    port_drop_circuit(psap);
    call->leg.dn = 0;
    if (code && digits->length == EXTENSION_LENGTH)
        take_extension(call, digits);
    else if (code)
        take_code(call, digits);
    else
        take_number(call, dialling, number);
}
