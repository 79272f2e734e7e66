/* A telephone's request for a transfer, and the NOTIFYs that tell it how that goes (RFC 3515). */
#include <string.h>

#include "tools/live/sip/stack.h"

static Referral read_referral(const url_t *url)
{
    g_autofree char *user = incoming_user_of(url);
    /* A URI such as sip:fire has no user. Whoever typed that meant it as one. */
    if (!url->url_user && url->url_host) {
        g_free(user);
        user = g_strdup(url->url_host);
    }
    Referral referral = {.user = label_printf("%s", user)};
    uint64_t port = SIP_USUAL_PORT;
    referral.has_endpoint =
        url->url_host && host_parse(url->url_host, &referral.at.host) &&
        (!url->url_port || whole_parse(url->url_port, 1, UINT16_MAX, &port, NULL));
    referral.at.port = (uint16_t)port;
    if (referral.has_endpoint && !url->url_user)
        referral.user = (Label){""};
    return referral;
}

void refer_receive(Dialog *dialog, nta_incoming_t *request, const sip_t *sip)
{
    if (dialog->is_incoming || dialog->phase != DIALOG_ANSWERED) {
        agent_respond(request, SIP_FORBIDDEN, "only a position that has answered may transfer");
    } else if (!sip->sip_refer_to) {
        agent_respond(request, SIP_BAD_REQUEST, "the REFER has no Refer-To");
    } else if (dialog->refer || dialog->is_transferring) {
        agent_respond(request, SIP_REQUEST_PENDING, "a transfer is already under way");
    } else if (sip->sip_refer_to->r_url->url_headers &&
               strcasestr(sip->sip_refer_to->r_url->url_headers, "Replaces=")) {
        agent_respond(request, SIP_FORBIDDEN, "the tandem cannot join two calls");
    } else {
        dialog->refer = request;
        dialog->has_referral = true;
        dialog->referral = read_referral(sip->sip_refer_to->r_url);
    }
}

const Referral *dialog_referral(const Dialog *dialog)
{
    return dialog->has_referral ? &dialog->referral : NULL;
}

void dialog_refuse_referral(Dialog *dialog, SipStatus status, const char *reason)
{
    dialog->has_referral = false;
    if (dialog->refer)
        agent_respond(g_steal_pointer(&dialog->refer), status, reason);
}

static void notify(Dialog *dialog, SipStatus status, const char *state)
{
    /* From the second REFER of a call on, a NOTIFY must say which it is for (RFC 3515 2.4.6). */
    Label event = {"refer"};
    if (dialog->referrals_accepted > 1)
        event = label_printf("refer;id=%u", dialog->transfer_id);
    g_autofree char *contact = agent_contact(dialog->agent, &dialog->peer);
    g_autofree char *body =
        g_strdup_printf("SIP/2.0 %d %s\r\n", status, sip_status_phrase((int)status));
    const tagi_t tags[] = {
        {SIPTAG_CONTACT_STR(contact)},
        {SIPTAG_EVENT_STR(event.text)},
        {SIPTAG_SUBSCRIPTION_STATE_STR(state)},
        {SIPTAG_CONTENT_TYPE_STR("message/sipfrag;version=2.0")},
        {SIPTAG_PAYLOAD_STR(body)},
        {TAG_END()},
    };
    dialog_send(dialog, sip_method_notify, NULL, tags);
}

void dialog_accept_referral(Dialog *dialog)
{
    dialog->has_referral = false;
    if (!dialog->refer)
        return;
    dialog->referrals_accepted++;
    dialog->transfer_id = nta_incoming_cseq(dialog->refer);
    dialog->is_transferring = true;
    session_respond(dialog, dialog->refer, SIP_ACCEPTED, false);
    g_clear_pointer(&dialog->refer, nta_incoming_destroy);
    notify(dialog, SIP_TRYING, "active;expires=3600");
}

void dialog_report_transfer(Dialog *dialog, SipStatus outcome)
{
    if (dialog->is_transferring && dialog->phase == DIALOG_ANSWERED)
        notify(dialog, outcome, "terminated;reason=noresource");
    dialog->is_transferring = false;
}
