/* The connection to SQLite, for the files of dms/ only.
 *
 * No statement returns an error. The first failure is kept, and no statement runs after it. So a
 * caller runs all of its statements, and then calls store_check or store_finish once. */
#pragma once

#include <sqlite3.h>

#include "base/database_files.h"
#include "translators/dms/dms.h"

/* How a connection sees the file. */
typedef enum {
    VIEW_SHARED,    /* through SQLite's locks and its log, along with other processes */
    VIEW_UNGUARDED, /* with no lock, because the log cannot be made; good until the file changes */
    VIEW_COPY,      /* a private copy, in which an interrupted import has been cleared away */
} View;

struct Dms {
    sqlite3 *db; /* NULL after dms_let_go, or if the file could not be opened again */
    char *path;
    DmsAccess access;
    View view;
    bool made_file;         /* this handle made the database, and has loaded nothing into it yet */
    DatabaseFiles opened;   /* as they were when the connection was made */
    int watched;            /* a descriptor of the file that dms_watch last saw, or -1 */
    int failure_code;       /* SQLite's, for `failure` */
    GHashTable *statements; /* by the address of their constant SQL */
    GError *failure;        /* the first since the last store_check */
};

/* The tables that an import changes. Each has a column `file`, for the file that wrote the row.
 * For undo, each has a journal, NAME_before, which keeps the rows that a later file replaced. */
extern const char *const store_journalled_tables[];

/* Returns a cached statement that is ready to step. `sql` must be a constant. One value is bound
 * for each letter of `types`: t for text, and i for int64_t. */
sqlite3_stmt *store_query(Dms *dms, const char *sql, const char *types, ...);
/* Returns true if there is a row. */
bool store_step(Dms *dms, sqlite3_stmt *statement);
/* Runs a statement that changes a table, and returns how many rows it changed. */
unsigned store_change(Dms *dms, sqlite3_stmt *statement);
/* Formats some SQL and runs it. Users' text must never go into it. */
void store_execute(Dms *dms, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Resets every statement. One that has not run to its end would go on holding a lock. */
void store_reset_statements(Dms *dms);
/* Returns false if anything has failed since the last check. */
bool store_check(Dms *dms, GError **error);
/* Commits if `keep` is set and nothing has failed, and otherwise rolls back. Then checks. */
bool store_finish(Dms *dms, bool keep, GError **error);
/* Keeps SQLite's last error, unless an earlier one is kept already. */
void store_note_failure(Dms *dms);

static inline bool store_is_writer(const Dms *dms)
{
    return dms->access == DMS_WRITE || dms->access == DMS_CREATE;
}

/* connection.c */
/* Connects to the file that has the database's name now, unless that is done already. */
bool store_connect(Dms *dms, GError **error);
/* Whether the name has gone, or belongs to another file than the one that is connected. */
bool store_has_moved(const Dms *dms);
/* Whether the file has changed under a reader that could not lock it. */
bool store_view_is_spoilt(const Dms *dms);
/* Puts the file into WAL mode, where it stays. */
void store_use_log(Dms *dms);
/* Moves what is committed from the log into the file, as far as other processes allow. */
void store_empty_log(Dms *dms);

/* schema.c */
/* Fails if the file is not one that we can use. For a writer, brings it up to date. */
void schema_check(Dms *dms);
