/* Reads a CSV update file. Its header shows which kind of records it has. */
#include <string.h>

#include "base/csv.h"
#include "translators/dms/update.h"

typedef struct {
    RecordKind kind;
    const char *name;
    const char *required[7];
    const char *distinctive[3]; /* columns that no later kind has */
} CsvKind;

static const CsvKind kinds[] = {
    {.kind = TABLE_SUBSCRIBERS,
     .name = "subscribers",
     .required = {"tn", "house_number", "name", "street", "community", "state"},
     .distinctive = {"tn", "house_number"}},
    {.kind = TABLE_MSAG,
     .name = "MSAG",
     .required = {"street", "community", "state", "low", "high", "esn"},
     .distinctive = {"street", "low"}},
    {.kind = TABLE_ESN_TEXT,
     .name = "ESN text",
     .required = {"text", "esn"},
     .distinctive = {"text"}},
    {.kind = TABLE_CLASSES,
     .name = "classes of service",
     .required = {"display", "class"},
     .distinctive = {"display"}},
};

/* The fields that a spreadsheet takes for quantities, and may save as 99.0. */
static const Field numeric[] = {FIELD_HOUSE, FIELD_LOW,  FIELD_HIGH, FIELD_ESN,
                                FIELD_CLASS, FIELD_TYPE, FIELD_ZIP,  FIELD_ZIP4};

/* Other usual names of the optional columns that decide where an address is. Case, spaces, hyphens
 * and underscores do not matter. */
static const char *const other_names[FIELD_COUNT][14] = {
    [FIELD_SIDE] = {"parity", "odd/even", "odd even", "oddeven", "even/odd", "even odd", "o/e",
                    "oe", "o/e/b", "oeb", "odd/even/both", "street side", "side of street"},
    [FIELD_DIRECTION] = {"dir", "directional", "predir", "pre dir", "predirectional",
                         "pre direction", "pre directional", "prefix direction",
                         "prefix directional", "prd"},
    [FIELD_POST_DIRECTION] = {"postdir", "post dir", "postdirectional", "post directional",
                              "suffix direction", "suffix directional", "pod"},
    [FIELD_STREET_SUFFIX] = {"street type", "st type", "sts"},
    [FIELD_HOUSE_SUFFIX] = {"house number suffix", "number suffix", "hns"},
};

/* Returns -1 if the file has no column for the field. */
static int column_of(const CsvReader *csv, int field)
{
    int column = csv_reader_column(csv, record_field_names[field]);
    for (Words name = other_names[field]; column < 0 && *name; name++)
        column = csv_reader_column(csv, *name);
    return column;
}

/* `table` is as in CsvRequest. */
static CsvStatus try_columns(const char *path, const char *table, Words columns)
{
    return csv_try(
        &(CsvRequest){.path = path, .named_at.file = path, .required = columns, .table = table});
}

static bool has_columns(const char *path, Words columns)
{
    return try_columns(path, NULL, columns) == CSV_OPENED;
}

/* Looks first for a kind with all of its columns, because a single name may be a value in some row:
 * TN is also Tennessee. Failing that, one distinctive column is enough, so that the error can name
 * the columns that are missing. Returns NULL if there is not even that. */
static const CsvKind *kind_of(const char *path)
{
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
        if (has_columns(path, kinds[i].required))
            return &kinds[i];
    }
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
        for (Words column = kinds[i].distinctive; *column; column++) {
            if (has_columns(path, (const char *const[]){*column, NULL}))
                return &kinds[i];
        }
    }
    return NULL;
}

static bool table_has_records(const char *path, const char *table)
{
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
        if (try_columns(path, table, kinds[i].required) == CSV_OPENED)
            return true;
    }
    return false;
}

/* A file is one update, of one kind. To load one sheet of several would lose the others. */
static bool check_one_table(Import *import, const char *path)
{
    const Place file = {.file = import->name};
    g_auto(GStrv) tables = csv_list_tables(path, file, import->problems);
    if (!tables)
        return false;
    g_autoptr(GString) names = g_string_new(NULL);
    unsigned count = 0;
    for (size_t i = 0; tables[1] && tables[i]; i++) {
        if (!table_has_records(path, tables[i]))
            continue;
        g_string_append_printf(names, "%s'%s'", count > 0 ? ", " : "", tables[i]);
        count++;
    }
    if (count > 1)
        problems_error(import->problems, file,
                       "several tables have records: %s; put each in a file of its own",
                       names->str);
    return count <= 1;
}

