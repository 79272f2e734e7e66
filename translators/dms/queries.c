/* Reading the database, and its dial-up passwords. */
#include <crypt.h>

#include "base/error.h"
#include "translators/dms/store.h"

bool dms_find_ali(Dms *dms, Tn tn, AliRecord *record, GError **error)
{
    sqlite3_stmt *row =
        store_query(dms,
                    "SELECT house_number, house_suffix, direction, trim(street || ' ' || "
                    "trim(street_suffix || ' ' || post_direction)), community, state,"
                    " (SELECT display FROM class WHERE class.class = subscriber.class), name, "
                    "location, company,"
                    " (SELECT text FROM esn_text WHERE esn_text.esn = subscriber.esn), x, y, esn, "
                    "main_tn, alternate_tn FROM subscriber WHERE tn = ?",
                    "i", (int64_t)tn);
    const bool found = store_step(dms, row);
    *record = (AliRecord){.tn = tn};
    for (int field = 0; found && field < ALI_FIELD_COUNT; field++) {
        const char *text = (const char *)sqlite3_column_text(row, field);
        g_autofree char *valid = g_utf8_make_valid(text ? text : "", -1);
        g_autofree char *ascii = g_str_to_ascii(valid, "C");
        g_strlcpy(record->text[field], ascii, sizeof record->text[field]);
    }
    if (found) {
        record->esn = (Esn)sqlite3_column_int(row, ALI_FIELD_COUNT);
        record->main_tn = (Tn)sqlite3_column_int64(row, ALI_FIELD_COUNT + 1);
        const Tn alternate = (Tn)sqlite3_column_int64(row, ALI_FIELD_COUNT + 2);
        record->callback =
            tn_npa(alternate) >= LOWEST_NPA && alternate < tn_make(1000, 0) ? alternate : 0;
    }
    return store_check(dms, error) && found;
}

unsigned dms_held_code(Dms *dms, Tn tn)
{
    /* The street may have been added since. */
    sqlite3_stmt *row = store_query(dms,
                                    "SELECT iif(EXISTS (SELECT 1 FROM msag WHERE msag.place = "
                                    "held.place), 701, 709) FROM held WHERE tn = ?",
                                    "i", (int64_t)tn);
    const int code = store_step(dms, row) ? sqlite3_column_int(row, 0) : 0;
    return store_check(dms, NULL) ? (unsigned)code : 0;
}

bool dms_each(Dms *dms, RecordKind kind, Tn tn, RecordVisitor visit, void *context, GError **error)
{
    static const char *const queries[] = {
        "SELECT * FROM subscriber ORDER BY tn", "SELECT * FROM msag ORDER BY id",
        "SELECT * FROM esn_text ORDER BY esn", "SELECT * FROM class ORDER BY class",
        "SELECT * FROM held ORDER BY tn"};
    sqlite3_stmt *rows =
        tn ? store_query(dms, "SELECT * FROM subscriber WHERE tn = ?", "i", (int64_t)tn)
           : store_query(dms, queries[kind], "");
    int fields[MOST_COLUMNS] = {-1};
    for (Record record = {0}; store_step(dms, rows);) {
        store_read_record(rows, &record, fields);
        record.number++;
        visit(&record, context);
    }
    return store_check(dms, error);
}

bool dms_each_route(Dms *dms, void (*visit)(const TnPattern *numbers, Esn esn, void *context),
                    void *context, GError **error)
{
    sqlite3_stmt *rows = store_query(dms,
                                     "SELECT tn, esn FROM subscriber WHERE esn BETWEEN 1 AND 999 "
                                     "AND tn BETWEEN 2000000000 AND 9999999999 ORDER BY tn",
                                     "");
    TnPattern run = {PATTERN_NUMBERS, 0, 0};
    Esn run_esn = 0;
    while (store_step(dms, rows)) {
        const Tn tn = (Tn)sqlite3_column_int64(rows, 0);
        const Esn esn = (Esn)sqlite3_column_int(rows, 1);
        if (esn != run_esn || tn != run.last + 1 || tn % NUMBERS_IN_GROUP == 0) {
            if (run_esn)
                visit(&run, run_esn, context);
            run.first = tn;
            run_esn = esn;
        }
        run.last = tn;
    }
    if (run_esn)
        visit(&run, run_esn, context);
    return store_check(dms, error);
}

unsigned dms_npas(Dms *dms, Npa *npas, unsigned count)
{
    unsigned found = 0;
    for (Tn from = 0; found < count; from = tn_make((Npa)(npas[found++] + 1), 0)) {
        sqlite3_stmt *row = store_query(
            dms, "SELECT tn FROM subscriber WHERE tn >= ? ORDER BY tn LIMIT 1", "i", (int64_t)from);
        if (!store_step(dms, row))
            break;
        npas[found] = tn_npa((Tn)sqlite3_column_int64(row, 0));
    }
    return store_check(dms, NULL) ? found : 0;
}

bool dms_set_password(Dms *dms, const char *destination, const char *password, GError **error)
{
    char salt[CRYPT_GENSALT_OUTPUT_SIZE];
    g_autofree struct crypt_data *work = g_new0(struct crypt_data, 1);
    const char *hash = crypt_gensalt_rn(NULL, 0, NULL, 0, salt, sizeof salt)
                           ? crypt_rn(password, salt, work, sizeof *work)
                           : NULL;
    if (!hash)
        return fail_system(error, "the system could not hash the password");
    store_step(dms, store_query(dms, "INSERT OR REPLACE INTO destination VALUES (?, ?)", "tt",
                                destination, hash));
    return store_check(dms, error);
}

bool dms_check_password(Dms *dms, const char *destination, const char *password, GError **error)
{
    sqlite3_stmt *row =
        store_query(dms, "SELECT hash FROM destination WHERE id = ?", "t", destination);
    g_autofree char *stored =
        store_step(dms, row) ? g_strdup((const char *)sqlite3_column_text(row, 0)) : NULL;
    g_autofree struct crypt_data *work = g_new0(struct crypt_data, 1);
    return store_check(dms, error) && stored &&
           g_strcmp0(crypt_rn(password, stored, work, sizeof *work), stored) == 0;
}
