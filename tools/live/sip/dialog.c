/* What calls in both directions share: their life, and the requests within them. */
#include <string.h>

#include "tools/live/sip/stack.h"

enum { LONGEST_TRANSACTION = 64 * NTA_SIP_T1 + 1000 }; /* RFC 3261 17.1.1.2, with a margin */

Dialog *dialog_new(SipAgent *agent, const Peer *peer, GError **error)
{
    Stream *stream = stream_new(&agent->ports, error);
    if (!stream)
        return NULL;
    Dialog *dialog = g_new(Dialog, 1);
    *dialog = (Dialog){.agent = agent,
                       .peer = *peer,
                       .stream = stream,
                       .origin = {stream_endpoint(stream), g_random_int() / 2, 1},
                       .last_heard = pacer_elapsed_time(),
                       .probe_sent = pacer_elapsed_time()};
    g_hash_table_add(agent->dialogs, dialog);
    return dialog;
}

static void let_go_of_stack(Dialog *dialog)
{
    if (dialog->invite_in && nta_incoming_status(dialog->invite_in) < SIP_OK)
        agent_respond(g_steal_pointer(&dialog->invite_in), SIP_CANCELLED, NULL);
    if (dialog->refer)
        agent_respond(g_steal_pointer(&dialog->refer), SIP_ACCEPTED, NULL);
    g_clear_pointer(&dialog->invite_in, nta_incoming_destroy);
    g_clear_pointer(&dialog->invite_out, nta_outgoing_destroy);
    g_clear_pointer(&dialog->probe, nta_outgoing_destroy);
    g_clear_pointer(&dialog->leg, nta_leg_destroy);
}

void dialog_free(Dialog *dialog)
{
    if (dialog->leg && dialog->phase == DIALOG_ANSWERED)
        dialog_send(dialog, sip_method_bye, NULL, NULL);
    let_go_of_stack(dialog);
    g_clear_pointer(&dialog->bye, nta_outgoing_destroy);
    g_hash_table_remove(dialog->agent->dialogs, dialog);
    g_clear_handle_id(&dialog->reaper, g_source_remove);
    g_clear_pointer(&dialog->stream, stream_free);
    g_strfreev(dialog->identities);
    g_free(dialog->ending);
    g_free(dialog);
}

static gboolean reap(gpointer data)
{
    Dialog *dialog = data;
    dialog->reaper = 0;
    dialog_free(dialog);
    return G_SOURCE_REMOVE;
}

/* Even a dialog that is finished is freed from the main loop, since its callback may be running. */
static void reap_after(Dialog *dialog, guint delay)
{
    g_clear_handle_id(&dialog->reaper, g_source_remove);
    dialog->reaper = g_timeout_add(delay, reap, dialog);
}

static void reap_if_finished(Dialog *dialog)
{
    if (dialog->reaper && !dialog->bye)
        reap_after(dialog, 0);
}

void dialog_close(Dialog *dialog, const char *ending)
{
    /* The text may lie in a message that is about to be freed. */
    if (!dialog->ending)
        dialog->ending = g_strdup(ending);
    dialog->phase = DIALOG_OVER;
    let_go_of_stack(dialog);
    reap_if_finished(dialog);
}

nta_outgoing_t *dialog_send(Dialog *dialog, sip_method_t method, nta_response_f *callback,
                            const tagi_t *tags)
{
    g_autofree char *route = peer_uri(&dialog->peer, NULL);
    return nta_outgoing_tcreate(dialog->leg, callback, dialog, URL_STRING_MAKE(route), method, NULL,
                                NULL, TAG_NEXT(tags));
}

static int on_bye_response(Dialog *dialog, nta_outgoing_t *bye, const sip_t *sip)
{
    (void)sip;
    if (nta_outgoing_status(bye) >= SIP_OK) {
        g_clear_pointer(&dialog->bye, nta_outgoing_destroy);
        reap_if_finished(dialog);
    }
    return 0;
}

void dialog_clear(Dialog *dialog, const char *ending)
{
    dialog->bye = dialog_send(dialog, sip_method_bye, on_bye_response, NULL);
    dialog_close(dialog, ending);
}

void dialog_end(Dialog *dialog, SipStatus refusal, const char *reason)
{
    if (dialog->is_incoming)
        dialog->agent->callers--;
    g_clear_pointer(&dialog->stream, stream_free);
    reap_after(dialog, LONGEST_TRANSACTION);
    if (dialog->phase == DIALOG_OVER) {
        reap_if_finished(dialog);
    } else if (dialog->phase == DIALOG_ANSWERED) {
        /* A BYE may not overtake the answer (RFC 3261 15), so it waits for the ACK. */
        if (!dialog->awaits_ack)
            dialog_clear(dialog, NULL);
    } else if (dialog->is_incoming) {
        agent_respond(g_steal_pointer(&dialog->invite_in), refusal, reason);
        dialog_close(dialog, NULL);
    } else {
        nta_outgoing_cancel(dialog->invite_out);
    }
}

