/* The inside of the gateway: for the files of this folder only. */
#pragma once

#include "tools/live/gateway/dialler.h"
#include "tools/live/gateway/gateway.h"
#include "tools/live/gateway/mixer.h"

struct Gateway {
    Console *console;
    GatewaySettings settings;
    SipAgent *agent;
    SipListener listener;
    Observer observer;
    Mixer *mixer;
    GSource *ticker;
    Usec next_frame; /* when it is due */

    GQueue callers;    /* of callers.c */
    ScriptedCall call; /* the latest that a telephone placed; all their callers share its habits */
    GQueue telephones; /* of desks.c, in the order in which they are tried */
    GQueue desks;      /* of desks.c, in the order in which they began to ring */
    char *run_id;      /* makes the identifiers of --i3 differ from those of any other run */
};

typedef struct Telephone Telephone;

/* A call at a PSAP whose positions are telephones. */
typedef struct {
    Gateway *gateway;
    Port *trunk;
    GroupId psap;
    uint64_t call;
    bool is_answered;
    bool is_superseded;   /* the trunk has another call already */
    Telephone *telephone; /* NULL while it waits for one, and after that has hung up */
    Dialog *dialog;       /* likewise */
    Msec offered;
    Dialler dialler;
    unsigned referred; /* the dialler's request whose outcome a REFER is waiting for, or 0 */
} Desk;

/* gateway.c */
/* Tells the console's technicians. */
void gateway_say(Gateway *gateway, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Call this after each input to the switch. It fires the timers that were set for the same instant,
 * as a replay of the input would. */
void gateway_settle(Gateway *gateway);

/* callers.c: the telephones that call. */
void callers_start(Gateway *gateway);
void callers_add(Gateway *gateway, Dialog *dialog);
void callers_update(Gateway *gateway);
void callers_stop(Gateway *gateway);

/* desks.c: the telephones that are called. */
void desks_start(Gateway *gateway);
/* A call has a position, and rings on this trunk. It is ignored unless telephones answer there. */
void desks_add(Gateway *gateway, Port *trunk);
void desks_update(Gateway *gateway);
void desks_stop(Gateway *gateway);

/* transfers.c: what a telephone that has answered asks for. */
void transfers_start(Desk *desk);
void transfers_update(Desk *desk);

/* invitation.c */
/* Calls the telephone, with what the PSAP's equipment knows of the call on this trunk. `call` is
 * the same at every PSAP that the call reaches. */
Dialog *invitation_send(Gateway *gateway, const Port *trunk, uint64_t call, const Target *telephone,
                        GError **error);

/* referral.c */
/* The keys with which the attendant on this trunk would make that transfer. False if there are
 * none. */
bool referral_to_keys(const Gateway *gateway, const Port *trunk, const Referral *referral,
                      Digits *keys);
