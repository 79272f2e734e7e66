/* Call processing. A Call is the E911 call register of AT&T 3.48, with the ports that it joins.
 *
 * Its phases each have a file: origination.c, termination.c, transfer.c and disconnect.c, and
 * basic911.c for that service's own features. call.c hands them the ports' reports.
 *
 * Invariants, which audit.c enforces: call_states says which parties, timer and conference
 * circuit each state has, and a port points to a call exactly when the call points to it. */
#pragma once

#include "tandem/switch.h"

typedef enum {
    CALL_FREE,
    CALL_AWAITING_ROUTE, /* lasts beyond one event only while the PDSP is asked */
    CALL_AWAITING_ANSWER,
    CALL_TALKING,
    CALL_AWAITING_RECEIVER,
    CALL_AWAITING_CODE,
    CALL_AWAITING_ADDED_ANSWER,
    CALL_AWAITING_CANCEL, /* a transfer has failed, and ended in a tone */
    CALL_HEARING_LINE,    /* the party added is a test line or an announcement */
    CALL_THREE_WAY,
    CALL_AWAITING_CLEAR, /* forced disconnect */
    CALL_STATE_COUNT,
} CallState;

typedef enum { NEED_NEVER, NEED_MAYBE, NEED_ALWAYS } Need;

typedef struct {
    const char *name;
    Need caller, called, added, conference, timer;
} CallStateSpec;

extern const CallStateSpec call_states[CALL_STATE_COUNT];

/* One attempt to reach a destination: the call's first, or a transfer's. */
typedef struct {
    Tn dn; /* where forwarding has got to */
    unsigned forwards, failed_trunks;
    Tgn passed_by[MOST_FORWARDS]; /* the PSAP, if any, that made each forward */
} Leg;

struct Call {
    Tandem *tandem;
    CallState state;
    Port *caller;
    Port *called; /* the controlling party, once it has answered */
    Port *added;
    Port *retained; /* a PSAP that has left but whose trunk is kept (AT&T 3.21) */
    Group *origin;  /* NULL for a line */
    Identity identity;
    Esn esn; /* the primary ESN, kept for selective transfer; 0 for a call that has none */
    Leg leg;
    bool emergency; /* 911 was dialled; otherwise the call is anonymous, or a test */
    bool conference;
    bool choked; /* the choke is counting it */
    bool pdsp_will_reply;
    /* A transfer to an outside number, which the PSAP that dialled it pays for (AT&T 5.05). */
    struct {
        Port *line;
        Tgn psap;
        Msec answered;
    } bill;
    Timer timer;
    Call *next_free;
};

/* call.c */
Call *call_new(Port *caller);
void call_enter(Call *call, CallState state);
void call_set_timer(Call *call, Msec delay);
/* Makes `port` the party in `role`, which is one of the call's own members. */
void call_join(Call *call, Port **role, Port *port);
/* Empties `role` and returns the port that held it, if any. */
Port *call_part(Call *call, Port **role);
/* Empties `role` and releases the port that held it, if any. */
void call_drop(Call *call, Port **role);
void call_set_conference(Call *call, bool held);
/* What the caller and a party that has answered hear besides each other. */
void call_set_tone(Call *call, Tone tone);
void call_step(Call *call, Step *step);
/* Releases everything that is left, and the call. The caller must be gone already. */
void call_end(Call *call);

static inline bool call_is_adding(const Call *call)
{
    return call->state == CALL_AWAITING_CODE || call->state == CALL_AWAITING_ADDED_ANSWER;
}

/* origination.c */
void origination_request(Port *port);
void origination_pdsp_done(Call *call);

/* termination.c */
/* Starts a leg to `dn`. `dialled` is true if someone dialled the number itself. */
void termination_begin(Call *call, Tn dn, bool dialled);
/* Ends the leg in a tone. Unless it was a transfer, the call is then gone. */
void termination_refuse(Call *call, Cause cause, Tone tone);
/* The leg's trunk gave no wink, or failed, before it was answered. */
void termination_retry(Call *call, Port *trunk);
void termination_answer(Call *call, Port *port);
/* How long the controlling party's on-hook must last to be a disconnect. */
Hold termination_hold(const Port *called);

/* transfer.c */
void transfer_flash(Call *call);
void transfer_begin_dialling(Call *call);
void transfer_digit(Call *call);
void transfer_end_in_tone(Call *call, Cause cause, Tone tone);
/* Drops the added party and the conference circuit, and goes back to two parties. */
void transfer_cancel(Call *call);

/* disconnect.c */
void disconnect_party(Call *call, Port *port);
void disconnect_cleared(Call *call);

/* basic911.c */
void basic911_answered(Call *call);
void basic911_caller_hook(Call *call, bool off_hook);
/* True if the flash was a request for ringback, and has been dealt with. */
bool basic911_ringback(Call *call);
