/* Opens the database, keeps its schema current, and runs its statements. */
#include "translators/dms/store.h"

#include <string.h>

#include "base/error.h"
#include "base/outputs.h"

enum { BUSY_WAIT = 30000 };
/* Readers are shut out from when a file's changes outgrow the cache until it is loaded. */
enum { READER_CACHE_KIB = 32000, WRITER_CACHE_KIB = 120000 };

const char *const journalled_tables[] = {"subscriber", "held", "msag", "esn_text", "class", NULL};

#define SUBSCRIBER_COLUMNS                                                                         \
    "name TEXT, house_number TEXT, house_suffix TEXT, direction TEXT, street TEXT, street_suffix " \
    "TEXT, post_direction TEXT, community TEXT, state TEXT, "                                      \
    "location TEXT, class TEXT, main_tn TEXT, type TEXT, exchange TEXT, customer_code TEXT, "      \
    "order_number TEXT, extract_date TEXT, esn_priority TEXT, "                                    \
    "system_id TEXT, county TEXT, company TEXT, source TEXT, zip TEXT, zip4 TEXT, general_use "    \
    "TEXT, comments TEXT, x TEXT, y TEXT, z TEXT, cell TEXT, "                                     \
    "sector TEXT, tax_area TEXT, alternate_tn TEXT, long_date TEXT, company2 TEXT"
#define JOURNAL(table) "CREATE TABLE " table "_before AS SELECT 0 AS replaced_by, * FROM " table ";"

/* Step n takes a database from version n to n + 1. Add steps; never edit one that has been
 * released. */
static const char *const migrations[] = {
    "CREATE TABLE file (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT, customer TEXT, cycle "
    "INTEGER);"
    "CREATE TABLE subscriber (tn INTEGER PRIMARY KEY, " SUBSCRIBER_COLUMNS
    ", esn INTEGER, place TEXT, file INTEGER);"
    "CREATE TABLE held (tn INTEGER PRIMARY KEY, " SUBSCRIBER_COLUMNS
    ", code INTEGER, place TEXT, file INTEGER);"
    "CREATE TABLE msag (id INTEGER PRIMARY KEY AUTOINCREMENT, direction TEXT, street TEXT, "
    "street_suffix TEXT, post_direction TEXT, community TEXT,"
    " state TEXT, low INTEGER, high INTEGER, side TEXT, esn INTEGER, place TEXT, file INTEGER);"
    "CREATE INDEX msag_place ON msag (place);"
    "CREATE TABLE esn_text (esn INTEGER PRIMARY KEY, text TEXT, file INTEGER);"
    "CREATE TABLE class (class TEXT PRIMARY KEY, display TEXT, file INTEGER);"
    "INSERT INTO class VALUES ('1', 'RESD', 0), ('2', 'BUSN', 0), ('3', 'PBXR', 0), ('4', 'PBXB', "
    "0), ('5', 'CNTX', 0), ('6', 'PAY$', 0),"
    " ('7', 'COIN', 0), ('8', 'MOBL', 0), ('9', 'RESX', 0), ('0', 'BSNX', 0), ('G', 'WPH1', 0), "
    "('H', 'WPH2', 0), ('V', 'VOIP', 0);"
    "CREATE TABLE destination (id TEXT PRIMARY KEY, hash TEXT);" JOURNAL("subscriber")
        JOURNAL("held") JOURNAL("msag") JOURNAL("esn_text") JOURNAL("class"),
};

static void note_failure(Dms *dms)
{
    const int code = sqlite3_errcode(dms->db);
    const bool bad_file = code == SQLITE_NOTADB || code == SQLITE_CORRUPT ||
                          code == SQLITE_CANTOPEN || code == SQLITE_ERROR;
    const int cause =
        code == SQLITE_CANTOPEN || code == SQLITE_IOERR ? sqlite3_system_errno(dms->db) : 0;
    if (!dms->failure)
        (bad_file ? fail_input : fail_system)(&dms->failure, "%s: %s%s%s", dms->path,
                                              sqlite3_errmsg(dms->db), cause ? ": " : "",
                                              cause ? g_strerror(cause) : "");
}

sqlite3_stmt *store_query(Dms *dms, const char *sql, const char *types, ...)
{
    sqlite3_stmt *statement = g_hash_table_lookup(dms->statements, sql);
    if (!statement && sqlite3_prepare_v2(dms->db, sql, -1, &statement, NULL) != SQLITE_OK)
        note_failure(dms);
    else
        g_hash_table_insert(dms->statements, (gpointer)(guintptr)sql, statement);
    sqlite3_reset(statement);
    va_list values;
    va_start(values, types);
    for (int i = 0; statement && types[i]; i++) {
        if (types[i] == 't')
            sqlite3_bind_text(statement, i + 1, va_arg(values, const char *), -1, SQLITE_TRANSIENT);
        else
            sqlite3_bind_int64(statement, i + 1, va_arg(values, int64_t));
    }
    va_end(values);
    return statement;
}

/* After a failure nothing more runs: SQLite may have ended the transaction by itself. */
bool store_step(Dms *dms, sqlite3_stmt *statement)
{
    const int status = statement && !dms->failure ? sqlite3_step(statement) : SQLITE_DONE;
    if (status != SQLITE_ROW && status != SQLITE_DONE)
        note_failure(dms);
    return status == SQLITE_ROW;
}

