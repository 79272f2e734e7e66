/* The state machine that all ports share: its states, its events, and which may follow which.
 *
 * Each protocol uses a part of this machine. A port notes every transition that it makes and every
 * event that it drops, and tandem/audit.c checks those notes against the tables here. The diagram
 * in docs/state-machines.md is drawn from the same tables. */
#pragma once

#include <stdbool.h>

#include "base/units.h"

typedef enum {
    PORT_IDLE,
    /* Origination, on an incoming trunk or a line. */
    PORT_AWAITING_RECEIVER,
    PORT_AWAITING_WINK_END,
    PORT_AWAITING_REGISTER,
    PORT_AWAITING_DIGITS,
    PORT_AWAITING_ANI,
    PORT_AWAITING_CUT_THROUGH,
    PORT_AWAITING_CONFIRMATION,
    /* Termination, on a PSAP trunk or a line. */
    PORT_AWAITING_WINK,
    PORT_AWAITING_OUTPULSE_END,
    PORT_AWAITING_ANSWER,
    PORT_CONNECTED,
    /* Disconnect. */
    PORT_AWAITING_CLEAR,   /* forced disconnect: the end office owes an on-hook */
    PORT_AWAITING_HANG_UP, /* out of the call but still off-hook, perhaps hearing a tone */
    PORT_AWAITING_REORDER_END,
    PORT_AWAITING_GUARD,
    /* A test call to a PSAP. */
    PORT_AWAITING_TEST_WINK,
    PORT_AWAITING_TEST_OUTPULSE_END,
    PORT_AWAITING_TEST_TONE,
    PORT_AWAITING_TEST_END,
    /* Out of use. */
    PORT_HIGH_AND_WET,
    PORT_MAINTENANCE,
    PORT_OUT_OF_SERVICE,
    PORT_STATE_COUNT,
} PortState;

typedef enum {
    /* From the far end. */
    EVENT_OFF_HOOK,
    EVENT_ON_HOOK, /* one that has lasted longer than Port.hold allows */
    EVENT_WINK,
    EVENT_MF, /* for these three, the new digits are already in Port.digits */
    EVENT_DP,
    EVENT_DTMF,
    EVENT_BUSY_TONE,
    /* From the craft. */
    EVENT_TEST,
    /* From the switch itself. */
    EVENT_EXPIRY,  /* the state's timer has run out */
    EVENT_CIRCUIT, /* the awaited service circuit is attached */
    EVENT_SEIZE,
    EVENT_ANSWER,
    EVENT_RELEASE,
    EVENT_COUNT,
} Event;

/* A state as the craft (the maintenance staff) see it. */
typedef enum {
    STATUS_IDLE,
    STATUS_BUSY,
    STATUS_HIGH_AND_WET,
    STATUS_MAINTENANCE,
    STATUS_OUT_OF_SERVICE,
} PortStatus;

extern const char *const port_status_names[];
/* One character for each, as the console's `status` prints them. */
extern const char port_status_marks[];

/* True for a trunk that cannot be given a call until something is mended. */
static inline bool port_status_is_faulty(PortStatus status)
{
    return status > STATUS_BUSY;
}

typedef struct {
    const char *name;
    PortStatus status;
    bool in_call;          /* the port belongs to a Call */
    bool timed;            /* its state timer is running */
    bool may_hold_circuit; /* it may hold a service circuit, or wait for one */
    BitSet events;         /* the events that some protocol acts on here */
    BitSet next;           /* the states that may follow */
} PortStateSpec;

extern const PortStateSpec port_states[PORT_STATE_COUNT];

/* A port may drop an event that it has no handler for only in the states `ignored_in`. */
typedef struct {
    const char *name;
    BitSet ignored_in;
    const char *ignored_because;
} PortEventSpec;

extern const PortEventSpec port_events[EVENT_COUNT];
