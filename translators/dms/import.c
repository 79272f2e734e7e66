/* One file, one transaction; and taking the last one back. */
#include <errno.h>

#include "base/error.h"
#include "translators/dms/store.h"

static void start_journal(Dms *dms, int64_t file)
{
    static const char *const changes[] = {"DELETE", "UPDATE"};
    for (Words table = journalled_tables; *table; table++) {
        for (size_t i = 0; i < G_N_ELEMENTS(changes); i++)
            store_execute(
                dms,
                "CREATE TEMP TRIGGER %s_%s BEFORE %s ON %s WHEN old.file <> %lld BEGIN INSERT INTO "
                "%s_before SELECT %lld, * FROM %s WHERE rowid = old.rowid; END",
                *table, changes[i], changes[i], *table, (long long)file, *table, (long long)file,
                *table);
    }
}

static void stop_journal(Dms *dms)
{
    for (Words table = journalled_tables; *table; table++)
        store_execute(dms, "DROP TRIGGER %s_DELETE; DROP TRIGGER %s_UPDATE", *table, *table);
}

ImportStatus dms_import(Dms *dms, const char *path, const char *name, ImportResult *result,
                        Problems *problems, GError **error)
{
    FILE *stream = g_file_test(path, G_FILE_TEST_IS_REGULAR) ? fopen(path, "rbe") : NULL;
    if (!stream) {
        problems_error(problems, (Place){name, 0, 0}, "cannot read it: %s",
                       g_file_test(path, G_FILE_TEST_EXISTS) ? "it must be a plain, readable file"
                                                             : g_strerror(ENOENT));
        return IMPORT_DAMAGED;
    }
    g_autoptr(GString) place = g_string_new(NULL);
    store_execute(dms, "BEGIN IMMEDIATE");
    store_step(dms, store_query(dms, "INSERT INTO file (name) VALUES (?)", "t", name));
    Import import = {dms,
                     name,
                     sqlite3_last_insert_rowid(dms->db),
                     .result = result,
                     .problems = problems,
                     .place = place};
    start_journal(dms, import.file);
    RecordReader reader;
    record_reader_start(&reader, stream, name, problems);
    const bool sound =
        reader.layout ? fixed_file_read(&import, &reader) : csv_file_read(&import, path);
    fclose(stream);
    if (sound && import.kind == TABLE_MSAG)
        update_follow_msag(&import);
    GError *failure = NULL;
    if (store_check(dms, &failure))
        stop_journal(dms);
    dms->failure = dms->failure ? dms->failure : failure;
    return !store_finish(dms, sound, error) ? IMPORT_FAILED : sound ? IMPORT_DONE : IMPORT_DAMAGED;
}

static void restore_table(Dms *dms, const char *table, long long file)
{
    store_execute(dms,
                  "DELETE FROM %s WHERE file = %lld;"
                  "CREATE TEMP TABLE back AS SELECT * FROM %s_before WHERE replaced_by = %lld; "
                  "ALTER TABLE back DROP COLUMN replaced_by;"
                  "INSERT INTO %s SELECT * FROM back; DROP TABLE back; DELETE FROM %s_before WHERE "
                  "replaced_by = %lld",
                  table, file, table, file, table, table, file);
}

char *dms_undo(Dms *dms, GError **error)
{
    store_execute(dms, "BEGIN IMMEDIATE");
    sqlite3_stmt *last = store_query(dms, "SELECT id, name FROM file ORDER BY id DESC LIMIT 1", "");
    const bool any = store_step(dms, last);
    const long long file = any ? sqlite3_column_int64(last, 0) : -1;
    g_autofree char *name = any ? g_strdup((const char *)sqlite3_column_text(last, 1)) : NULL;
    sqlite3_reset(last);
    for (Words table = journalled_tables; *table; table++)
        restore_table(dms, *table, file);
    store_execute(dms, "DELETE FROM file WHERE id = %lld", file);
    if (!store_finish(dms, any, error))
        return NULL;
    if (!any)
        fail_input(error, "%s: no file is left to take back", dms->path);
    return g_steal_pointer(&name);
}
