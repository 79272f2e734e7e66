#include "tools/live/gateway/dialler.h"

#include "tools/live/media/keys.h"

enum {
    CODE_PATIENCE = 5000,      /* assumed: the longest pause within a code */
    CANCEL_TIME = 1000,        /* assumed: from the start of one flash to the next */
    DIAL_TONE_PATIENCE = 5500, /* assumed: the flash, and more than the 4 s of AT&T 3.85(b) */
    DIALLING_DELAY = 500,      /* at least, AT&T 3.86 */
    KEY_TIME = DTMF_TONE + DTMF_GAP,
};

static void wait_in(Dialler *dialler, DiallerState state, Msec delay)
{
    dialler->state = state;
    timer_set(&dialler->timer, delay);
}

void dialler_stop(Dialler *dialler)
{
    dialler->state = DIALLER_IDLE;
    dialler->keys.length = 0;
    timer_cancel(&dialler->timer);
}

static void give_up(Dialler *dialler, const char *why)
{
    dialler->tell(dialler, why);
    dialler_stop(dialler);
}

static void begin_request(Dialler *dialler, bool is_bare_flash)
{
    dialler->requests++;
    dialler->is_bare_flash = is_bare_flash;
    dialler->has_cancelled = false;
    dialler->has_dialled = false;
    wait_in(dialler, DIALLER_ABOUT_TO_FLASH, 0);
}

/* How many of the keys belong to the code with which they begin. */
static unsigned measure_code(const Digits *keys)
{
    unsigned length = 1;
    while (length < MIN(keys->length, TRANSFER_CODE_LENGTH) &&
           g_ascii_isdigit(keys->symbol[length]))
        length++;
    return length;
}

/* The flash waits for the whole of a code, so that a stray * does not split the caller off. Digits
 * that belong to no request are dropped. */
static void take_next_request(Dialler *dialler)
{
    Digits *keys = &dialler->keys;
    for (; keys->length > 0; keys_take_first(keys)) {
        if (keys->symbol[0] == '#') {
            keys_take_first(keys);
            begin_request(dialler, true);
            return;
        }
        if (keys->symbol[0] == '*' && measure_code(keys) == TRANSFER_CODE_LENGTH) {
            dialler->tell(dialler,
                          label_printf("keys %.*s", TRANSFER_CODE_LENGTH, keys->symbol).text);
            begin_request(dialler, false);
            return;
        }
        if (keys->symbol[0] == '*' && measure_code(keys) == keys->length) {
            wait_in(dialler, DIALLER_AWAITING_CODE, CODE_PATIENCE);
            return;
        }
    }
    dialler_stop(dialler);
}

/* True if the tandem would take a flash as a cancel (AT&T 3.88). */
static bool is_transferring(const Port *trunk)
{
    return tandem_parties(trunk).added || trunk->circuit || trunk->tone != TONE_NONE;
}

bool dialler_is_overruled(const Dialler *dialler)
{
    const Port *controller = tandem_parties(dialler->trunk).called;
    return controller && controller != dialler->trunk && controller->far == FAR_OFF_HOOK;
}

static void flash(Dialler *dialler)
{
    Port *trunk = dialler->trunk;
    if (dialler_is_overruled(dialler)) {
        give_up(dialler, "cannot transfer while the PSAP that added it is on the call");
        return;
    }
    const bool cancels = is_transferring(trunk) && !dialler->has_cancelled;
    /* The tandem may still be timing the first PSAP's on-hook, or our last flash may not be over.
     */
    if (tandem_parties(trunk).called != trunk || !desk_flash(trunk, NULL)) {
        wait_in(dialler, DIALLER_ABOUT_TO_FLASH, KEY_TIME);
        return;
    }
    dialler->flashed = dialler->timer.clock->now;
    if (cancels) {
        dialler->tell(dialler, "flashes, to cancel the transfer");
        wait_in(dialler, DIALLER_CANCELLING, CANCEL_TIME);
        return;
    }
    if (dialler->is_bare_flash)
        dialler->tell(dialler, "flashes, for dial tone");
    wait_in(dialler, DIALLER_AWAITING_DIAL_TONE, KEY_TIME);
}

