/* The telephones of --position, and the calls that ring at their PSAPs.
 *
 * The tandem knows nothing of positions. A call that finds none free waits on its trunk, and its
 * caller hears ringing. So a telephone that will not take a call is only rested for a while, and
 * the call goes to the next one that is free, or waits. */
#include "tools/live/gateway/parts.h"

/* All are assumed. */
enum {
    REPLY_PATIENCE = 4000, /* by UDP the INVITE has then been sent four times */
    RING_PATIENCE = 30000,
    REST_AFTER_FAILURE = 5000,
    REST_AFTER_CALL = 300, /* a telephone may seem busy until it has dealt with the BYE */
};

struct Telephone {
    const Position *position;
    bool is_in_use;
    Msec rests_until;
    char *failure; /* the latest that the console was told of, or NULL if it has since answered */
};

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
    *desk = (Desk){
        .gateway = gateway, .trunk = trunk, .psap = psap, .call = attempt ? attempt->serial : 0};
    transfers_start(desk);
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

static void talk(Gateway *gateway, Desk *desk)
{
    /* What a telephone has asked for counts, even if it has hung up since. */
    transfers_update(desk);
    if (dialog_phase(desk->dialog) == DIALOG_OVER) {
        say_of_telephone(gateway, desk, dialog_ending(desk->dialog));
        let_telephone_go(gateway, desk, REST_AFTER_CALL);
    }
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
