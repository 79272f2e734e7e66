/* Says what a string of digits means. */
#pragma once

#include "tools/live/audio/finding.h"

/* A recording does not show which kind of trunk it was made on, and one string can be good on one
 * kind and bad on another. So there is a sentence for each kind that could carry it. There are none
 * for a tone, or for a string with a tone that could not be read. */
GPtrArray *meaning_of(const Signal *signal);

/* Whether the keys are 911, a number or a transfer code, with none missing and none left over. */
bool meaning_is_whole(const Digits *keys);
