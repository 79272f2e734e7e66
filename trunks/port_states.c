#include "trunks/port_states.h"

#include <stddef.h>

const char port_status_marks[] = {[STATUS_IDLE] = '.',
                                  [STATUS_BUSY] = 'B',
                                  [STATUS_HIGH_AND_WET] = 'H',
                                  [STATUS_MAINTENANCE] = 'M',
                                  [STATUS_OUT_OF_SERVICE] = 'X'};

const char *const port_status_names[] = {"idle",        "busy",           "high-and-wet",
                                         "maintenance", "out-of-service", NULL};

const PortStateSpec port_states[PORT_STATE_COUNT] = {
    [PORT_IDLE] = {.name = "idle",
                   .status = STATUS_IDLE,
                   .events = BIT(EVENT_OFF_HOOK) | BIT(EVENT_SEIZE) | BIT(EVENT_TEST),
                   .next = BIT(PORT_AWAITING_RECEIVER) | BIT(PORT_AWAITING_REGISTER) |
                           BIT(PORT_AWAITING_DIGITS) | BIT(PORT_AWAITING_WINK) |
                           BIT(PORT_AWAITING_ANSWER) | BIT(PORT_AWAITING_TEST_WINK) |
                           BIT(PORT_HIGH_AND_WET) | BIT(PORT_OUT_OF_SERVICE)},
    [PORT_AWAITING_RECEIVER] = {.name = "awaiting a receiver",
                                .status = STATUS_BUSY,
                                .may_hold_circuit = true,
                                .events = BIT(EVENT_CIRCUIT) | BIT(EVENT_ON_HOOK),
                                .next = BIT(PORT_AWAITING_WINK_END) | BIT(PORT_AWAITING_ANI) |
                                        BIT(PORT_CONNECTED) | BIT(PORT_IDLE) |
                                        BIT(PORT_OUT_OF_SERVICE)},
    [PORT_AWAITING_WINK_END] = {.name = "winking",
                                .status = STATUS_BUSY,
                                .timed = true,
                                .may_hold_circuit = true,
                                .events = BIT(EVENT_EXPIRY) | BIT(EVENT_ON_HOOK),
                                .next = BIT(PORT_AWAITING_DIGITS) | BIT(PORT_IDLE) |
                                        BIT(PORT_OUT_OF_SERVICE)},
    [PORT_AWAITING_REGISTER] = {.name = "awaiting a register",
                                .status = STATUS_BUSY,
                                .timed = true,
                                .events = BIT(EVENT_DP) | BIT(EVENT_EXPIRY) | BIT(EVENT_ON_HOOK),
                                .next = BIT(PORT_AWAITING_DIGITS) | BIT(PORT_AWAITING_REORDER_END) |
                                        BIT(PORT_IDLE) | BIT(PORT_OUT_OF_SERVICE)},
    [PORT_AWAITING_DIGITS] = {.name = "awaiting digits",
                              .status = STATUS_BUSY,
                              .timed = true,
                              .may_hold_circuit = true,
                              .events = BIT(EVENT_MF) | BIT(EVENT_DP) | BIT(EVENT_DTMF) |
                                        BIT(EVENT_EXPIRY) | BIT(EVENT_ON_HOOK),
                              .next = BIT(PORT_AWAITING_ANI) | BIT(PORT_AWAITING_CUT_THROUGH) |
                                      BIT(PORT_AWAITING_CONFIRMATION) | BIT(PORT_CONNECTED) |
                                      BIT(PORT_AWAITING_HANG_UP) | BIT(PORT_AWAITING_REORDER_END) |
                                      BIT(PORT_HIGH_AND_WET) | BIT(PORT_IDLE) |
                                      BIT(PORT_OUT_OF_SERVICE)},
    [PORT_AWAITING_ANI] = {.name = "awaiting ANI",
                           .status = STATUS_BUSY,
                           .timed = true,
                           .may_hold_circuit = true,
                           .events = BIT(EVENT_MF) | BIT(EVENT_EXPIRY) | BIT(EVENT_ON_HOOK),
                           .next = BIT(PORT_CONNECTED) | BIT(PORT_IDLE) | BIT(PORT_OUT_OF_SERVICE)},
    [PORT_AWAITING_CUT_THROUGH] = {.name = "awaiting cut-through",
                                   .status = STATUS_BUSY,
                                   .timed = true,
                                   .events = BIT(EVENT_EXPIRY) | BIT(EVENT_ON_HOOK),
                                   .next = BIT(PORT_CONNECTED) | BIT(PORT_IDLE) |
                                           BIT(PORT_OUT_OF_SERVICE)},
    [PORT_AWAITING_CONFIRMATION] = {.name = "awaiting confirmation",
                                    .status = STATUS_BUSY,
                                    .timed = true,
                                    .events = BIT(EVENT_DP) | BIT(EVENT_DTMF) | BIT(EVENT_EXPIRY) |
                                              BIT(EVENT_ON_HOOK),
                                    .next = BIT(PORT_CONNECTED) | BIT(PORT_AWAITING_HANG_UP) |
                                            BIT(PORT_IDLE)},
    [PORT_AWAITING_WINK] = {.name = "awaiting a wink",
                            .status = STATUS_BUSY,
                            .in_call = true,
                            .timed = true,
                            .may_hold_circuit = true,
                            .events = BIT(EVENT_OFF_HOOK) | BIT(EVENT_WINK) | BIT(EVENT_EXPIRY) |
                                      BIT(EVENT_RELEASE),
                            .next = BIT(PORT_AWAITING_RECEIVER) | BIT(PORT_AWAITING_OUTPULSE_END) |
                                    BIT(PORT_AWAITING_GUARD) | BIT(PORT_MAINTENANCE) |
                                    BIT(PORT_OUT_OF_SERVICE)},
    [PORT_AWAITING_OUTPULSE_END] = {.name = "outpulsing",
                                    .status = STATUS_BUSY,
                                    .in_call = true,
                                    .timed = true,
                                    .may_hold_circuit = true,
                                    .events = BIT(EVENT_EXPIRY) | BIT(EVENT_RELEASE),
                                    .next = BIT(PORT_AWAITING_ANSWER) | BIT(PORT_AWAITING_GUARD) |
                                            BIT(PORT_OUT_OF_SERVICE)},
    [PORT_AWAITING_ANSWER] = {.name = "awaiting answer",
                              .status = STATUS_BUSY,
                              .in_call = true,
                              .events = BIT(EVENT_OFF_HOOK) | BIT(EVENT_RELEASE),
                              .next = BIT(PORT_CONNECTED) | BIT(PORT_AWAITING_GUARD) |
                                      BIT(PORT_IDLE) | BIT(PORT_OUT_OF_SERVICE)},
    [PORT_CONNECTED] = {.name = "connected",
                        .status = STATUS_BUSY,
                        .in_call = true,
                        .may_hold_circuit = true,
                        .events = BIT(EVENT_ON_HOOK) | BIT(EVENT_DTMF) | BIT(EVENT_CIRCUIT) |
                                  BIT(EVENT_ANSWER) | BIT(EVENT_RELEASE),
                        .next = BIT(PORT_AWAITING_CLEAR) | BIT(PORT_AWAITING_HANG_UP) |
                                BIT(PORT_AWAITING_GUARD) | BIT(PORT_AWAITING_DIGITS) |
                                BIT(PORT_IDLE) | BIT(PORT_OUT_OF_SERVICE)},
    [PORT_AWAITING_CLEAR] = {.name = "in forced disconnect",
                             .status = STATUS_BUSY,
                             .in_call = true,
                             .timed = true,
                             .events = BIT(EVENT_ON_HOOK) | BIT(EVENT_EXPIRY),
                             .next = BIT(PORT_IDLE) | BIT(PORT_HIGH_AND_WET) |
                                     BIT(PORT_OUT_OF_SERVICE)},
    [PORT_AWAITING_HANG_UP] = {.name = "awaiting hang-up",
                               .status = STATUS_BUSY,
                               .events = BIT(EVENT_ON_HOOK),
                               .next = BIT(PORT_IDLE) | BIT(PORT_OUT_OF_SERVICE)},
    [PORT_AWAITING_REORDER_END] = {.name = "hearing reorder",
                                   .status = STATUS_BUSY,
                                   .timed = true,
                                   .events = BIT(EVENT_ON_HOOK) | BIT(EVENT_EXPIRY),
                                   .next = BIT(PORT_IDLE) | BIT(PORT_HIGH_AND_WET) |
                                           BIT(PORT_OUT_OF_SERVICE)},
    [PORT_AWAITING_GUARD] = {.name = "in guard time",
                             .status = STATUS_BUSY,
                             .timed = true,
                             .events = BIT(EVENT_OFF_HOOK) | BIT(EVENT_EXPIRY),
                             .next = BIT(PORT_AWAITING_RECEIVER) | BIT(PORT_IDLE) |
                                     BIT(PORT_AWAITING_HANG_UP) | BIT(PORT_OUT_OF_SERVICE)},
    [PORT_AWAITING_TEST_WINK] = {.name = "testing: awaiting a wink",
                                 .status = STATUS_BUSY,
                                 .timed = true,
                                 .may_hold_circuit = true,
                                 .events = BIT(EVENT_WINK) | BIT(EVENT_EXPIRY),
                                 .next = BIT(PORT_AWAITING_TEST_OUTPULSE_END) |
                                         BIT(PORT_MAINTENANCE) | BIT(PORT_OUT_OF_SERVICE)},
    [PORT_AWAITING_TEST_OUTPULSE_END] = {.name = "testing: outpulsing",
                                         .status = STATUS_BUSY,
                                         .timed = true,
                                         .may_hold_circuit = true,
                                         .events = BIT(EVENT_EXPIRY),
                                         .next = BIT(PORT_AWAITING_TEST_TONE) |
                                                 BIT(PORT_OUT_OF_SERVICE)},
    [PORT_AWAITING_TEST_TONE] = {.name = "testing: awaiting tone",
                                 .status = STATUS_BUSY,
                                 .timed = true,
                                 .events = BIT(EVENT_BUSY_TONE) | BIT(EVENT_EXPIRY),
                                 .next = BIT(PORT_AWAITING_TEST_END) | BIT(PORT_MAINTENANCE) |
                                         BIT(PORT_OUT_OF_SERVICE)},
    [PORT_AWAITING_TEST_END] = {.name = "testing: hearing tone",
                                .status = STATUS_BUSY,
                                .timed = true,
                                .events = BIT(EVENT_EXPIRY),
                                .next = BIT(PORT_AWAITING_GUARD) | BIT(PORT_OUT_OF_SERVICE)},
    [PORT_HIGH_AND_WET] = {.name = "high and wet",
                           .status = STATUS_HIGH_AND_WET,
                           .events = BIT(EVENT_ON_HOOK),
                           .next = BIT(PORT_IDLE) | BIT(PORT_OUT_OF_SERVICE)},
    [PORT_MAINTENANCE] = {.name = "on the maintenance list",
                          .status = STATUS_MAINTENANCE,
                          .events = BIT(EVENT_TEST),
                          .next = BIT(PORT_AWAITING_TEST_WINK) | BIT(PORT_IDLE) |
                                  BIT(PORT_HIGH_AND_WET) | BIT(PORT_OUT_OF_SERVICE)},
    [PORT_OUT_OF_SERVICE] = {.name = "out of service",
                             .status = STATUS_OUT_OF_SERVICE,
                             .next = BIT(PORT_IDLE) | BIT(PORT_HIGH_AND_WET) |
                                     BIT(PORT_OUT_OF_SERVICE)},
};

