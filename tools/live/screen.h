/* The console's output during a live run, when that goes to a file or a pipe.
 *
 * Every call's audio would stop if the program waited for a pipe that nobody is reading. So a line
 * waits here until standard output can take it. */
#pragma once

#include <glib.h>

typedef struct Screen Screen;

Screen *screen_new(void);
/* First writes what is waiting, for as long as the reader goes on taking it. */
void screen_free(Screen *screen);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Screen, screen_free)

/* If too much is waiting, lines are left out, and a later line says how many. */
void screen_write(Screen *screen, const char *line);
