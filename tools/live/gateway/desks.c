/* The telephones of --position, and the calls that ring at their PSAPs.
 *
 * The tandem knows nothing of positions. A call that finds none free waits on its trunk, and its
 * caller hears ringing. So a telephone that will not take a call is only rested for a while, and
 * the call goes to the next one that is free, or waits. */
#include "tools/live/gateway/dialler.h"
#include "tools/live/gateway/parts.h"

/* All are assumed. */
enum {
    REPLY_PATIENCE = 4000, /* by UDP the INVITE has then been sent four times */
    RING_PATIENCE = 30000,
    REST_AFTER_FAILURE = 5000,
    REST_AFTER_CALL = 300, /* a telephone may seem busy until it has dealt with the BYE */
};

typedef struct {
    const Position *position;
    bool is_in_use;
    Msec rests_until;
    char *failure; /* the latest that the console was told of, or NULL if it has since answered */
} Telephone;

/* A call at a PSAP whose positions are telephones. */
typedef struct {
    Port *trunk;
    GroupId psap;
    uint64_t call;
    bool is_answered;
    bool is_superseded;   /* the trunk has another call already */
    Telephone *telephone; /* NULL while it waits for one, and after that has hung up */
    Dialog *dialog;       /* likewise */
    Msec offered;
    Dialler dialler;
    bool is_referred; /* the telephone has yet to be told how the transfer of its REFER ends */
} Desk;

void desks_start(Gateway *gateway)
{
    const GArray *positions = gateway->settings.positions;
    g_autofree unsigned *counts = g_new0(unsigned, topology_id_limit(&gateway->console->live));
    for (guint i = 0; i < positions->len; i++) {
        Telephone *telephone = g_new0(Telephone, 1);
        telephone->position = &g_array_index(positions, Position, i);
        g_queue_push_tail(&gateway->telephones, telephone);
        counts[telephone->position->psap]++;
    }
    for (GroupId psap = 0; psap < topology_id_limit(&gateway->console->live); psap++) {
        if (counts[psap] > 0)
            network_connect_telephones(gateway->console->network, psap, counts[psap]);
    }
}

void desks_add(Gateway *gateway, Port *trunk)
{
    Console *console = gateway->console;
    const GroupId psap = console_psap_of(console, simulation_group_of(trunk));
    if (!network_has_telephones(console->network, psap))
        return;
    for (const GList *link = gateway->desks.head; link; link = link->next) {
        Desk *earlier = link->data;
        if (earlier->trunk == trunk)
            earlier->is_superseded = true;
    }
    const AttemptRecord *attempt = network_attempt_of(console->network, network_caller_on(trunk));
    Desk *desk = g_new(Desk, 1);
    *desk = (Desk){.trunk = trunk, .psap = psap, .call = attempt ? attempt->serial : 0};
    dialler_init(&desk->dialler, trunk, &console->simulation->clock);
    g_queue_push_tail(&gateway->desks, desk);
}

static void say_of_telephone(Gateway *gateway, const Desk *desk, const char *what)
{
    const Target *target = &desk->telephone->position->telephone;
    g_autofree char *uri = peer_uri(&target->peer, target->user.text);
    gateway_say(gateway, "%s: %s %s", simulation_port_label(desk->trunk).text, uri, what);
}

static void let_telephone_go(Gateway *gateway, Desk *desk, Msec rest)
{
    if (desk->dialog) {
        mixer_part(gateway->mixer, desk->trunk, dialog_stream(desk->dialog));
        g_clear_pointer(&desk->dialog, dialog_hang_up);
    }
    if (desk->telephone) {
        desk->telephone->is_in_use = false;
        desk->telephone->rests_until = console_now(gateway->console) + rest;
        desk->telephone = NULL;
    }
}

/* The telephone goes to the back of the list, so that each of the others is tried before it. */
static void rest_telephone(Gateway *gateway, Desk *desk, const char *failure)
{
    Telephone *telephone = desk->telephone;
    if (g_strcmp0(failure, telephone->failure) != 0) {
        g_autofree char *what = g_strdup_printf("%s, so it is not free", failure);
        say_of_telephone(gateway, desk, what);
        g_free(telephone->failure);
        telephone->failure = g_strdup(failure);
    }
    g_queue_remove(&gateway->telephones, telephone);
    g_queue_push_tail(&gateway->telephones, telephone);
    let_telephone_go(gateway, desk, REST_AFTER_FAILURE);
}

static Telephone *find_free_telephone(const Gateway *gateway, GroupId psap)
{
    const Msec now = console_now(gateway->console);
    for (const GList *link = gateway->telephones.head; link; link = link->next) {
        Telephone *telephone = link->data;
        if (telephone->position->psap == psap && !telephone->is_in_use &&
            now >= telephone->rests_until)
            return telephone;
    }
    return NULL;
}

