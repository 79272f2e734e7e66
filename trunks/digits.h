/* Strings of digits, as pulsed and as a register collects them. */
#pragma once

#include <glib.h>

#include "base/units.h"

enum { MOST_DIGITS = 63 };
enum { TRANSFER_CODE_LENGTH = 3 }; /* *1X to *4X */

/* A value modulo this is its last ten digits. */
#define TEN_DIGITS UINT64_C(10000000000)

/* The MF control signals. Digits, * and # stand for themselves. */
enum { MF_KP = 'K', MF_ST = 'S', MF_STP = 'P', MF_ST2P = 'Q', MF_ST3P = 'R' };

/* How long each tone and each gap lasts, in milliseconds. */
enum {
    MF_KP_TONE = 120, /* 115 to 125 ms, AT&T 3.75 */
    MF_TONE = 60,     /* 55 to 65 ms, AT&T 3.75 */
    MF_GAP = 60,      /* 55 to 65 ms, AT&T 3.75 */
    DTMF_TONE = 50,   /* at least, AT&T 3.86 */
    DTMF_GAP = 50,    /* at least, AT&T 3.86 */
};

typedef struct {
    uint8_t length;
    char symbol[MOST_DIGITS]; /* not ended by NUL */
} Digits;

/* ST ends a string of MF digits. The primed forms of it count too (AT&T 3.58). */
static inline bool mf_is_st(char symbol)
{
    return symbol >= MF_STP && symbol <= MF_ST;
}

/* A full register drops the symbol; it is by then too long for any format. */
static inline void digits_add(Digits *digits, char symbol)
{
    if (digits->length < MOST_DIGITS)
        digits->symbol[digits->length++] = symbol;
}

void digits_add_text(Digits *digits, const char *symbols);
/* With leading zeros up to `width`. */
void digits_add_number(Digits *digits, uint64_t number, unsigned width);

/* A number as it is dialled: seven digits in the home NPA, and otherwise 1 and ten. */
void digits_add_dialled(Digits *digits, Tn number, Npa home);

bool digits_equal(const Digits *a, const Digits *b);
bool digits_are(const Digits *digits, const char *symbols);
/* True if `digits` are the start of `symbols`, or all of them. */
bool digits_begin(const Digits *digits, const char *symbols);
/* The value of `count` symbols from `from` on. False unless all are decimal digits. */
bool digits_value(const Digits *digits, unsigned from, unsigned count, uint64_t *value);

/* How long the string takes to send, from the start of its first tone to the end of its last. */
Msec mf_duration(const Digits *digits);
Msec dtmf_duration(const Digits *digits);
Msec dial_pulse_duration(const Digits *digits);

typedef enum {
    DIALLED_INCOMPLETE,
    DIALLED_EMERGENCY,
    DIALLED_NUMBER, /* seven digits, or 1 and ten */
    DIALLED_INVALID,
} Dialling;

/* The dialling plan of the tandem's lines and of manual transfer. A seven-digit `*number` still
 * lacks its NPA. */
Dialling digits_analyse(const Digits *digits, unsigned from, Tn *number);
