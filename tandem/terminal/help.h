/* What a console may know of the terminal beyond what it prints. */
#pragma once

#include "tandem/tandem.h"

typedef struct {
    const char *name; /* RC:ESN */
    const char *summary;
    const char *example;
} MessageHelp;

/* NULL past the last. */
const MessageHelp *terminal_message(size_t index);
/* One line for each of the message's parameters. Free it with g_free. */
char *terminal_message_details(size_t index);

/* Why the last message got NG, ?I or ?D; NULL if it did not. */
const char *terminal_hint(const Tandem *tandem);
/* Whether an EMCALL-PRT awaits its next part. People who share the switch each keep their own. */
bool *terminal_continuation(Tandem *tandem);

/* The translators, to be damaged behind recent change's back: how an instructor plants a fault. */
Translators *tandem_tamper(Tandem *tandem);
