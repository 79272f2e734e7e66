/* One telephone's call to or from the gateway, with its audio.
 *
 * A dialog never calls its holder back. The holder looks at it once for each frame of audio, and so
 * the switch is given its inputs from one place only. */
#pragma once

#include "tools/live/media/stream.h"
#include "tools/live/sip/target.h"

typedef struct SipAgent SipAgent;
typedef struct Dialog Dialog;

/* The responses that the gateway gives or looks for (RFC 3261 21). */
typedef enum {
    SIP_TRYING = 100,
    SIP_RINGING = 180,
    SIP_OK = 200,
    SIP_ACCEPTED = 202,
    SIP_REDIRECTED = 300, /* the lowest that is a failure */
    SIP_BAD_REQUEST = 400,
    SIP_FORBIDDEN = 403,
    SIP_NOT_FOUND = 404,
    SIP_METHOD_NOT_ALLOWED = 405,
    SIP_TIMED_OUT = 408,
    SIP_GONE = 410,
    SIP_UNSUPPORTED_BODY = 415,
    SIP_UNAVAILABLE = 480,
    SIP_NO_SUCH_CALL = 481,
    SIP_BUSY = 486,
    SIP_CANCELLED = 487,
    SIP_UNACCEPTABLE_AUDIO = 488,
    SIP_REQUEST_PENDING = 491,
    SIP_BAD_GATEWAY = 502,
    SIP_CONGESTED = 503,
    SIP_NOWHERE = 604,
} SipStatus;

typedef enum {
    DIALOG_CALLING, /* the INVITE has had no response to speak of */
    DIALOG_RINGING,
    DIALOG_ANSWERED,
    DIALOG_OVER, /* the telephone has hung up, refused or vanished */
} DialogPhase;

DialogPhase dialog_phase(const Dialog *dialog);
/* Once it is over: what the telephone did, such as "hung up". The text may have come from it. */
const char *dialog_ending(const Dialog *dialog);
const Peer *dialog_peer(const Dialog *dialog);

/* Reads the audio that has come, and checks that the telephone is still there. */
void dialog_poll(Dialog *dialog);
Stream *dialog_stream(const Dialog *dialog);
/* The next key that the telephone has pressed, or KEY_NONE. */
char dialog_take_key(Dialog *dialog);

/* Hangs up if need be, and gives the dialog back to the agent. A caller who has not been answered
 * gets `refusal`, with `reason` as a warning. */
void dialog_end(Dialog *dialog, SipStatus refusal, const char *reason);
/* The same, where there is no caller to refuse. */
void dialog_hang_up(Dialog *dialog);

/* incoming.c: a call from a telephone. */

/* The user parts of P-Asserted-Identity, and then that of From, without escapes or parameters. A
 * local number has the prefix of its phone-context. */
Words dialog_identities(const Dialog *dialog);
/* The audio begins with the first of these two. Each does nothing if it comes too late. */
void dialog_ring(Dialog *dialog);
void dialog_answer(Dialog *dialog);

/* outgoing.c: a call to a telephone. */

typedef struct {
    const char *from_user, *from_name; /* the name may be NULL */
    const char *headers;               /* more of them, each ended by CRLF; or NULL */
    const char *location;              /* a PIDF-LO document, or NULL */
} Invitation;

Dialog *dialog_call(SipAgent *agent, const Target *target, const Invitation *invitation,
                    GError **error);

/* refer.c: a telephone's request for a transfer (RFC 3515). */

/* What the Refer-To names. The gateway never sends anything there. */
typedef struct {
    Label user;
    bool has_endpoint; /* false if the host is not an IP address */
    Endpoint at;
} Referral;

/* The request that has yet to be refused or accepted, or NULL. */
const Referral *dialog_referral(const Dialog *dialog);
void dialog_refuse_referral(Dialog *dialog, SipStatus status, const char *reason);
void dialog_accept_referral(Dialog *dialog);
/* Tells the telephone how the transfer that was accepted has ended. */
void dialog_report_transfer(Dialog *dialog, SipStatus outcome);
