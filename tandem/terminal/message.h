/* Messages of the form VERB:OBJECT[;CHG|;OUT]:KEYWORD value,...!
 *
 * Each is a table of keywords. All the values are read and checked before its handler runs, and a
 * handler checks everything else before it changes anything, so a message is refused whole. */
#pragma once

#include "tandem/terminal/help.h"
#include "tandem/terminal/terminal.h"

typedef enum { OPERATION_NEW, OPERATION_CHANGE, OPERATION_OUT } Operation;

typedef enum {
    VALUE_WHOLE, /* from 0 to `highest` */
    VALUE_ESCO,
    VALUE_ESN,
    VALUE_TGN,
    VALUE_CHOICE,
    VALUE_DN, /* a number, a destination's name, or NONE for 0 */
    VALUE_NUMBERS,
    VALUE_TRUNK,
    VALUE_NAME,
} ValueKind;

typedef struct {
    const char *name;
    ValueKind kind;
    const char *meaning;
    Words choices;
    unsigned highest;
} Keyword;

enum { MOST_KEYWORDS = 12 };

typedef struct {
    bool given;
    uint64_t number;
    TnPattern numbers;
    Port *trunk;
    Label name;
} Value;

typedef struct Message Message;

typedef struct {
    Terminal *terminal;
    Tandem *tandem;
    Translators *translators;
    const Message *message;
    Operation operation;
    Value values[MOST_KEYWORDS];
} Order;

struct Message {
    MessageHelp help;
    Keyword keywords[MOST_KEYWORDS + 1];
    /* A recent change is accepted if this returns true. Any other message prints its own reply. */
    bool (*carry_out)(const Order *order);
};

/* NO, YES */
extern const char *const yes_or_no[];
/* By AlternateOn bits. */
extern const char *const alternate_keywords[];

/* NULL if the keyword was left out. */
const Value *order_value(const Order *order, const char *keyword);
/* The keyword's number, or `fallback` if it was left out. */
uint64_t order_number(const Order *order, const char *keyword, uint64_t fallback);
/* Prints NG, keeps the reason as the hint, and returns false. */
bool order_refuse(const Order *order, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Refuses the order unless the keyword was given. */
bool order_needs(const Order *order, const char *keyword);
/* Refuses a new entry that exists, and a change or removal of one that does not. */
bool order_fits(const Order *order, bool exists, const char *what);

/* True if the line is a message of this form, whether or not it was accepted. */
bool message_take(Terminal *terminal, const char *line);

extern const Message rc_esco, rc_esn, rc_tnesn, rc_line, rc_tg, rc_tgmem;
extern const Message verify_esco, verify_esn, verify_tnesn, verify_line, verify_tg;
extern const Message trunk_status, trunk_make_busy, trunk_restore, trunk_test;
extern const Message list_high_and_wet, list_maintenance, office_counts;