/* The far end and the craft can send anything at any time, but the switch knows the port's state.
 */
#define ANY_STATE (BIT(PORT_STATE_COUNT) - 1)

const PortEventSpec port_events[EVENT_COUNT] = {
    [EVENT_OFF_HOOK] = {"off-hook", ANY_STATE,
                        "the port only remembers it, in case a later state needs to know"},
    [EVENT_ON_HOOK] = {"on-hook", ANY_STATE,
                       "the port only remembers it, in case a later state needs to know"},
    [EVENT_WINK] = {"wink", ANY_STATE, "the switch has nothing to outpulse"},
    [EVENT_MF] = {"MF digits", ANY_STATE, "no MF receiver is listening"},
    [EVENT_DP] = {"dial pulses", ANY_STATE, "no register is counting pulses"},
    [EVENT_DTMF] = {"touch-tone digits", ANY_STATE, "no touch-tone receiver is listening"},
    [EVENT_BUSY_TONE] = {"busy tone", ANY_STATE, "only a test call listens for a tone"},
    [EVENT_TEST] = {"test", ANY_STATE, "only a free trunk to a PSAP can be tested"},
    [EVENT_EXPIRY] = {"time-out"},
    [EVENT_CIRCUIT] = {"circuit attached"},
    [EVENT_SEIZE] = {"seize"},
    [EVENT_ANSWER] = {"answer", BIT(PORT_CONNECTED),
                      "only a message trunk passes the answer back to its end office"},
    [EVENT_RELEASE] = {"release", BIT(PORT_OUT_OF_SERVICE),
                       "a trunk that has failed has left its call already"},
};
