/* Finds out whether a telephone has vanished.
 *
 * Silence proves nothing, since a telephone may send no audio while it is muted or on hold. So a
 * silent one is sent OPTIONS, which every telephone answers. But one that has been restarted may
 * answer that as if all were well, so an empty INFO follows, which needs the call to exist. */
#include "tools/live/sip/stack.h"

enum { PROBE_PATIENCE = 8000 }; /* by UDP the request has then been sent five times */
/* The stack closes a TCP connection that has had no message for half an hour. */
#define KEEP_ALIVE_INTERVAL (10 * MINUTE)

static void give_up_on_telephone(Dialog *dialog)
{
    if (dialog->phase == DIALOG_ANSWERED)
        dialog_clear(dialog, "has vanished");
    else
        dialog_close(dialog, "has vanished");
}

/* From the telephone, or from a proxy that can no longer reach it. */
static bool denies_call(int status)
{
    return status == SIP_NOT_FOUND || status == SIP_GONE || status == SIP_UNAVAILABLE ||
           status == SIP_NO_SUCH_CALL || status == SIP_BAD_GATEWAY || status == SIP_CONGESTED ||
           status == SIP_NOWHERE;
}

static int on_info_response(Dialog *dialog, nta_outgoing_t *probe, const sip_t *sip)
{
    (void)sip;
    const int status = nta_outgoing_status(probe);
    if (status < SIP_OK)
        return 0;
    g_clear_pointer(&dialog->probe, nta_outgoing_destroy);
    if (denies_call(status))
        give_up_on_telephone(dialog);
    return 0;
}

static int on_options_response(Dialog *dialog, nta_outgoing_t *probe, const sip_t *sip)
{
    const int status = nta_outgoing_status(probe);
    if (status < SIP_OK)
        return 0;
    /* The stack makes up a response if the request cannot be delivered. Before the answer, even a
     * telephone that is alive may deny that there is a call. */
    const bool is_answered = dialog->phase == DIALOG_ANSWERED;
    const bool is_gone = !sip || nta_sip_is_internal(sip) || status == SIP_TIMED_OUT ||
                         (status == SIP_NO_SUCH_CALL && is_answered);
    const bool has_been_heard = dialog->last_heard >= dialog->probe_sent;
    g_clear_pointer(&dialog->probe, nta_outgoing_destroy);
    if (has_been_heard)
        return 0;
    dialog->last_heard = pacer_elapsed_time();
    if (is_gone)
        give_up_on_telephone(dialog);
    else if (is_answered)
        dialog->probe = dialog_send(dialog, sip_method_info, on_info_response, NULL);
    return 0;
}

static bool is_probe_due(const Dialog *dialog, Msec now)
{
    if (dialog->peer.uses_tcp && now - dialog->probe_sent >= KEEP_ALIVE_INTERVAL)
        return true;
    return now - dialog->last_heard >= dialog->agent->settings.probe_after;
}

void probe_watch(Dialog *dialog, Msec now)
{
    if (dialog->probe && now - dialog->probe_sent >= PROBE_PATIENCE) {
        const bool needed_reply = nta_outgoing_method(dialog->probe) == sip_method_options;
        g_clear_pointer(&dialog->probe, nta_outgoing_destroy);
        if (needed_reply && dialog->last_heard < dialog->probe_sent)
            give_up_on_telephone(dialog);
    } else if (!dialog->probe && is_probe_due(dialog, now)) {
        dialog->probe_sent = now;
        dialog->probe = dialog_send(dialog, sip_method_options, on_options_response, NULL);
        if (!dialog->probe)
            give_up_on_telephone(dialog);
    }
}
