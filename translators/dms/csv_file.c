/* The CSV kinds, told apart by their headers. */
#include <string.h>

#include "base/csv.h"
#include "translators/dms/store.h"

/* A file that lacks some column is taken for the first kind that it has a telling column of. */
static const struct {
    RecordKind kind;
    const char *name;
    const char *columns[7];
    unsigned telling; /* how many of the columns, from the first, no later kind has */
} kinds[] = {
    {TABLE_SUBSCRIBERS,
     "subscribers",
     {"tn", "house_number", "name", "street", "community", "state"},
     2},
    {TABLE_MSAG, "MSAG", {"street", "community", "state", "low", "high", "esn"}, 1},
    {TABLE_ESN_TEXT, "ESN text", {"text", "esn"}, 1},
    {TABLE_CLASSES, "classes of service", {"display", "class"}, 1},
};

/* Those whose figures a spreadsheet takes for a quantity. */
static const Field numeric[] = {FIELD_HOUSE, FIELD_LOW,  FIELD_HIGH, FIELD_ESN,
                                FIELD_CLASS, FIELD_TYPE, FIELD_ZIP,  FIELD_ZIP4};

static bool has_columns(const char *path, Words columns)
{
    g_autoptr(Problems) scratch = problems_new();
    g_autoptr(CsvReader) trial = csv_reader_open(path, columns, (Place){path, 0, 0}, scratch);
    return trial != NULL;
}

/* All the columns decide first, since one alone may be a value: TN is also Tennessee. */
static int kind_of(const char *path)
{
    for (int i = 0; i < (int)G_N_ELEMENTS(kinds); i++) {
        if (has_columns(path, kinds[i].columns))
            return i;
    }
    for (int i = 0; i < (int)G_N_ELEMENTS(kinds); i++) {
        for (unsigned column = 0; column < kinds[i].telling; column++) {
            if (has_columns(path, (const char *const[]){kinds[i].columns[column], NULL}))
                return i;
        }
    }
    return -1;
}

static CsvReader *open_kind(Import *import, const char *path)
{
    const int kind = kind_of(path);
    if (kind >= 0) {
        import->kind = kinds[kind].kind;
        import->result->kind = kinds[kind].name;
        return csv_reader_open(path, kinds[kind].columns, (Place){path, 0, 0}, import->problems);
    }
    problems_error(import->problems, (Place){import->name, 1, 1},
                   "found no kind that is known; expected an FTS or NENA 2.1 file with its header, "
                   "or CSV with the columns "
                   "tn,name,house_number,street,community,state or "
                   "street,community,state,low,high,esn or esn,text or class,display");
    return NULL;
}

/* An MSAG whose sides are under Odd/Even would otherwise load, and route half a street wrongly. */
static void warn_of_unknown_columns(Import *import, const CsvReader *csv,
                                    const int columns[FIELD_COUNT])
{
    Words header = csv_reader_header(csv);
    g_autoptr(GPtrArray) unknown = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    for (int column = 0; header[column]; column++) {
        int field = 0;
        while (field < FIELD_COUNT && columns[field] != column)
            field++;
        if (field == FIELD_COUNT && *header[column])
            g_ptr_array_add(unknown, g_strdup_printf("'%s'", header[column]));
    }
    g_autofree char *names = words_join((Words)unknown->pdata);
    if (unknown->len > 0)
        problems_warn(import->problems, csv_reader_header_place(csv),
                      "nothing is loaded from %s; to load a column, give it one of the names that "
                      "db export writes, once",
                      names);
}

bool csv_file_read(Import *import, const char *path)
{
    g_autoptr(CsvReader) csv = open_kind(import, path);
    if (!csv)
        return false;
    int columns[FIELD_COUNT];
    for (int field = 0; field < FIELD_COUNT; field++)
        columns[field] = record_has_column(import->kind, field)
                             ? csv_reader_column(csv, field_names[field])
                             : -1;
    warn_of_unknown_columns(import, csv, columns);
    const size_t errors = problems_error_count(import->problems);
    while (csv_reader_next(csv) && !import->dms->failure) {
        Record record = {.place = csv_reader_place(csv, 0)};
        for (int field = 0; field < FIELD_COUNT; field++) {
            const char *cell = csv_reader_cell(csv, columns[field]);
            /* Undoes the guard that an export puts before what could be a formula. */
            record.value[field] = cell + (cell[0] == '\'' && cell[1] && strchr("=+-@", cell[1]));
        }
        Label rooms[G_N_ELEMENTS(numeric)];
        for (size_t i = 0; i < G_N_ELEMENTS(numeric); i++)
            record.value[numeric[i]] = csv_plain_number(record.value[numeric[i]], &rooms[i]);
        update_apply(import, &record);
        if (import_progress_is_due(import))
            import_show_progress(import, csv_reader_share(csv));
    }
    /* Any error that is not a record's is one of the file's structure. */
    return problems_error_count(import->problems) - errors == import->result->rejected;
}
