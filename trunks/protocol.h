/* For the protocols only: the shape of a state machine, and the steps that they share. */
#pragma once

#include "trunks/port.h"

typedef enum {
    EVENT_OFF_HOOK,
    EVENT_ON_HOOK, /* one that has outlasted Port.hold */
    EVENT_WINK,
    EVENT_MF, /* these three come one symbol at a time, already added to Port.digits */
    EVENT_DP,
    EVENT_DTMF,
    EVENT_BUSY_TONE,
    EVENT_TEST,
    EVENT_EXPIRY,
    EVENT_CIRCUIT, /* the awaited service circuit is attached */
    EVENT_SEIZE,
    EVENT_ANSWER,
    EVENT_RELEASE,
    EVENT_COUNT,
} Event;

typedef void (*Handler)(Port *port);

/* An event that has no handler here is tried on `base`, and failing that is ignored. */
struct Protocol {
    const Protocol *base;
    bool rings;
    /* Supervision is read from the loop, so it cannot be seen while the trunk is idle. */
    bool loop;
    Handler on[PORT_STATE_COUNT][EVENT_COUNT];
};

extern const Protocol incoming_trunk; /* what the six below have in common */
extern const Protocol cama_mf, cama_bylink, cama_ani_only, manual_seizure, message_trunk, fgd_trunk;
extern const Protocol psap_loop, psap_e_and_m, psap_ringing;
extern const Protocol subscriber_line;

Handler port_handler(const Port *port, Event event);
void port_dispatch(Port *port, Event event);

/* Keeps the group's hunt map and meter true. */
void port_change_status(Port *port, PortStatus old, PortStatus new);

/* Stops the old state's timer and tone. */
G_ALWAYS_INLINE static inline void port_enter(Port *port, PortState state)
{
    const PortStatus old = port_status(port);
    owner_cancel_timer(port, SLOT_STATE);
    port->state = state;
    if (G_UNLIKELY(port->tone != TONE_NONE))
        port_set_tone(port, TONE_NONE);
    if (old != port_states[state].status)
        port_change_status(port, old, port_states[state].status);
}

/* Starts the state's timer again. */
static inline void port_restart(Port *port, Msec duration)
{
    owner_set_timer(port, SLOT_STATE, duration);
}

G_ALWAYS_INLINE static inline void port_enter_timed(Port *port, PortState state, Msec duration)
{
    port_enter(port, state);
    port_restart(port, duration);
}

/* Ends whatever the port was doing: no circuit, on-hook, and into `state`. */
void port_clear_to(Port *port, PortState state);
/* Idle, unless it was made busy meanwhile. */
void port_idle(Port *port);

void port_set_hook(Port *port, bool off_hook);
/* Attaches a circuit that pool_has_free has vouched for. */
void port_take_circuit(Port *port, Pool *pool);

/* Supervision, in hook.c. */
void hook_receive(Port *port, bool off_hook);
void hook_expire(Port *port);
/* Back to HOLD_HIT. An on-hook that was being timed beyond that becomes final, without an event. */
void hook_stop_holding(Port *port);
void hook_forget(Port *port);

/* Handlers that several protocols use. */
void port_report_answer(Port *port);
void port_report_disconnect(Port *port);
void port_report_request(Port *port, RequestKind kind);
void port_report_wrong_digits(Port *port);

static inline Msec port_timer(const Port *port, TimerId timer)
{
    return port->owner->timers[timer];
}

static inline void port_report(Port *port, Report report)
{
    owner_report(port, report);
}

static inline char port_last_symbol(const Port *port)
{
    return port->digits.symbol[port->digits.length - 1];
}
