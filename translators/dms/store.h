/* For the files of dms/ only: the connection, and an import in progress. */
#pragma once

#include <sqlite3.h>

#include "translators/dms/dms.h"
#include "translators/dms/record_reader.h"

struct Dms {
    sqlite3 *db;
    char *path;
    GHashTable *statements; /* by the address of their constant SQL */
    GError *failure;        /* the first since it was last taken */
};

/* The tables that an import changes. Each has a `file` column, and a twin that keeps, for undo,
 * the rows that a file replaced. */
extern const char *const journalled_tables[];

/* A cached statement, reset, with one value bound for each letter of `types`: t text, i int64_t. */
sqlite3_stmt *store_query(Dms *dms, const char *sql, const char *types, ...);
/* True if there is a row. A failure is kept for store_check. */
bool store_step(Dms *dms, sqlite3_stmt *statement);
void store_execute(Dms *dms, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* False if anything has failed since the last check. */
bool store_check(Dms *dms, GError **error);
/* Commits if `keep` and nothing has failed, else rolls back. False on a failure. */
bool store_finish(Dms *dms, bool keep, GError **error);
/* Columns that are named for a field fill that field. `fields` is scratch, -1 at first. */
void store_read_record(sqlite3_stmt *row, Record *record, int *fields);

enum { MOST_COLUMNS = FIELD_COUNT + 8 };

typedef struct {
    Dms *dms;
    const char *name;
    int64_t file;
    RecordKind kind;
    const Layout *layout; /* NULL for CSV */
    ImportResult *result;
    Problems *problems;
    GString *place; /* scratch: a street's key */
} Import;

/* update.c */
void update_apply(Import *import, Record *record);
/* After a change of the MSAG: moves and orphans numbers, and tries the held records again. */
void update_follow_msag(Import *import);

/* Each reads a whole file into update_apply, and returns false if it is damaged. */
bool csv_file_read(Import *import, const char *path);
bool fixed_file_read(Import *import, RecordReader *reader);

/* `share` is how much of the file has been read. */
static inline void import_show_progress(const Import *import, double share)
{
    if (import->result->progress)
        import->result->progress(import->result->records, share);
}

static inline bool import_progress_is_due(const Import *import)
{
    return import->result->records % 8192 == 0;
}
