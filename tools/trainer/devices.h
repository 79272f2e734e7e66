/* Where typed lines come from. All of them are served by GLib's default main loop. */
#pragma once

#include "tools/trainer/console.h"

/* remote.c: telnet and nc. Nothing here ever blocks on a client. */
typedef struct Server Server;

/* HOST:PORT, or a port alone for loopback. Says on standard error where it listens. */
Server *server_open(Console *console, const char *address, GError **error);
void server_close(Server *server);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Server, server_close)

/* editor.c: the instructor's terminal, with the clock running. Returns when the instructor leaves.
 */
void editor_run(Seat *instructor);

/* Each returns a source that sets `*flag`: on that signal, or when standard input can be read. */
guint flag_on_signal(int signal_number, bool *flag);
guint flag_on_input(bool *flag);
/* The callback of such a source; `flag` is a bool. */
gboolean raise_flag(gpointer flag);
