/* Turns the keys of a position's telephone into a flash and digits on its trunk, as the transfer
 * keys of a real position do (AT&T 3.83 to 3.86). It knows two kinds of request:
 *
 * - A * and two digits are a code. The dialler flashes, waits for dial tone, and sends the code,
 *   with any digits that follow it. If a transfer is already under way, it cancels that first.
 * - A # is a bare flash. It cancels a transfer, or else brings dial tone for the keys that follow.
 *
 * A request takes a second or two to send. Keys that come meanwhile wait their turn, so none is
 * lost. The dialler works from a timer on the simulation's clock, so it takes keys at any time. */
#pragma once

#include "network/hands.h"

typedef enum {
    DIALLER_IDLE,
    DIALLER_AWAITING_CODE, /* it has a * and needs more digits */
    DIALLER_ABOUT_TO_FLASH,
    DIALLER_CANCELLING,
    DIALLER_AWAITING_DIAL_TONE,
    DIALLER_DIALLING,
} DiallerState;

typedef struct Dialler Dialler;
/* Says what the position has done, or why that has come to nothing. */
typedef void DiallerNews(Dialler *dialler, const char *text);

struct Dialler {
    Port *trunk;
    DiallerNews *tell;
    DiallerState state;
    Digits keys;       /* not yet sent */
    unsigned requests; /* how many it has begun */
    /* Of the latest request. */
    bool is_bare_flash, has_cancelled, has_dialled;
    Msec flashed;
    Timer timer;
};

void dialler_init(Dialler *dialler, Port *trunk, Clock *clock, DiallerNews *tell);
/* Call this before the dialler is freed. */
void dialler_stop(Dialler *dialler);

/* Returns false if the key has nothing to do with a transfer. */
bool dialler_press(Dialler *dialler, char key);
/* Begins a transfer to that code or number, in place of any keys that are waiting. */
void dialler_transfer(Dialler *dialler, const Digits *keys);
/* Drops the added party, or stops the tone of a transfer that has failed, if there is either. */
void dialler_cancel(Dialler *dialler);

/* True while a flash or the digits of a request have yet to be sent. */
bool dialler_is_busy(const Dialler *dialler);
/* Only one PSAP controls a call. This is true if that is another, which has not hung up. */
bool dialler_is_overruled(const Dialler *dialler);