static void finish_cancelling(Dialler *dialler)
{
    dialler->has_cancelled = true;
    /* If the transfer ended by itself just before the flash, the flash has begun another. */
    const bool has_dial_tone = dialler->trunk->tone == TONE_DIAL;
    if (dialler->is_bare_flash && has_dial_tone)
        dialler_cancel(dialler);
    else if (dialler->is_bare_flash)
        take_next_request(dialler);
    else if (has_dial_tone)
        wait_in(dialler, DIALLER_DIALLING, DIALLING_DELAY);
    else
        flash(dialler);
}

static void listen_for_dial_tone(Dialler *dialler)
{
    if (dialler->trunk->tone == TONE_DIAL)
        wait_in(dialler, DIALLER_DIALLING, DIALLING_DELAY);
    else if (dialler->timer.clock->now - dialler->flashed < DIAL_TONE_PATIENCE)
        wait_in(dialler, DIALLER_AWAITING_DIAL_TONE, KEY_TIME);
    else
        give_up(dialler, "gets no dial tone: its PSAP may not transfer, or no circuit is free");
}

static bool next_key_is_a_request(const Dialler *dialler)
{
    const Digits *keys = &dialler->keys;
    return keys->length > 0 &&
           (keys->symbol[0] == '#' || (keys->symbol[0] == '*' && dialler->has_dialled));
}

/* This goes on until the tandem has all the digits that it wants, or has tired of waiting. */
static void send_next_key(Dialler *dialler)
{
    if (!dialler->trunk->circuit || next_key_is_a_request(dialler)) {
        take_next_request(dialler);
        return;
    }
    wait_in(dialler, DIALLER_DIALLING, KEY_TIME);
    if (dialler->keys.length == 0)
        return;
    Signal signal = {.kind = SIGNAL_DTMF};
    digits_add(&signal.digits, keys_take_first(&dialler->keys));
    dialler->has_dialled = true;
    tandem_receive(dialler->trunk, &signal);
}

static void on_timer(Timer *timer)
{
    Dialler *dialler = CONTAINER_OF(timer, Dialler, timer);
    if (!desk_is_talking(dialler->trunk) || !tandem_parties(dialler->trunk).called) {
        dialler_stop(dialler);
        return;
    }
    switch (dialler->state) {
    case DIALLER_AWAITING_CODE:
        give_up(dialler, "has left a code unfinished");
        break;
    case DIALLER_ABOUT_TO_FLASH:
        flash(dialler);
        break;
    case DIALLER_CANCELLING:
        finish_cancelling(dialler);
        break;
    case DIALLER_AWAITING_DIAL_TONE:
        listen_for_dial_tone(dialler);
        break;
    case DIALLER_DIALLING:
        send_next_key(dialler);
        break;
    case DIALLER_IDLE:
        break; /* it has no timer */
    }
}

void dialler_init(Dialler *dialler, Port *trunk, Clock *clock, DiallerNews *tell)
{
    *dialler = (Dialler){.trunk = trunk, .tell = tell};
    timer_init(&dialler->timer, clock, SIDE_FAR_END, on_timer);
}

void dialler_transfer(Dialler *dialler, const Digits *keys)
{
    dialler->keys = *keys;
    begin_request(dialler, false);
}

void dialler_cancel(Dialler *dialler)
{
    if (is_transferring(dialler->trunk))
        begin_request(dialler, true);
}

bool dialler_press(Dialler *dialler, char key)
{
    if (key == KEY_FLASH)
        key = '#';
    const bool may_begin_request = key == '*' || key == '#';
    if (!may_begin_request && (!g_ascii_isdigit(key) || dialler->state == DIALLER_IDLE))
        return false;
    digits_add(&dialler->keys, key);
    if (dialler->state == DIALLER_IDLE || dialler->state == DIALLER_AWAITING_CODE)
        take_next_request(dialler);
    return true;
}

bool dialler_is_busy(const Dialler *dialler)
{
    if (dialler->state == DIALLER_ABOUT_TO_FLASH || dialler->state == DIALLER_CANCELLING)
        return true;
    return dialler->keys.length > 0 && dialler->state != DIALLER_AWAITING_CODE;
}