static CsvReader *open_kind(Import *import, const char *path)
{
    if (!check_one_table(import, path))
        return NULL;
    const CsvKind *kind = kind_of(path);
    /* Read as any kind, an unreadable file gets the reader's own account of what is wrong. */
    if (!kind && try_columns(path, NULL, kinds[0].required) == CSV_UNREADABLE)
        kind = &kinds[0];
    if (kind) {
        import->kind = kind->kind;
        import->result->kind = kind->name;
        return csv_reader_open(path, kind->required, (Place){path, 0, 0}, import->problems);
    }
    problems_error(import->problems, (Place){import->name, 1, 1},
                   "cannot tell what kind of file this is; expected an FTS or NENA 2.1 file with "
                   "its header, or CSV with the columns "
                   "tn,name,house_number,street,community,state or "
                   "street,community,state,low,high,esn or esn,text or class,display, below "
                   "no more than the limit of 49 lines of title");
    return NULL;
}

static bool is_loaded(int column, const int columns[FIELD_COUNT])
{
    for (int field = 0; field < FIELD_COUNT; field++) {
        if (columns[field] == column)
            return true;
    }
    return false;
}

/* Without this warning, an MSAG that calls its `side` column Kerb would load in silence, and
 * route half of a street wrongly. */
static void warn_of_unknown_columns(Import *import, const CsvReader *csv,
                                    const int columns[FIELD_COUNT])
{
    Words header = csv_reader_header(csv);
    g_autoptr(GPtrArray) unknown = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    for (int column = 0; header[column]; column++) {
        if (*header[column] && !is_loaded(column, columns))
            g_ptr_array_add(unknown, g_strdup_printf("'%s'", header[column]));
    }
    g_autofree char *names = words_join((Words)unknown->pdata);
    if (unknown->len > 0)
        problems_warn(
            import->problems, csv_reader_header_place(csv),
            "nothing is loaded from %s; a column is loaded only if it has one of the names "
            "that db export writes, and no earlier column has that name",
            names);
}

/* An export puts an apostrophe before text that a spreadsheet would take for a formula. */
static const char *without_formula_guard(const char *cell)
{
    if (cell[0] == '\'' && cell[1] && strchr("=+-@", cell[1]))
        return cell + 1;
    return cell;
}

/* The column in which a list of changes says what to do with each row, or -1. */
static int action_column(const CsvReader *csv)
{
    static const char *const names[] = {"function",  "function code", "foc",    "action",
                                        "operation", "change type",   "status", NULL};
    int column = -1;
    for (Words name = names; column < 0 && *name; name++)
        column = csv_reader_column(csv, *name);
    return column;
}

/* To load a row that asks for a deletion would do the opposite. Returns whether it is rejected. */
static bool reject_deletion(Import *import, const CsvReader *csv, int column)
{
    static const char *const deletions[] = {
        "D", "DEL", "DELETE", "DELETED", "REMOVE", "REMOVED", "DISCONNECT", "DISCONNECTED", NULL};
    const char *action = csv_reader_cell(csv, column);
    if (!*action || words_find(deletions, action) < 0)
        return false;
    import->result->records++;
    const Record record = {.place = csv_reader_place(csv, column),
                           .number = import->result->records};
    update_reject(import, &record, CODE_BAD_FUNCTION,
                  "found '%s', but a CSV row can only insert or replace, so this row is ignored; "
                  "to delete, use an FTS or NENA file",
                  action);
    return true;
}

static void take_row(Import *import, const CsvReader *csv, const int columns[FIELD_COUNT])
{
    Record record = {.place = csv_reader_place(csv, 0)};
    for (int field = 0; field < FIELD_COUNT; field++)
        record.value[field] = without_formula_guard(csv_reader_cell(csv, columns[field]));
    Label rooms[G_N_ELEMENTS(numeric)];
    for (size_t i = 0; i < G_N_ELEMENTS(numeric); i++)
        record.value[numeric[i]] = csv_plain_number(record.value[numeric[i]], &rooms[i]);
    update_apply(import, &record);
}

bool csv_file_read(Import *import, const char *path)
{
    g_autoptr(CsvReader) csv = open_kind(import, path);
    if (!csv)
        return false;
    int columns[FIELD_COUNT]; /* the column of each field, or -1 */
    for (int field = 0; field < FIELD_COUNT; field++) {
        columns[field] = -1;
        if (record_has_column(import->kind, field))
            columns[field] = column_of(csv, field);
        import->lacks[field] = columns[field] < 0;
    }
    const int action = action_column(csv);
    warn_of_unknown_columns(import, csv, columns);
    const size_t errors_before = problems_error_count(import->problems);
    while (csv_reader_next(csv) && !import->dms->failure) {
        if (!reject_deletion(import, csv, action))
            take_row(import, csv, columns);
        if (import_progress_is_due(import))
            import_show_progress(import, csv_reader_share(csv));
    }
    /* Each rejected record has one error. Any further error means that the file is damaged. */
    return problems_error_count(import->problems) - errors_before == import->result->rejected;
}
