/* The inside of the SIP user agent: for the files of this folder only. */
#pragma once

/* The types of what Sofia-SIP hands to our callbacks. They must come before its headers. */
#define NTA_LEG_MAGIC_T void
#define NTA_INCOMING_MAGIC_T struct Dialog
#define NTA_OUTGOING_MAGIC_T struct Dialog

#include <sofia-sip/msg_mclass.h>
#include <sofia-sip/nta.h>
#include <sofia-sip/sip_header.h>
#include <sofia-sip/sip_status.h>

#include "base/pacer.h"
#include "tools/live/sip/agent.h"

#define SIP_METHODS "INVITE, ACK, CANCEL, BYE, OPTIONS, UPDATE, INFO, REFER"
#define SDP_TYPE "application/sdp"

/* What a leg's callback returns when it has kept the request, or has dealt with it. */
enum { REQUEST_TAKEN = 0 };

struct SipAgent {
    SipSettings settings;
    SipListener *listener;
    MediaPorts ports;
    su_root_t *root;
    msg_mclass_t *parser;
    nta_agent_t *nta;
    GHashTable *dialogs; /* all of them, even those that are only waiting to be freed */
    unsigned callers;    /* the dialogs from telephones that the listener holds */
    Msec last_refusal_noted;
};

struct Dialog {
    SipAgent *agent;
    Peer peer;
    bool is_incoming;
    DialogPhase phase;
    char *ending;
    nta_leg_t *leg; /* NULL once no more messages are due either way */
    /* After dialog_end, the source that will free the dialog. Until then it is 0. A call that is
     * still being set up cannot be ended at once, so the dialog stays to see that through. */
    guint reaper;

    nta_incoming_t *invite_in; /* until its final response has been acknowledged */
    nta_outgoing_t *invite_out, *bye;
    bool awaits_ack;
    GStrv identities;

    Stream *stream;
    SdpOrigin origin;
    bool has_offer; /* false if the telephone's INVITE had no SDP, so that we make the offer */
    bool has_early_answer; /* the telephone has answered our offer while it rang */
    bool audio_is_noted;   /* the user has been told that its audio goes elsewhere than it asks */
    Sdp far;
    Digits keys;
    Msec last_heard;
    nta_outgoing_t *probe;
    Msec probe_sent;

    nta_incoming_t *refer;
    bool has_referral; /* it outlasts `refer` if the telephone hangs up before we have replied */
    Referral referral;
    unsigned referrals_accepted;
    uint32_t transfer_id; /* the CSeq of the REFER whose outcome has yet to be reported, */
    bool is_transferring; /* if there is one */
};

/* agent.c */
void agent_note(SipAgent *agent, const char *format, ...) G_GNUC_PRINTF(2, 3);
Endpoint agent_sender_of(nta_incoming_t *request);
/* Our own URI in angle brackets, as that peer must use it. Free it with g_free. */
char *agent_contact(const SipAgent *agent, const Peer *peer);
/* Gives the final response, and lets go of the request. `reason` may be NULL. */
void agent_respond(nta_incoming_t *request, SipStatus status, const char *reason);
/* Responds with 420, and lets go of the request, if it needs an extension. We have none. */
bool agent_refuse_extensions(nta_incoming_t *request, const sip_t *sip);

/* parser.c. Free the result with free. */
msg_mclass_t *parser_new(void);

/* dialog.c */
Dialog *dialog_new(SipAgent *agent, const Peer *peer, GError **error);
void dialog_free(Dialog *dialog);
/* The callback of each dialog's leg. The context is the dialog. */
int dialog_on_request(void *context, nta_leg_t *leg, nta_incoming_t *request, const sip_t *sip);
/* Sends a request within the call. Without a callback, the stack sees it through by itself. */
nta_outgoing_t *dialog_send(Dialog *dialog, sip_method_t method, nta_response_f *callback,
                            const tagi_t *tags);
/* No more messages are due. `ending` is for dialog_ending. */
void dialog_close(Dialog *dialog, const char *ending);
/* Sends BYE first. */
void dialog_clear(Dialog *dialog, const char *ending);

/* session.c: offers and answers. */
typedef enum { BODY_NONE, BODY_SDP, BODY_UNUSABLE } BodyKind;

/* Keeps the SDP if it is usable. The error is set for BODY_UNUSABLE. */
BodyKind session_read(Dialog *dialog, const sip_t *sip, GError **error);
/* Begins to send and take audio as the telephone's latest SDP asks. */
void session_connect(Dialog *dialog);
/* For the message that must answer our offer. Clears the call if it does not. */
void session_take_answer(Dialog *dialog, const sip_t *sip);
/* Responds to an INVITE or an UPDATE. With `with_sdp`, adds our answer, or else our offer. */
void session_respond(Dialog *dialog, nta_incoming_t *request, SipStatus status, bool with_sdp);
/* An INVITE or an UPDATE within the call. */
void session_renew(Dialog *dialog, nta_incoming_t *request, const sip_t *sip);

/* incoming.c */
/* Returns the dialog of a new INVITE, which then owns the request. */
Dialog *incoming_accept(SipAgent *agent, nta_incoming_t *request, const sip_t *sip,
                        SipStatus *refusal, GError **error);
/* Keeps an INVITE until its ACK or CANCEL has come. */
void incoming_hold_invite(Dialog *dialog, nta_incoming_t *request);
/* The user part of a URI, without escapes or parameters. Free it with g_free. */
char *incoming_user_of(const url_t *url);

/* probe.c: clears the call if the telephone has vanished. */
void probe_watch(Dialog *dialog, Msec now);

/* refer.c */
void refer_receive(Dialog *dialog, nta_incoming_t *request, const sip_t *sip);
