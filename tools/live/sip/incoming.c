/* A call from a telephone, from its INVITE to the ACK of our answer. */
#include <string.h>

#include "base/error.h"
#include "tools/live/sip/stack.h"

char *incoming_user_of(const url_t *url)
{
    const char *user = url->url_user ? url->url_user : "";
    char *plain = g_uri_unescape_segment(user, user + strcspn(user, ";"), NULL);
    return plain ? plain : g_strdup("");
}

/* A local number may say which prefix makes it whole, as 5550100;phone-context=+1256 does (RFC 3966
 * 5.1.5). A North American number that has its area code needs none. */
static char *identity_of(const url_t *url)
{
    enum { NATIONAL_DIGITS = 10 };
    g_autofree char *user = incoming_user_of(url);
    g_autofree char *parameters = g_strjoin(";", url->url_user, url->url_params, NULL);
    const char *found = strcasestr(parameters, ";phone-context=+");
    if (!found || *user == '+')
        return g_steal_pointer(&user);
    const char *prefix = strchr(found, '+');
    if (prefix[1] == '1' && strlen(user) >= NATIONAL_DIGITS)
        return g_steal_pointer(&user);
    return g_strdup_printf("%.*s%s", (int)strcspn(prefix, ";"), prefix, user);
}

/* The header is an extension (RFC 3325) that the stack leaves as text. It has the form of Route. */
static GStrv list_identities(const sip_t *sip)
{
    g_autoptr(GPtrArray) users = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    su_home_t home[1] = {SU_HOME_INIT(home)};
    for (const sip_unknown_t *header = sip->sip_unknown; header; header = header->un_next) {
        if (g_ascii_strcasecmp(header->un_name, "P-Asserted-Identity") != 0)
            continue;
        for (const sip_route_t *each = sip_route_make(home, header->un_value); each;
             each = each->r_next)
            g_ptr_array_add(users, identity_of(each->r_url));
    }
    su_home_deinit(home);
    g_ptr_array_add(users, identity_of(sip->sip_from->a_url));
    return (GStrv)g_ptr_array_steal(users, NULL);
}

/* Our requests go where our responses do (RFC 3261 18.2.2, RFC 3581). */
static Peer peer_of(nta_incoming_t *request, const sip_via_t *via)
{
    Peer peer = {.at = agent_sender_of(request),
                 .uses_tcp = g_ascii_strcasecmp(via->v_protocol, sip_transport_tcp) == 0};
    uint64_t port = SIP_USUAL_PORT;
    if (!peer.uses_tcp && !via->v_rport &&
        (!via->v_port || whole_parse(via->v_port, 1, UINT16_MAX, &port, NULL)))
        peer.at.port = (uint16_t)port;
    return peer;
}

/* `sip` is NULL if the stack has given up on the ACK. */
static int on_ack_or_cancel(Dialog *dialog, nta_incoming_t *invite, const sip_t *sip)
{
    (void)invite;
    if (dialog->phase != DIALOG_ANSWERED) {
        dialog_close(dialog, sip ? "hung up" : "has vanished");
        return 0;
    }
    dialog->awaits_ack = false;
    if (!sip || dialog->reaper)
        dialog_clear(dialog, "has vanished");
    else if (!dialog->has_offer)
        session_take_answer(dialog, sip);
    g_clear_pointer(&dialog->invite_in, nta_incoming_destroy);
    return 0;
}

void incoming_hold_invite(Dialog *dialog, nta_incoming_t *request)
{
    g_clear_pointer(&dialog->invite_in, nta_incoming_destroy);
    dialog->invite_in = request;
    nta_incoming_bind(request, on_ack_or_cancel, dialog);
}

static bool make_leg(Dialog *dialog, nta_incoming_t *request, const sip_t *sip, GError **error)
{
    if (!sip->sip_contact)
        return fail_input(error, "the INVITE has no Contact");
    dialog->leg = nta_leg_tcreate(dialog->agent->nta, dialog_on_request, dialog,
                                  SIPTAG_CALL_ID(sip->sip_call_id), SIPTAG_FROM(sip->sip_to),
                                  SIPTAG_TO(sip->sip_from),
                                  NTATAG_REMOTE_CSEQ(sip->sip_cseq->cs_seq), TAG_END());
    if (!dialog->leg || !nta_incoming_tag(request, nta_leg_tag(dialog->leg, NULL)) ||
        nta_leg_server_route(dialog->leg, sip->sip_record_route, sip->sip_contact) < 0)
        return fail_input(error, "the INVITE's headers are malformed");
    return true;
}

Dialog *incoming_accept(SipAgent *agent, nta_incoming_t *request, const sip_t *sip,
                        SipStatus *refusal, GError **error)
{
    const Peer peer = peer_of(request, sip->sip_via);
    Dialog *dialog = dialog_new(agent, &peer, error);
    if (!dialog) {
        *refusal = SIP_CONGESTED;
        return NULL;
    }
    const BodyKind body = session_read(dialog, sip, error);
    if (body == BODY_UNUSABLE || !make_leg(dialog, request, sip, error)) {
        *refusal = body == BODY_UNUSABLE ? SIP_UNACCEPTABLE_AUDIO : SIP_BAD_REQUEST;
        dialog_free(dialog);
        return NULL;
    }
    agent->callers++;
    dialog->is_incoming = true;
    dialog->has_offer = body == BODY_SDP;
    dialog->identities = list_identities(sip);
    incoming_hold_invite(dialog, request);
    nta_incoming_treply(request, SIP_TRYING, NULL, TAG_END());
    return dialog;
}

Words dialog_identities(const Dialog *dialog)
{
    return (Words)dialog->identities;
}

void dialog_ring(Dialog *dialog)
{
    if (dialog->phase != DIALOG_CALLING)
        return;
    dialog->phase = DIALOG_RINGING;
    /* With SDP the telephone plays our ringing tone, and without it makes its own. */
    session_respond(dialog, dialog->invite_in, SIP_RINGING, dialog->has_offer);
}

void dialog_answer(Dialog *dialog)
{
    if (dialog->phase != DIALOG_CALLING && dialog->phase != DIALOG_RINGING)
        return;
    dialog->phase = DIALOG_ANSWERED;
    dialog->awaits_ack = true;
    session_respond(dialog, dialog->invite_in, SIP_OK, true);
}
