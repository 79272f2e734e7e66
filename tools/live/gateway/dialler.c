#include "tools/live/gateway/dialler.h"

#include "tools/live/media/keys.h"

enum {
    CODE_LENGTH = 3,
    CODE_PATIENCE = 5000,      /* assumed: the longest pause within a code */
    PAUSE_AFTER_CANCEL = 1000, /* assumed: from the start of one flash to the next */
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

/* True if the tandem would take a flash as a cancel (AT&T 3.88). */
static bool is_transferring(const Port *trunk)
{
    const Parties parties = tandem_parties(trunk);
    return parties.called == trunk && (parties.added || trunk->circuit || trunk->tone != TONE_NONE);
}

static void cancel(Dialler *dialler)
{
    const bool must_flash = is_transferring(dialler->trunk);
    if (must_flash && !desk_flash(dialler->trunk, NULL))
        wait_in(dialler, DIALLER_ABOUT_TO_CANCEL, KEY_TIME); /* the last flash has not ended */
    else if (dialler->keys.length == 0)
        dialler_stop(dialler);
    else
        wait_in(dialler, DIALLER_ABOUT_TO_FLASH, must_flash ? PAUSE_AFTER_CANCEL : 0);
}

static void flash(Dialler *dialler)
{
    dialler->flashed = dialler->timer.clock->now;
    if (desk_flash(dialler->trunk, NULL))
        wait_in(dialler, DIALLER_AWAITING_DIAL_TONE, KEY_TIME);
    else
        wait_in(dialler, DIALLER_ABOUT_TO_FLASH, KEY_TIME);
}

static void listen_for_dial_tone(Dialler *dialler)
{
    if (dialler->trunk->tone == TONE_DIAL)
        wait_in(dialler, DIALLER_DIALLING, DIALLING_DELAY);
    else if (dialler->timer.clock->now - dialler->flashed < DIAL_TONE_PATIENCE)
        wait_in(dialler, DIALLER_AWAITING_DIAL_TONE, KEY_TIME);
    else
        dialler_stop(dialler);
}

/* This goes on until the tandem has all the digits that it wants, or has tired of waiting. */
static void send_next_key(Dialler *dialler)
{
    const char key = keys_take_first(&dialler->keys);
    if (key != KEY_NONE && dialler->trunk->circuit) {
        Signal signal = {.kind = SIGNAL_DTMF};
        digits_add(&signal.digits, key);
        tandem_receive(dialler->trunk, &signal);
    }
    if (dialler->trunk->circuit)
        wait_in(dialler, DIALLER_DIALLING, KEY_TIME);
    else
        dialler_stop(dialler);
}

static void on_timer(Timer *timer)
{
    Dialler *dialler = CONTAINER_OF(timer, Dialler, timer);
    if (!desk_is_talking(dialler->trunk)) {
        dialler_stop(dialler);
        return;
    }
    switch (dialler->state) {
    case DIALLER_ABOUT_TO_CANCEL:
        cancel(dialler);
        break;
    case DIALLER_ABOUT_TO_FLASH:
        flash(dialler);
        break;
    case DIALLER_AWAITING_DIAL_TONE:
        listen_for_dial_tone(dialler);
        break;
    case DIALLER_DIALLING:
        send_next_key(dialler);
        break;
    case DIALLER_COLLECTING_CODE: /* the code was never finished */
    case DIALLER_IDLE:
        dialler_stop(dialler);
        break;
    }
}

void dialler_init(Dialler *dialler, Port *trunk, Clock *clock)
{
    *dialler = (Dialler){.trunk = trunk};
    timer_init(&dialler->timer, clock, SIDE_FAR_END, on_timer);
}

void dialler_transfer(Dialler *dialler, const Digits *keys)
{
    dialler->keys = *keys;
    wait_in(dialler, DIALLER_ABOUT_TO_CANCEL, 0);
}

void dialler_cancel(Dialler *dialler)
{
    dialler_transfer(dialler, &(Digits){0});
}

/* People often end a number with #, so that does nothing while keys are still being sent. */
static void press_flash(Dialler *dialler)
{
    if (dialler_is_busy(dialler))
        return;
    dialler->keys.length = 0;
    if (is_transferring(dialler->trunk))
        dialler_cancel(dialler);
    else
        wait_in(dialler, DIALLER_ABOUT_TO_FLASH, 0);
}

/* The flash waits for the whole code, so that a stray * does not split the caller off. */
static void collect_code(Dialler *dialler, char key)
{
    if (key == '*')
        dialler->keys.length = 0;
    digits_add(&dialler->keys, key);
    if (dialler->keys.length == CODE_LENGTH)
        wait_in(dialler, DIALLER_ABOUT_TO_CANCEL, 0);
    else
        wait_in(dialler, DIALLER_COLLECTING_CODE, CODE_PATIENCE);
}

bool dialler_press(Dialler *dialler, char key)
{
    if (key == '#' || key == KEY_FLASH) {
        press_flash(dialler);
        return true;
    }
    if (key != '*' && (!g_ascii_isdigit(key) || dialler->state == DIALLER_IDLE))
        return false;
    if (dialler->state == DIALLER_IDLE || dialler->state == DIALLER_COLLECTING_CODE)
        collect_code(dialler, key);
    else
        digits_add(&dialler->keys, key);
    return true;
}

bool dialler_is_busy(const Dialler *dialler)
{
    return dialler->keys.length > 0 && dialler->state != DIALLER_COLLECTING_CODE;
}
