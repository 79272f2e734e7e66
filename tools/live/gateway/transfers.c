/* Gives a position's keys and REFERs to its dialler, and tells the telephone how a REFER has gone.
 */
#include "tools/live/gateway/parts.h"

static void say(const Desk *desk, const char *what)
{
    gateway_say(desk->gateway, "%s: the position %s", simulation_port_label(desk->trunk).text,
                what);
}

static void on_news(Dialler *dialler, const char *text)
{
    say(CONTAINER_OF(dialler, Desk, dialler), text);
}

void transfers_start(Desk *desk)
{
    dialler_init(&desk->dialler, desk->trunk, &desk->gateway->console->simulation->clock, on_news);
}

static void take_keys(Desk *desk)
{
    Dialog *dialog = desk->dialog;
    for (char key = dialog_take_key(dialog); key != KEY_NONE; key = dialog_take_key(dialog)) {
        if (!dialler_press(&desk->dialler, key))
            mixer_pass_key(desk->gateway->mixer, desk->trunk, key);
    }
}

static void take_referral(Desk *desk, const Referral *referral)
{
    Digits keys = {0};
    const char *refusal = NULL;
    SipStatus status = SIP_FORBIDDEN;
    if (!referral_to_keys(desk->gateway, desk->trunk, referral, &keys)) {
        refusal = "that is no code, number or PSAP that it can reach";
        status = SIP_NOT_FOUND;
    } else if (dialler_is_overruled(&desk->dialler)) {
        refusal = "the PSAP that added it is still on the call";
    }
    g_autoptr(GString) what = g_string_new(NULL);
    g_string_printf(what, "asks for a transfer to '%s'", referral->user.text);
    if (refusal) {
        g_string_append_printf(what, ", but %s", refusal);
        dialog_refuse_referral(desk->dialog, status, refusal);
    } else {
        g_string_append_printf(what, ", which is dialled as %.*s", keys.length, keys.symbol);
        dialog_accept_referral(desk->dialog);
        dialler_transfer(&desk->dialler, &keys);
        desk->referred = desk->dialler.requests;
    }
    say(desk, what->str);
}

/* How the transfer that has been dialled stands. SIP_TRYING means that it has not ended. */
static SipStatus transfer_status(const Port *trunk)
{
    const Port *added = tandem_parties(trunk).added;
    if (added && added->state == PORT_CONNECTED)
        return SIP_OK;
    const Tone tone = mixer_tone_heard(trunk);
    if (added && (tone == TONE_NONE || tone == TONE_RINGING))
        return SIP_TRYING;
    if (tone == TONE_BUSY)
        return SIP_BUSY;
    if (tone == TONE_HIGH)
        return SIP_FORBIDDEN;
    if (tone == TONE_REORDER || tone == TONE_NONE)
        return SIP_CONGESTED;
    return SIP_UNAVAILABLE;
}

static void report_transfer(Desk *desk)
{
    SipStatus status = SIP_TRYING;
    const bool is_overtaken = desk->dialler.requests != desk->referred;
    if (is_overtaken)
        status = SIP_CANCELLED; /* by the position's own keys */
    else if (!dialler_is_busy(&desk->dialler))
        status = transfer_status(desk->trunk);
    if (status == SIP_TRYING)
        return;
    desk->referred = 0;
    /* On success a telephone hangs up by itself. All three may stay and talk, though. */
    if (status == SIP_OK && !tandem_can_hand_over(desk->trunk)) {
        say(desk, "must stay on, or the tandem will end the call (ctdd is false)");
        dialog_report_transfer(desk->dialog, SIP_FORBIDDEN);
        return;
    }
    dialog_report_transfer(desk->dialog, status);
    if (status != SIP_OK && !is_overtaken)
        dialler_cancel(&desk->dialler);
}

void transfers_update(Desk *desk)
{
    take_keys(desk);
    const Referral *referral = dialog_referral(desk->dialog);
    if (referral)
        take_referral(desk, referral);
    if (desk->referred)
        report_transfer(desk);
}
