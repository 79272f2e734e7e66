/* A call to a telephone, from our INVITE to the ACK of its answer. This is the only place that
 * sends an INVITE. */
#include "base/error.h"
#include "tools/live/sip/stack.h"

#define BOUNDARY "e911sim-part"
#define LOCATION_ID "location@e911sim.invalid"

static void take_answer(Dialog *dialog, nta_outgoing_t *invite, const sip_t *sip)
{
    nta_leg_rtag(dialog->leg, sip->sip_to->a_tag);
    nta_leg_client_route(dialog->leg, sip->sip_record_route, sip->sip_contact);
    /* By the branch, the stack sends the ACK again if the answer comes again. */
    const tagi_t tags[] = {{NTATAG_ACK_BRANCH(nta_outgoing_branch(invite))}, {TAG_END()}};
    nta_outgoing_destroy(dialog_send(dialog, sip_method_ack, NULL, tags));
    dialog->phase = DIALOG_ANSWERED;
    dialog->last_heard = pacer_elapsed_time();
    if (dialog->reaper)
        dialog_clear(dialog, NULL); /* the answer has crossed our CANCEL */
    else
        session_take_answer(dialog, sip);
    dialog->has_early_answer = false;
    g_clear_pointer(&dialog->invite_out, nta_outgoing_destroy);
}

static void take_refusal(Dialog *dialog, int status, const sip_t *sip)
{
    if (!sip || nta_sip_is_internal(sip)) {
        dialog_close(dialog, "cannot be reached");
        return;
    }
    const char *phrase = sip_status_phrase(status);
    g_autofree char *ending =
        g_strchomp(g_strdup_printf("replied %d %s", status, phrase ? phrase : ""));
    dialog_close(dialog, ending);
}

static int on_response(Dialog *dialog, nta_outgoing_t *invite, const sip_t *sip)
{
    const int status = sip ? sip->sip_status->st_status : SIP_TIMED_OUT;
    if (status >= SIP_REDIRECTED) {
        take_refusal(dialog, status, sip);
    } else if (status >= SIP_OK) {
        take_answer(dialog, invite, sip);
    } else {
        dialog->phase = DIALOG_RINGING;
        /* The PSAP's equipment makes the ringing tone, so the audio waits for the answer. */
        if (session_read(dialog, sip, NULL) == BODY_SDP)
            dialog->has_early_answer = true;
    }
    return 0;
}

static char *from_header(const Dialog *dialog, const Invitation *invitation)
{
    const Peer ours = {.at = dialog->agent->settings.at};
    g_autofree char *uri = peer_uri(&ours, invitation->from_user);
    if (invitation->from_name)
        return g_strdup_printf("\"%s\" <%s>", invitation->from_name, uri);
    return g_strdup_printf("<%s>", uri);
}

/* A location goes beside the SDP, in a part that the Geolocation header names (RFC 6442). */
static char *body_with_location(const char *sdp, const char *location)
{
    return g_strdup_printf("--" BOUNDARY "\r\n"
                           "Content-Type: " SDP_TYPE "\r\n\r\n%s\r\n"
                           "--" BOUNDARY "\r\n"
                           "Content-Type: application/pidf+xml\r\n"
                           "Content-ID: <" LOCATION_ID ">\r\n\r\n%s\r\n"
                           "--" BOUNDARY "--\r\n",
                           sdp, location);
}

static nta_outgoing_t *send_invite(Dialog *dialog, const Invitation *invitation)
{
    g_autofree char *contact = agent_contact(dialog->agent, &dialog->peer);
    g_autofree char *sdp = sdp_write_offer(&dialog->origin);
    g_autofree char *multipart = NULL;
    if (invitation->location)
        multipart = body_with_location(sdp, invitation->location);
    const tagi_t tags[] = {
        {SIPTAG_CONTACT_STR(contact)},
        {SIPTAG_ALLOW_STR(SIP_METHODS)},
        {SIPTAG_USER_AGENT_STR("e911sim/" E911SIM_VERSION " (a simulated call)")},
        {TAG_IF(invitation->headers, SIPTAG_HEADER_STR(invitation->headers))},
        {TAG_IF(multipart, SIPTAG_HEADER_STR("Geolocation: <cid:" LOCATION_ID ">\r\n"
                                             "Geolocation-Routing: no\r\n"))},
        {SIPTAG_CONTENT_TYPE_STR(multipart ? "multipart/mixed;boundary=" BOUNDARY : SDP_TYPE)},
        {SIPTAG_PAYLOAD_STR(multipart ? multipart : sdp)},
        {TAG_END()},
    };
    return dialog_send(dialog, sip_method_invite, on_response, tags);
}

Dialog *dialog_call(SipAgent *agent, const Target *target, const Invitation *invitation,
                    GError **error)
{
    Dialog *dialog = dialog_new(agent, &target->peer, error);
    if (!dialog)
        return NULL;
    g_autofree char *uri = peer_uri(&target->peer, target->user.text);
    g_autofree char *to = g_strdup_printf("<%s>", uri);
    g_autofree char *from = from_header(dialog, invitation);
    g_autofree char *call_id = g_uuid_string_random();
    dialog->leg =
        nta_leg_tcreate(agent->nta, dialog_on_request, dialog, SIPTAG_CALL_ID_STR(call_id),
                        SIPTAG_FROM_STR(from), SIPTAG_TO_STR(to), TAG_END());
    if (dialog->leg && nta_leg_tag(dialog->leg, NULL))
        dialog->invite_out = send_invite(dialog, invitation);
    if (!dialog->invite_out) {
        fail_system(error, "the SIP stack could not make the INVITE");
        dialog_free(dialog);
        return NULL;
    }
    return dialog;
}