void store_execute(Dms *dms, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *sql = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (!dms->failure && sqlite3_exec(dms->db, sql, NULL, NULL, NULL) != SQLITE_OK)
        note_failure(dms);
}

/* A statement that has not run to its end would go on holding a lock. */
static void reset_all(Dms *dms)
{
    for (sqlite3_stmt *statement = NULL; (statement = sqlite3_next_stmt(dms->db, statement));)
        sqlite3_reset(statement);
}

bool store_check(Dms *dms, GError **error)
{
    reset_all(dms);
    if (!dms->failure)
        return true;
    g_propagate_error(error, g_steal_pointer(&dms->failure));
    return false;
}

bool store_finish(Dms *dms, bool keep, GError **error)
{
    reset_all(dms);
    if (keep)
        store_execute(dms, "COMMIT");
    sqlite3_exec(dms->db, "ROLLBACK", NULL, NULL, NULL);
    return store_check(dms, error);
}

void store_read_record(sqlite3_stmt *row, Record *record, int *fields)
{
    const int columns = MIN(sqlite3_column_count(row), MOST_COLUMNS);
    if (fields[0] < 0) {
        for (int i = 0; i < columns; i++) {
            const int field = words_find(field_names, sqlite3_column_name(row, i));
            fields[i] = field < 0 ? FIELD_COUNT : field;
        }
    }
    record_clear(record);
    for (int i = 0; i < columns; i++) {
        const char *text =
            fields[i] < FIELD_COUNT ? (const char *)sqlite3_column_text(row, i) : NULL;
        if (text)
            record->value[fields[i]] = text;
    }
}

enum { NEWEST = G_N_ELEMENTS(migrations) };

/* 0 for an empty file that may be made a database. A file that cannot be used is a failure. */
static int read_version(Dms *dms, DmsAccess access)
{
    sqlite3_stmt *row =
        store_query(dms,
                    "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_master) "
                    "FROM pragma_application_id, pragma_user_version",
                    "");
    if (!store_step(dms, row))
        return NEWEST;
    const int id = sqlite3_column_int(row, 0), version = sqlite3_column_int(row, 1);
    const bool blank =
        id == 0 && version == 0 && sqlite3_column_int(row, 2) == 0 && access == DMS_CREATE;
    sqlite3_reset(row);
    if (!blank && (id != DATABASE_ID || version < 1))
        fail_input(&dms->failure, "%s: this is not a 911 database; make one with e911sim db import",
                   dms->path);
    else if (version > NEWEST)
        fail_input(&dms->failure,
                   "%s: found version %d, from a newer e911sim; this one reads up to %d", dms->path,
                   version, NEWEST);
    else if (access != DMS_READ && sqlite3_db_readonly(dms->db, "main"))
        fail_system(&dms->failure, "%s: cannot write it: the file is read-only", dms->path);
    return dms->failure ? NEWEST : version;
}

static bool bring_up_to_date(Dms *dms, DmsAccess access, GError **error)
{
    if (read_version(dms, access) == NEWEST)
        return store_check(dms, error);
    /* Another process may do it while we wait for the lock. */
    store_execute(dms, "BEGIN IMMEDIATE");
    for (int step = read_version(dms, access); step < NEWEST; step++)
        store_execute(dms, "%s", migrations[step]);
    store_execute(dms, "PRAGMA application_id = %d; PRAGMA user_version = %d", DATABASE_ID, NEWEST);
    return store_finish(dms, true, error);
}

Dms *dms_open(const char *path, DmsAccess access, GError **error)
{
    g_autoptr(Dms) dms = g_new0(Dms, 1);
    dms->path = g_strdup(path);
    dms->statements = g_hash_table_new(NULL, NULL);
    /* Even a reader asks to write, so that it can roll back an import that was killed. The ./ keeps
     * SQLite from reading a name such as :memory: as anything but a file's. */
    g_autofree char *file = g_strconcat(g_path_is_absolute(path) ? "" : "./", path, NULL);
    if (sqlite3_open_v2(file, &dms->db,
                        SQLITE_OPEN_READWRITE | (access == DMS_CREATE ? SQLITE_OPEN_CREATE : 0),
                        NULL) != SQLITE_OK)
        note_failure(dms);
    sqlite3_busy_timeout(dms->db, BUSY_WAIT);
    if (!store_check(dms, error) || !bring_up_to_date(dms, access, error))
        return NULL;
    /* So that a row which an insert replaces reaches the undo journal. */
    store_execute(dms,
                  "PRAGMA recursive_triggers = ON; PRAGMA cache_size = -%d; PRAGMA query_only = %d",
                  access == DMS_READ ? READER_CACHE_KIB : WRITER_CACHE_KIB, access == DMS_READ);
    return store_check(dms, error) ? g_steal_pointer(&dms) : NULL;
}

void dms_close(Dms *dms)
{
    for (sqlite3_stmt *statement; dms->db && (statement = sqlite3_next_stmt(dms->db, NULL));)
        sqlite3_finalize(statement);
    sqlite3_close(dms->db);
    g_hash_table_unref(dms->statements);
    g_clear_error(&dms->failure);
    g_free(dms->path);
    g_free(dms);
}
