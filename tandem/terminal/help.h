/* What a console needs from the terminal besides its printouts: help for each message, the reason
 * for a refusal, and a way to plant faults in the translators. */
#pragma once

#include "tandem/tandem.h"

typedef struct {
    const char *name; /* RC:ESN */
    const char *summary;
    const char *example;
} MessageHelp;

/* The help for the message at `index`, or NULL past the last message. */
const MessageHelp *terminal_message(size_t index);
/* One line for each of the message's keywords. Free it with g_free. */
char *terminal_message_details(size_t index);

/* Why the last message got NG, ?I or ?D, or NULL if it was not refused. */
const char *terminal_hint(const Tandem *tandem);
/* The flag that says an EMCALL-PRT is waiting for its next part. When several people share the
 * switch, the console saves and restores it for each of them. */
bool *terminal_continuation(Tandem *tandem);

/* The translators, made safe to change: the DN-to-ESN table is no longer shared with other runs.
 * An instructor plants faults through this, without the checks that a recent change makes. */
Translators *terminal_edit_translators(Tandem *tandem);
/* Rises with each recent change and each such edit. Nothing else changes a running office. */
uint64_t terminal_edit_count(const Tandem *tandem);
