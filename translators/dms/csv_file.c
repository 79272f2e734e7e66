/* The CSV kinds, told apart by their headers. */
#include <string.h>

#include "base/csv.h"
#include "translators/dms/store.h"

/* The first column of each is one that no later kind has. */
static const struct {
    RecordKind kind;
    const char *name;
    const char *columns[7];
} kinds[] = {
    {TABLE_SUBSCRIBERS,
     "subscribers",
     {"tn", "name", "house_number", "street", "community", "state"}},
    {TABLE_MSAG, "MSAG", {"street", "community", "state", "low", "high", "esn"}},
    {TABLE_ESN_TEXT, "ESN text", {"text", "esn"}},
    {TABLE_CLASSES, "classes of service", {"display", "class"}},
};

/* Those whose figures a spreadsheet takes for a quantity. */
static const Field numeric[] = {FIELD_HOUSE, FIELD_LOW,  FIELD_HIGH, FIELD_ESN,
                                FIELD_CLASS, FIELD_TYPE, FIELD_ZIP,  FIELD_ZIP4};

static CsvReader *open_kind(Import *import, const char *path)
{
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
        g_autoptr(Problems) scratch = problems_new();
        g_autoptr(CsvReader) trial = csv_reader_open(
            path, (const char *const[]){kinds[i].columns[0], NULL}, (Place){path, 0, 0}, scratch);
        if (!trial)
            continue;
        import->kind = kinds[i].kind;
        import->result->kind = kinds[i].name;
        return csv_reader_open(path, kinds[i].columns, (Place){path, 0, 0}, import->problems);
    }
    problems_error(import->problems, (Place){import->name, 1, 1},
                   "found no kind that is known; expected an FTS or NENA 2.1 file with its header, "
                   "or CSV with the columns "
                   "tn,name,house_number,street,community,state or "
                   "street,community,state,low,high,esn or esn,text or class,display");
    return NULL;
}

bool csv_file_read(Import *import, const char *path)
{
    g_autoptr(CsvReader) csv = open_kind(import, path);
    if (!csv)
        return false;
    int columns[FIELD_COUNT];
    for (int field = 0; field < FIELD_COUNT; field++)
        columns[field] = csv_reader_column(csv, field_names[field]);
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
