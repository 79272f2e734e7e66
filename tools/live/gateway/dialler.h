/* Turns the keys of a position's telephone into a flash and digits on its trunk, as the transfer
 * keys of a real position do (AT&T 3.83 to 3.86).
 *
 * - A * and two digits are a code. The dialler flashes, waits for dial tone, and sends the code,
 *   with any more keys that follow it. If a transfer is already under way, it cancels that first.
 * - A # is a bare flash. It cancels a transfer, or else brings dial tone for the keys that follow.
 *
 * It works from a timer on the simulation's clock, so it may be given a key at any time. */
#pragma once

#include "network/hands.h"

typedef enum {
    DIALLER_IDLE,
    DIALLER_COLLECTING_CODE,
    DIALLER_ABOUT_TO_CANCEL, /* only if there is something to cancel */
    DIALLER_ABOUT_TO_FLASH,
    DIALLER_AWAITING_DIAL_TONE,
    DIALLER_DIALLING,
} DiallerState;

typedef struct {
    Port *trunk;
    DiallerState state;
    Digits keys; /* not yet sent */
    Msec flashed;
    Timer timer;
} Dialler;

void dialler_init(Dialler *dialler, Port *trunk, Clock *clock);
/* Call this before the dialler is freed. */
void dialler_stop(Dialler *dialler);

/* Returns false if the key has nothing to do with a transfer. */
bool dialler_press(Dialler *dialler, char key);
/* Begins a transfer to that code or number. */
void dialler_transfer(Dialler *dialler, const Digits *keys);
/* Drops the added party, or stops the tone of a transfer that has failed. */
void dialler_cancel(Dialler *dialler);

/* True while the keys of a transfer have yet to be sent. */
bool dialler_is_busy(const Dialler *dialler);
