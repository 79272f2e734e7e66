/* Agrees on a call's audio, by offer and answer (RFC 3264), and decides where it may be sent. */
#include <sofia-sip/msg_header.h>
#include <string.h>

#include "base/error.h"
#include "tools/live/sip/stack.h"

/* A copy of the message's SDP, or NULL if it has none. */
static char *find_sdp(const sip_t *sip)
{
    const sip_payload_t *body = sip->sip_payload;
    const sip_content_type_t *type = sip->sip_content_type;
    if (!body || body->pl_len == 0)
        return NULL;
    if (!type || !type->c_type || g_ascii_strcasecmp(type->c_type, SDP_TYPE) == 0)
        return g_strndup(body->pl_data, body->pl_len);
    const char *boundary = msg_params_find(type->c_params, "boundary");
    if (!boundary)
        return NULL;
    g_autofree char *unquoted = g_strstrip(g_strdelimit(g_strdup(boundary), "\"", ' '));
    return sdp_in_multipart(body->pl_data, body->pl_len, unquoted);
}

BodyKind session_read(Dialog *dialog, const sip_t *sip, GError **error)
{
    if (!sip->sip_payload || sip->sip_payload->pl_len == 0)
        return BODY_NONE;
    g_autofree char *text = find_sdp(sip);
    Sdp sdp;
    if (!text) {
        fail_input(error, "the body has no SDP");
        return BODY_UNUSABLE;
    }
    if (!sdp_read(text, strlen(text), &sdp, error))
        return BODY_UNUSABLE;
    dialog->far = sdp;
    return BODY_SDP;
}

void session_connect(Dialog *dialog)
{
    if (!dialog->stream)
        return; /* the holder has ended the call */
    const Sdp *far = &dialog->far;
    const Host *host = &dialog->peer.at.host;
    const bool asks_for_other = far->names_host && host_is_one_machine(&far->audio.host) &&
                                !host_equal(&far->audio.host, host);
    if (asks_for_other && far->audio.host.is_ipv6 == host->is_ipv6 &&
        host_list_has(dialog->agent->settings.audio_hosts, &far->audio.host)) {
        host = &far->audio.host;
    } else if (asks_for_other && !dialog->audio_is_noted) {
        dialog->audio_is_noted = true;
        agent_note(dialog->agent,
                   "the telephone at %s asks for its audio at %s, which --allow-audio does not "
                   "list; it goes to the telephone's own address",
                   host_label(host).text, host_label(&far->audio.host).text);
    }
    stream_connect(dialog->stream, host, far);
}

void session_take_answer(Dialog *dialog, const sip_t *sip)
{
    g_autoptr(GError) error = NULL;
    const BodyKind body = session_read(dialog, sip, &error);
    if (body == BODY_UNUSABLE || (body == BODY_NONE && !dialog->has_early_answer)) {
        g_autofree char *ending =
            g_strdup_printf("has no usable audio: %s", error ? error->message : "it sent no SDP");
        dialog_clear(dialog, ending);
        return;
    }
    session_connect(dialog);
}

void session_respond(Dialog *dialog, nta_incoming_t *request, SipStatus status, bool with_sdp)
{
    g_autofree char *contact = agent_contact(dialog->agent, &dialog->peer);
    g_autofree char *sdp = NULL;
    if (with_sdp && dialog->has_offer) {
        sdp = sdp_write_answer(&dialog->origin, &dialog->far);
        session_connect(dialog);
    } else if (with_sdp && dialog->far.stream_count > 0) {
        /* A later offer must keep the streams that the call has had (RFC 3264 8). */
        Sdp resumed = dialog->far;
        resumed.sends = true;
        resumed.listens = true;
        sdp = sdp_write_answer(&dialog->origin, &resumed);
    } else if (with_sdp) {
        sdp = sdp_write_offer(&dialog->origin);
    }
    nta_incoming_treply(request, (int)status, NULL, SIPTAG_CONTACT_STR(contact),
                        SIPTAG_ALLOW_STR(SIP_METHODS),
                        TAG_IF(sdp, SIPTAG_CONTENT_TYPE_STR(SDP_TYPE)),
                        TAG_IF(sdp, SIPTAG_PAYLOAD_STR(sdp)), TAG_END());
}

void session_renew(Dialog *dialog, nta_incoming_t *request, const sip_t *sip)
{
    const bool is_invite = sip->sip_request->rq_method == sip_method_invite;
    /* Only one exchange may be open at a time (RFC 3261 14.2). */
    if (dialog->phase != DIALOG_ANSWERED || (dialog->awaits_ack && !dialog->has_offer)) {
        agent_respond(request, SIP_REQUEST_PENDING, NULL);
        return;
    }
    g_autoptr(GError) error = NULL;
    const BodyKind body = session_read(dialog, sip, &error);
    if (body == BODY_UNUSABLE) {
        agent_respond(request, SIP_UNACCEPTABLE_AUDIO, error->message);
        return;
    }
    /* This changes the URI that our requests name, but not where they are sent. */
    if (sip->sip_contact)
        nta_leg_server_route(dialog->leg, NULL, sip->sip_contact);
    const bool with_sdp = is_invite || body == BODY_SDP;
    if (with_sdp) {
        dialog->has_offer = body == BODY_SDP;
        dialog->origin.version++;
    }
    session_respond(dialog, request, SIP_OK, with_sdp);
    if (is_invite) {
        incoming_hold_invite(dialog, request);
        dialog->awaits_ack = true;
    } else {
        nta_incoming_destroy(request);
    }
}
