#pragma once

#include <gio/gio.h>

#include "tools/cli/command.h"
#include "translators/dms/dms.h"

extern const Command import_command, show_command, undo_command, export_command, audit_command,
    db_compare_command;
extern const Command password_command, receive_command, send_command;
extern const Command serve_command, query_command;

/* Opens the database that is the invocation's first argument. NULL after printing why not. */
Dms *open_database(const Invocation *invocation, DmsAccess access, ExitStatus *status);
/* Imports one file, and reports on it. */
ExitStatus import_file(Dms *dms, const char *path, const char *name);
/* Answers one call to the dial-up service, loads its file, and reports on it. */
ExitStatus take_dial_up_call(Dms *dms, GSocket *socket);
