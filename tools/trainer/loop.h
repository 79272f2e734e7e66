/* The console's one main loop.
 *
 * The pacer and the remote terminals are sources on GLib's default main context. The instructor's
 * device is not, because libedit and the text reader both ask for input when they want it. So each
 * of them calls loop_run whenever it has to wait, and everything else is served in the meantime. */
#pragma once

#include "base/units.h"

typedef enum {
    LOOP_NOTHING,
    LOOP_INPUT,     /* the input can be read, or has ended */
    LOOP_INTERRUPT, /* SIGINT, which Ctrl-C sends */
    LOOP_TERMINATE, /* SIGTERM, or SIGHUP when the terminal has gone */
} LoopEvent;

/* In place of a file descriptor. */
enum { LOOP_NO_FD = -1 };

/* From now on those signals do not end the program, but queue at the descriptor returned. */
int loop_catch_signals(void);
/* Takes one signal from that queue without waiting. LOOP_NOTHING if it is empty. */
LoopEvent loop_take_signal(int signals_fd);

/* Runs the main context until there is input or a signal. Either descriptor may be LOOP_NO_FD. */
LoopEvent loop_run(int input_fd, int signals_fd);
/* Runs it for that much real time. Signals stay in their queue. */
void loop_run_for(Msec duration);
