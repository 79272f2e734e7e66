/* Joins real SIP telephones to a console's switch.
 *
 * A trunk group carries real and simulated calls together, so the telephones do not take the place
 * of its far end. They take the place of the people there. A real caller dials through the modelled
 * end office, and a real call-taker answers through the modelled PSAP equipment. Those send the
 * winks, the MF and the flashes, and so the switch sees only trunk signals.
 *
 * While there is a call, the gateway wakes once for each frame of audio. It then compares each
 * telephone's dialog with its call in the switch, brings the one that is behind up to date, and
 * mixes the frame. */
#pragma once

#include "tools/live/sip/agent.h"
#include "tools/trainer/console.h"

enum { GATEWAY_MOST_POSITIONS = 400 };

typedef struct {
    GroupId psap; /* its first group */
    Target telephone;
} Position;

typedef struct {
    SipSettings sip;
    const GArray *positions; /* Position */
    Origin unidentified;     /* where a caller with no usable number comes in */
    bool i3;
} GatewaySettings;

typedef struct Gateway Gateway;

/* The settings' arrays must outlast the gateway. The console's clock must be running by the time
 * that the main loop does. */
Gateway *gateway_new(Console *console, const GatewaySettings *settings, GError **error);
/* Hangs up on every telephone, and gives the switch no more inputs. The clock must have stopped. */
void gateway_free(Gateway *gateway);
Endpoint gateway_endpoint(const Gateway *gateway);
