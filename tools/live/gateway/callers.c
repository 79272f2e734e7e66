/* The telephones that dial 911. Each is a caller at the end office that serves its number. */
#include "tools/live/gateway/parts.h"
#include "tools/trainer/origins.h"

typedef struct {
    Dialog *dialog;
    uint64_t serial; /* in the network; 0 until the call has been placed */
    Port *port;      /* the trunk or line that it took, or NULL */
} SipCaller;

/* A real person decides when to hang up, and whether to try again. */
void callers_start(Gateway *gateway)
{
    gateway->call.habits = habits_default();
    gateway->call.habits.talk = distribution_fixed(NEVER);
}

void callers_add(Gateway *gateway, Dialog *dialog)
{
    SipCaller *caller = g_new0(SipCaller, 1);
    caller->dialog = dialog;
    g_queue_push_tail(&gateway->callers, caller);
}

/* The first identity that is a number of the North American plan, other than `except`; or 0. */
static Tn number_of(const Dialog *dialog, Npa home, Tn except)
{
    for (Words user = dialog_identities(dialog); *user; user++) {
        /* After a + comes a country's code, so +2055550100 is in Egypt. */
        const bool is_international = **user == '+';
        if (is_international && (*user)[1] != '1')
            continue;
        Tn number = 0;
        if (tn_parse(*user, is_international ? 0 : home, &number, NULL) && number != except)
            return number;
    }
    return 0;
}

/* Fills in the call. Returns why the end office cannot send the caller's number, or NULL. */
static const char *identify(const Gateway *gateway, const Dialog *dialog, ScriptedCall *call)
{
    const Console *console = gateway->console;
    const Npa home = topology_office(&console->live, 0)->translators->home_npa;
    call->number = number_of(dialog, home, 0);
    const Tn second_number = number_of(dialog, home, call->number);
    call->callback = second_number ? second_number : call->number;
    call->ani = SEND_NUMBER;
    if (call->number &&
        origins_of_number(console->scenario, &console->live, call->number, &call->from))
        return NULL;
    call->ani = SEND_FAILURE;
    call->from = gateway->settings.unidentified;
    if (call->number)
        return "no incoming group serves its area code";
    return "it gave no telephone number";
}

static void announce(Gateway *gateway, const SipCaller *caller, const char *failure)
{
    const ScriptedCall *call = &gateway->call;
    const Label host = host_label(&dialog_peer(caller->dialog)->at.host);
    g_autofree char *origin = origins_describe(&gateway->console->live, call->from);
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "%s at %s dials 911 %s",
                    call->number ? tn_label(call->number).text : "a telephone", host.text, origin);
    if (failure)
        g_string_append_printf(text, ", as an ANI failure, because %s", failure);
    gateway_say(gateway, "call %" G_GUINT64_FORMAT ": %s", caller->serial, text->str);
}

/* Returns false if there is no way in. */
static bool place_call(Gateway *gateway, SipCaller *caller)
{
    Console *console = gateway->console;
    const char *failure = identify(gateway, caller->dialog, &gateway->call);
    /* One of the tandem's own lines always has a number, and a recent change can remove a group. */
    const GroupId group = gateway->call.from.group;
    if (failure && (!group_id_tgn(group) || !topology_group(&console->live, group))) {
        gateway_say(gateway, "refused a call, because %s and no end office can take it", failure);
        return false;
    }
    caller->serial = console_follow_next_caller(console, NULL);
    announce(gateway, caller, failure);
    network_place_call(console->network, &gateway->call);
    gateway_settle(gateway);
    caller->port = network_port_of(console->network, caller->serial);
    if (caller->port)
        mixer_join(gateway->mixer, caller->port, dialog_stream(caller->dialog));
    return true;
}

/* Lets go of both sides of the call. */
static void end_call(Gateway *gateway, const SipCaller *caller, SipStatus refusal,
                     const char *reason)
{
    mixer_part(gateway->mixer, caller->port, dialog_stream(caller->dialog));
    dialog_end(caller->dialog, refusal, reason);
    if (caller->serial && network_hang_up(gateway->console->network, caller->serial))
        gateway_settle(gateway);
}

/* Tells the telephone what its caller would hear. */
static void refuse(Gateway *gateway, const SipCaller *caller, const AttemptRecord *record)
{
    const Port *port = network_port_of(gateway->console->network, caller->serial);
    Tone tone = TONE_REORDER; /* the end office's own, if it has no trunk that works */
    if (port)
        tone = mixer_tone_heard(port);
    else if (record->outcome == OUTCOME_OTHER && record->outage == OUTAGE_NONE)
        tone = TONE_BUSY; /* the tandem's own line with that number is in use */
    const char *reason = outcome_names[record->outcome];
    if (tone == TONE_BUSY)
        end_call(gateway, caller, SIP_BUSY, reason);
    else if (tone == TONE_REORDER || tone == TONE_NONE)
        end_call(gateway, caller, SIP_CONGESTED, reason);
    else
        end_call(gateway, caller, SIP_UNAVAILABLE, "the call reached a recording or a test line");
}

/* Returns false once the call has ended. */
static bool follow_switch(Gateway *gateway, const SipCaller *caller)
{
    const AttemptRecord *record = network_attempt_of(gateway->console->network, caller->serial);
    if (!record) {
        end_call(gateway, caller, SIP_CONGESTED, "the call was cut off");
        return false;
    }
    if (record->outcome == OUTCOME_ANSWERED) {
        dialog_answer(caller->dialog);
    } else if (record->outcome != OUTCOME_ABANDONED) { /* it is that until something happens */
        refuse(gateway, caller, record);
        return false;
    } else if (mixer_tone_heard(caller->port) == TONE_RINGING) {
        dialog_ring(caller->dialog);
    }
    return true;
}

/* Returns false once the call has ended. */
static bool update(Gateway *gateway, SipCaller *caller)
{
    Dialog *dialog = caller->dialog;
    if (!caller->serial && !place_call(gateway, caller)) {
        end_call(gateway, caller, SIP_CONGESTED, "no end office can take the call");
        return false;
    }
    dialog_poll(dialog);
    if (dialog_phase(dialog) == DIALOG_OVER) {
        gateway_say(gateway, "call %" G_GUINT64_FORMAT ": the caller's telephone %s",
                    caller->serial, dialog_ending(dialog));
        end_call(gateway, caller, SIP_CONGESTED, NULL);
        return false;
    }
    if (!follow_switch(gateway, caller))
        return false;
    for (char key = dialog_take_key(dialog); key != KEY_NONE; key = dialog_take_key(dialog))
        mixer_pass_key(gateway->mixer, caller->port, key);
    return true;
}

void callers_update(Gateway *gateway)
{
    for (GList *link = gateway->callers.head, *next = NULL; link; link = next) {
        next = link->next;
        if (!update(gateway, link->data)) {
            g_free(link->data);
            g_queue_delete_link(&gateway->callers, link);
        }
    }
}

void callers_stop(Gateway *gateway)
{
    while (gateway->callers.head) {
        g_autofree SipCaller *caller = g_queue_pop_head(&gateway->callers);
        dialog_end(caller->dialog, SIP_CONGESTED, "the simulator is stopping");
    }
}