static void offer(Gateway *gateway, Desk *desk)
{
    desk->telephone = find_free_telephone(gateway, desk->psap);
    if (!desk->telephone)
        return;
    desk->telephone->is_in_use = true;
    desk->offered = console_now(gateway->console);
    g_autoptr(GError) error = NULL;
    desk->dialog = invitation_send(gateway, desk->trunk, desk->call,
                                   &desk->telephone->position->telephone, &error);
    if (!desk->dialog) {
        g_autofree char *failure = g_strdup_printf("cannot be called (%s)", error->message);
        rest_telephone(gateway, desk, failure);
    } else if (!desk->telephone->failure) {
        say_of_telephone(gateway, desk, "is called");
    }
}

static void answer(Gateway *gateway, Desk *desk)
{
    g_clear_pointer(&desk->telephone->failure, g_free);
    say_of_telephone(gateway, desk, "answers");
    desk->is_answered = true;
    mixer_join(gateway->mixer, desk->trunk, dialog_stream(desk->dialog));
    desk_answer(desk->trunk);
    gateway_settle(gateway);
}

static void await_answer(Gateway *gateway, Desk *desk)
{
    const Msec waited = console_now(gateway->console) - desk->offered;
    const DialogPhase phase = dialog_phase(desk->dialog);
    if (phase == DIALOG_ANSWERED)
        answer(gateway, desk);
    else if (phase == DIALOG_OVER)
        rest_telephone(gateway, desk, dialog_ending(desk->dialog));
    else if (phase == DIALOG_CALLING && waited >= REPLY_PATIENCE)
        rest_telephone(gateway, desk, "does not reply");
    else if (waited >= RING_PATIENCE)
        rest_telephone(gateway, desk, "rings with no answer");
}

static void take_keys(const Gateway *gateway, Desk *desk)
{
    Dialog *dialog = desk->dialog;
    for (char key = dialog_take_key(dialog); key != KEY_NONE; key = dialog_take_key(dialog)) {
        if (!dialler_press(&desk->dialler, key))
            mixer_pass_key(gateway->mixer, desk->trunk, key);
    }
}

static void take_referral(Gateway *gateway, Desk *desk)
{
    const Referral *referral = dialog_referral(desk->dialog);
    if (!referral)
        return;
    Digits keys = {0};
    if (!referral_to_keys(gateway, desk->trunk, referral, &keys)) {
        g_autofree char *what = g_strdup_printf(
            "asks for a transfer to '%s', which is no code, number or PSAP that it can reach",
            referral->user.text);
        say_of_telephone(gateway, desk, what);
        dialog_refuse_referral(desk->dialog, SIP_NOT_FOUND, "expected a code, number or PSAP");
    } else if (tandem_parties(desk->trunk).called != desk->trunk) {
        dialog_refuse_referral(desk->dialog, SIP_FORBIDDEN,
                               "the PSAP that added you is still on the call");
    } else {
        dialog_accept_referral(desk->dialog);
        dialler_transfer(&desk->dialler, &keys);
        desk->is_referred = true;
    }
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
    if (!desk->is_referred || dialler_is_busy(&desk->dialler))
        return;
    const SipStatus status = transfer_status(desk->trunk);
    if (status == SIP_TRYING)
        return;
    desk->is_referred = false;
    dialog_report_transfer(desk->dialog, status);
    if (status != SIP_OK)
        dialler_cancel(&desk->dialler);
}

static void talk(Gateway *gateway, Desk *desk)
{
    take_keys(gateway, desk);
    if (dialog_phase(desk->dialog) == DIALOG_OVER) {
        say_of_telephone(gateway, desk, dialog_ending(desk->dialog));
        let_telephone_go(gateway, desk, REST_AFTER_CALL);
        return;
    }
    take_referral(gateway, desk);
    report_transfer(desk);
}

/* Returns false once the call has left the PSAP. */
static bool update(Gateway *gateway, Desk *desk)
{
    if (desk->is_superseded)
        return false;
    if (desk->dialog)
        dialog_poll(desk->dialog);
    if (!desk->is_answered) {
        if (!desk_awaits_answer(desk->trunk))
            return false;
        if (desk->dialog)
            await_answer(gateway, desk);
        else
            offer(gateway, desk);
        return true;
    }
    if (!desk_is_talking(desk->trunk))
        return false;
    if (desk->dialog)
        talk(gateway, desk);
    /* A telephone may hang up the moment that it has asked for a transfer. An on-hook before the
     * digits would cut the caller off, so the trunk stays off-hook until they have gone. */
    if (desk->dialog || dialler_is_busy(&desk->dialler))
        return true;
    desk_release(desk->trunk);
    gateway_settle(gateway);
    return false;
}

static void remove_desk(Gateway *gateway, GList *link)
{
    Desk *desk = link->data;
    let_telephone_go(gateway, desk, REST_AFTER_CALL);
    dialler_stop(&desk->dialler);
    g_free(desk);
    g_queue_delete_link(&gateway->desks, link);
}

void desks_update(Gateway *gateway)
{
    for (GList *link = gateway->desks.head, *next = NULL; link; link = next) {
        next = link->next;
        if (!update(gateway, link->data))
            remove_desk(gateway, link);
    }
}

void desks_stop(Gateway *gateway)
{
    while (gateway->desks.head)
        remove_desk(gateway, gateway->desks.head);
    while (gateway->telephones.head) {
        g_autofree Telephone *telephone = g_queue_pop_head(&gateway->telephones);
        g_free(telephone->failure);
    }
}