void dialog_hang_up(Dialog *dialog)
{
    dialog_end(dialog, SIP_CONGESTED, NULL);
}

DialogPhase dialog_phase(const Dialog *dialog)
{
    return dialog->phase;
}

const char *dialog_ending(const Dialog *dialog)
{
    return dialog->ending;
}

const Peer *dialog_peer(const Dialog *dialog)
{
    return &dialog->peer;
}

Stream *dialog_stream(const Dialog *dialog)
{
    return dialog->stream;
}

char dialog_take_key(Dialog *dialog)
{
    return keys_take_first(&dialog->keys);
}

/* The key in the body of an INFO, which is how some equipment sends keys and flashes. */
static char key_in_info(const char *type, const char *body)
{
    if (g_ascii_strcasecmp(type, "application/broadsoft") == 0)
        return strstr(body, "flashhook") ? KEY_FLASH : KEY_NONE;
    if (g_ascii_strcasecmp(type, "application/dtmf-relay") != 0)
        return KEY_NONE;
    g_autoptr(GRegex) regex =
        g_regex_new("Signal *= *([0-9]{1,2}|[*#])\\s*$",
                    G_REGEX_CASELESS | G_REGEX_RAW | G_REGEX_MULTILINE, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(regex, body, 0, &match))
        return KEY_NONE;
    g_autofree char *signal = g_match_info_fetch(match, 1);
    if (!g_ascii_isdigit(signal[0]))
        return signal[0];
    return key_of_event((unsigned)g_ascii_strtoull(signal, NULL, 10));
}

static SipStatus take_info(Dialog *dialog, const sip_t *sip)
{
    if (!sip->sip_payload || !sip->sip_content_type || !sip->sip_content_type->c_type)
        return SIP_OK;
    g_autofree char *body = g_strndup(sip->sip_payload->pl_data, sip->sip_payload->pl_len);
    const char key = key_in_info(sip->sip_content_type->c_type, body);
    if (key == KEY_NONE)
        return SIP_UNSUPPORTED_BODY;
    digits_add(&dialog->keys, key);
    return SIP_OK;
}

static void take_request(Dialog *dialog, nta_incoming_t *request, const sip_t *sip)
{
    switch (sip->sip_request->rq_method) {
    case sip_method_bye:
        agent_respond(request, SIP_OK, NULL);
        dialog_close(dialog, "hung up");
        break;
    case sip_method_invite:
    case sip_method_update:
        session_renew(dialog, request, sip);
        break;
    case sip_method_refer:
        refer_receive(dialog, request, sip);
        break;
    case sip_method_info:
        agent_respond(request, take_info(dialog, sip), NULL);
        break;
    case sip_method_options:
        agent_respond(request, SIP_OK, NULL);
        break;
    case sip_method_cancel: /* the stack has found no request that it could be for */
        agent_respond(request, SIP_NO_SUCH_CALL, NULL);
        break;
    default:
        agent_respond(request, SIP_METHOD_NOT_ALLOWED, NULL);
        break;
    }
}

int dialog_on_request(void *context, nta_leg_t *leg, nta_incoming_t *request, const sip_t *sip)
{
    (void)leg;
    Dialog *dialog = context;
    const Endpoint sender = agent_sender_of(request);
    if (sip->sip_request->rq_method == sip_method_ack) {
        nta_incoming_destroy(request); /* one that was awaited goes to its INVITE, and not here */
    } else if (!host_equal(&sender.host, &dialog->peer.at.host)) {
        agent_respond(request, SIP_FORBIDDEN, "the call is with another address");
    } else if (!agent_refuse_extensions(request, sip)) {
        dialog->last_heard = pacer_elapsed_time();
        take_request(dialog, request, sip);
    }
    return REQUEST_TAKEN;
}

void dialog_poll(Dialog *dialog)
{
    const Msec now = pacer_elapsed_time();
    if (stream_receive(dialog->stream, now, &dialog->keys))
        dialog->last_heard = now;
    /* Whoever has called a telephone decides how long it may ring. */
    if (dialog->phase == DIALOG_ANSWERED || (dialog->is_incoming && dialog->phase != DIALOG_OVER))
        probe_watch(dialog, now);
}
