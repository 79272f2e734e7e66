/* Tells the seats what is happening, as it happens. */
#pragma once

#include "tools/trainer/console.h"

/* Makes the console listen to its switches and observe its network. */
void narration_attach(Console *console);
/* Tells the technicians, with the time in front. */
void narration_announce(Console *console, const char *text);
