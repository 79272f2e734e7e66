/* The latest lines of a terminal or a log. They are numbered from 0, so that a page can ask for
 * only those that it has not seen. */
#pragma once

#include <glib.h>

#include "base/json.h"

/* One that is all zeros is empty. */
typedef struct {
    GQueue lines;
    uint64_t count; /* including the lines that have been dropped */
} Scroll;

void scroll_add(Scroll *scroll, const char *line);
void scroll_clear(Scroll *scroll);
/* Writes the members `lines`, from number `since` on, and `shown`, which is the next `since`. */
void scroll_write(const Scroll *scroll, uint64_t since, JsonWriter *json);
