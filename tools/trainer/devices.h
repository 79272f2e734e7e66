/* The three devices that lines are typed at. loop.h says how they take turns. */
#pragma once

#include "tools/trainer/console.h"

/* editor.c: the instructor's terminal, with line editing. Returns when the instructor leaves. */
void editor_run(Seat *instructor);

/* script.c: the instructor's lines from a file, or from standard input if `path` is "-".
 * With `run_loop`, the main loop runs whenever more of the script has to be read. The instructor
 * then leaves if a signal comes at `signals_fd`, which may be LOOP_NO_FD.
 * A refused line does not stop the script. Returns false, after saying why, if it cannot be read.
 */
bool script_run(Seat *instructor, const char *path, bool run_loop, int signals_fd);

/* remote.c: other people's terminals, by telnet or nc. Nothing here ever blocks on a client. */
typedef struct RemoteServer RemoteServer;

/* `address` is HOST:PORT, or a port alone for loopback. Says on standard error where it listens. */
RemoteServer *remote_listen(Console *console, const char *address, GError **error);
void remote_close(RemoteServer *server);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(RemoteServer, remote_close)
