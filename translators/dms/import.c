/* Imports one file in one transaction, and takes the last file back.
 *
 * While a file is imported, triggers copy each older row that it changes or deletes into that
 * table's journal. To undo the file, its rows are deleted and those copies are put back. */
#include "translators/dms/import.h"

#include <errno.h>

#include "base/error.h"

static void add_trigger(Dms *dms, const char *table, const char *change, long long file)
{
    store_execute(dms,
                  "CREATE TEMP TRIGGER %s_%s BEFORE %s ON %s WHEN old.file <> %lld BEGIN "
                  "INSERT INTO %s_before SELECT %lld, * FROM %s WHERE rowid = old.rowid; END",
                  table, change, change, table, file, table, file, table);
}

static void start_journal(Dms *dms, int64_t file)
{
    for (Words table = store_journalled_tables; *table; table++) {
        add_trigger(dms, *table, "DELETE", file);
        add_trigger(dms, *table, "UPDATE", file);
    }
}

static void stop_journal(Dms *dms)
{
    store_reset_statements(dms);
    for (Words table = store_journalled_tables; *table; table++)
        store_execute(dms, "DROP TRIGGER %s_DELETE; DROP TRIGGER %s_UPDATE", *table, *table);
}

/* The start of the file is read more than once, so it cannot be a pipe. */
static FILE *open_plain_file(const char *path, const char *name, Problems *problems)
{
    FILE *stream = NULL;
    if (g_file_test(path, G_FILE_TEST_IS_REGULAR))
        stream = fopen(path, "rbe");
    if (stream)
        return stream;
    const char *cause = "it must be a plain, readable file";
    if (!g_file_test(path, G_FILE_TEST_EXISTS))
        cause = g_strerror(ENOENT);
    problems_error(problems, (Place){name, 0, 0}, "cannot read it: %s", cause);
    return NULL;
}

/* Returns false if the file is damaged. */
static bool read_file(Import *import, FILE *stream, const char *path)
{
    RecordReader reader;
    record_reader_start(&reader, stream, import->name, import->problems);
    if (reader.layout)
        return fixed_file_read(import, &reader);
    return csv_file_read(import, path);
}

/* `destination` is NULL unless the file came by dial-up. */
static ImportStatus import_file(Dms *dms, const char *path, const char *name,
                                const char *destination, ImportResult *result, Problems *problems,
                                GError **error)
{
    if (!store_connect(dms, error))
        return IMPORT_FAILED;
    FILE *stream = open_plain_file(path, name, problems);
    if (!stream)
        return IMPORT_DAMAGED;
    store_execute(dms, "BEGIN IMMEDIATE");
    store_step(dms, store_query(dms, "INSERT INTO file (name, destination) VALUES (?, ?)", "tt",
                                name, destination));
    g_autoptr(GHashTable) lines = g_hash_table_new(NULL, NULL);
    g_autoptr(GString) street_key = g_string_new(NULL);
    Import import = {.dms = dms,
                     .name = name,
                     .file = sqlite3_last_insert_rowid(dms->db),
                     .result = result,
                     .problems = problems,
                     .street_key = street_key,
                     .destination = destination,
                     .lines = lines};
    start_journal(dms, import.file);
    const bool intact = read_file(&import, stream, path) && !import.trespassed;
    fclose(stream);
    doubts_report(&import, intact);
    if (intact && import.kind == TABLE_MSAG)
        update_follow_msag(&import);
    stop_journal(dms);
    if (!store_finish(dms, intact, error))
        return IMPORT_FAILED;
    if (intact)
        dms->made_file = false;
    return intact ? IMPORT_DONE : IMPORT_DAMAGED;
}

ImportStatus dms_import(Dms *dms, const char *path, const char *name, ImportResult *result,
                        Problems *problems, GError **error)
{
    return import_file(dms, path, name, NULL, result, problems, error);
}

ImportStatus dms_import_sent(Dms *dms, const char *path, const char *destination,
                             ImportResult *result, Problems *problems, GError **error)
{
    g_autofree char *name = g_strconcat(DIAL_UP_NAME_PREFIX, destination, NULL);
    return import_file(dms, path, name, destination, result, problems, error);
}

static void restore_table(Dms *dms, const char *table, long long file)
{
    store_execute(dms, "DELETE FROM %s WHERE file = %lld", table, file);
    /* A journal has one more column than its table. A temporary copy is a way to drop that column
     * without naming all the others. */
    store_execute(dms, "CREATE TEMP TABLE back AS SELECT * FROM %s_before WHERE replaced_by = %lld",
                  table, file);
    store_execute(dms, "ALTER TABLE back DROP COLUMN replaced_by");
    store_execute(dms, "INSERT INTO %s SELECT * FROM back", table);
    store_execute(dms, "DROP TABLE back");
    store_execute(dms, "DELETE FROM %s_before WHERE replaced_by = %lld", table, file);
}

char *dms_undo(Dms *dms, GError **error)
{
    store_execute(dms, "BEGIN IMMEDIATE");
    sqlite3_stmt *last = store_query(dms, "SELECT id, name FROM file ORDER BY id DESC LIMIT 1", "");
    if (!store_step(dms, last)) {
        if (store_finish(dms, false, error))
            fail_input(error, "%s: no file is left to take back", dms->path);
        return NULL;
    }
    const long long file = sqlite3_column_int64(last, 0);
    g_autofree char *name = g_strdup((const char *)sqlite3_column_text(last, 1));
    sqlite3_reset(last);
    for (Words table = store_journalled_tables; *table; table++)
        restore_table(dms, *table, file);
    store_execute(dms, "DELETE FROM file WHERE id = %lld", file);
    if (!store_finish(dms, true, error))
        return NULL;
    return g_steal_pointer(&name);
}
