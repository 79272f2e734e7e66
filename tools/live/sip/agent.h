/* The gateway's SIP user agent, on the transaction layer of Sofia-SIP. That library's higher layer
 * is not used, because it refuses urn:service:sos.
 *
 * Nothing that a message says can choose the host that the agent sends to:
 *
 * - A new call goes only to a Target. A redirection is taken as a refusal.
 * - A request within a call goes to the peer that made the call or was called, whatever its Contact
 *   and Record-Route say.
 * - A response goes to the host that the request came from, whatever its Via says.
 * - Audio goes to the peer's host, unless the SDP names one that is in `audio_hosts`. */
#pragma once

#include "tools/live/sip/dialog.h"

/* The user name that reaches the simulator and cannot be taken for an emergency number. */
#define SIP_SAFE_USER "tandem"

enum { SIP_MOST_CALLERS = 400 }; /* at once */

typedef struct {
    Endpoint at;                  /* a port of 0 takes any that is free */
    const HostList *caller_hosts; /* if it is empty, anyone on loopback may call */
    const HostList *audio_hosts;
    uint16_t lowest_audio_port, highest_audio_port;
    Msec probe_after; /* with no audio for this long, a telephone is asked if it is still there */
} SipSettings;

/* Embed it in its owner, and use CONTAINER_OF. */
typedef struct SipListener SipListener;
struct SipListener {
    /* A call has come. The listener holds the dialog until it calls dialog_end. */
    void (*invited)(SipListener *listener, Dialog *dialog);
    /* Something that the user should know. The text may have come from anyone. */
    void (*noted)(SipListener *listener, const char *text);
};

/* Listens by UDP and TCP, from the default main context. The lists must outlast the agent. */
SipAgent *sip_agent_new(const SipSettings *settings, SipListener *listener, GError **error);
/* Every dialog must have been ended. This waits a moment for their telephones to agree. */
void sip_agent_free(SipAgent *agent);
Endpoint sip_agent_endpoint(const SipAgent *agent);
