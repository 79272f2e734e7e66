/* Opens a file, and chooses which of its tables to read. */
#include <string.h>

#include "base/csv_reader.h"

/* How well a table's header fits the columns that are wanted, from worst to best. */
typedef enum { FIT_EMPTY, FIT_NONE, FIT_UNREADABLE, FIT_SOME, FIT_ALL } Fit;

typedef struct {
    TableFile *file;
    const CsvRequest *request;
    Problems *problems;
} Choice;

static Fit fit_of(const Choice *choice, guint index)
{
    g_autoptr(Problems) ignored = problems_new();
    g_autoptr(CsvReader) trial = csv_reader_new(choice->file, index, ignored);
    if (!trial)
        return FIT_UNREADABLE;
    Words required = choice->request->required;
    if (!csv_search_for_header(trial, choice->request))
        return FIT_UNREADABLE;
    if (!trial->header)
        return FIT_EMPTY;
    if (trial->header->missing == 0)
        return FIT_ALL;
    return required[trial->header->missing] ? FIT_SOME : FIT_NONE;
}

static void append_name(GString *list, const TableEntry *entry)
{
    g_string_append_printf(list, "%s'%s'%s", list->len ? ", " : "", entry->name,
                           entry->hidden ? " (hidden)" : "");
}

/* Lists the tables whose fit lies between the two. */
static char *list_tables(const TableFile *file, const Fit *fits, Fit worst, Fit best)
{
    GString *list = g_string_new(NULL);
    for (guint i = 0; i < table_file_count(file); i++) {
        if (fits[i] >= worst && fits[i] <= best)
            append_name(list, table_file_entry(file, i));
    }
    return g_string_free(list, FALSE);
}

static void refuse_several(const Choice *choice, const char *names)
{
    const char *cure = "put the one to read in a file of its own";
    if (choice->request->offers_keys)
        cure = "choose one with sheet:, and give each of the others a traffic entry of its own if "
               "it counts too";
    problems_error(choice->problems, choice->request->named_at,
                   "several tables in '%s' have the columns: %s; %s", choice->request->path, names,
                   cure);
}

/* Returns the only table that has the columns. If none has, it reports that and returns the
 * likeliest, whose own errors will say what it lacks. If several have, it returns -1. */
static int choose_by_columns(const Choice *choice)
{
    const guint count = table_file_count(choice->file);
    g_autofree Fit *fits = g_new0(Fit, count);
    guint best = 0, fitting = 0;
    for (guint i = 0; i < count; i++) {
        fits[i] = fit_of(choice, i);
        if (fits[i] > fits[best])
            best = i;
        if (fits[i] == FIT_ALL)
            fitting++;
    }
    if (fitting > 1) {
        g_autofree char *names = list_tables(choice->file, fits, FIT_ALL, FIT_ALL);
        refuse_several(choice, names);
        return -1;
    }
    const CsvRequest *request = choice->request;
    g_autofree char *others = list_tables(choice->file, fits, FIT_NONE, FIT_SOME);
    if (*others && fitting == 0)
        problems_error(choice->problems, request->named_at,
                       "no table in '%s' can be read with all the columns; it has %s",
                       request->path, others);
    else if (*others)
        problems_note(choice->problems, request->named_at,
                      "only '%s' in '%s' has the columns, so nothing is read from %s",
                      table_file_entry(choice->file, best)->name, request->path, others);
    return (int)best;
}

/* A name may leave out the folder or the workbook that holds the table. */
static bool answers_to(const TableEntry *entry, const char *name)
{
    g_autofree char *wanted = csv_key_of(name);
    g_autofree char *whole = csv_key_of(entry->name);
    g_autofree char *ending = g_strconcat("/", wanted, NULL);
    return strcmp(whole, wanted) == 0 || g_str_has_suffix(whole, ending);
}

static int choose_by_name(const Choice *choice)
{
    const CsvRequest *request = choice->request;
    g_autoptr(GString) all = g_string_new(NULL);
    g_autoptr(GString) matching = g_string_new(NULL);
    int chosen = -1, matches = 0;
    for (guint i = 0; i < table_file_count(choice->file); i++) {
        const TableEntry *entry = table_file_entry(choice->file, i);
        if (strcmp(entry->name, request->table) == 0)
            return (int)i;
        append_name(all, entry);
        if (answers_to(entry, request->table)) {
            append_name(matching, entry);
            chosen = (int)i;
            matches++;
        }
    }
    if (matches == 1)
        return chosen;
    if (matches > 1)
        problems_error(choice->problems, request->named_at,
                       "several tables in '%s' are called '%s'; give one of the full names %s",
                       request->path, request->table, matching->str);
    else if (*table_file_entry(choice->file, 0)->name)
        problems_error(choice->problems, request->named_at, "'%s' has no sheet '%s'; it has %s",
                       request->path, request->table, all->str);
    else
        problems_error(choice->problems, request->named_at,
                       "'%s' is not a workbook, so it has no sheet '%s'; leave the sheet out",
                       request->path, request->table);
    return -1;
}

static int choose_table(const Choice *choice)
{
    if (choice->request->table)
        return choose_by_name(choice);
    if (table_file_count(choice->file) == 1)
        return 0;
    return choose_by_columns(choice);
}

static TableFile *open_file(const char *path, Place named_at, Problems *problems)
{
    GError *error = NULL;
    TableFile *file = table_file_open(path, &error);
    if (!file)
        problems_take(problems, named_at, NULL, &error);
    return file;
}

static CsvReader *open_table(const CsvRequest *request, Problems *problems, CsvStatus *status)
{
    *status = CSV_UNREADABLE;
    g_autoptr(TableFile) file = open_file(request->path, request->named_at, problems);
    if (!file)
        return NULL;
    const int index = choose_table(&(Choice){file, request, problems});
    if (index < 0)
        return NULL;
    g_autoptr(CsvReader) reader = csv_reader_new(file, (guint)index, problems);
    if (!reader || !csv_search_for_header(reader, request))
        return NULL;
    *status = csv_check_header(reader, request);
    if (*status != CSV_OPENED)
        return NULL;
    reader->file = g_steal_pointer(&file);
    return g_steal_pointer(&reader);
}

CsvReader *csv_reader_request(const CsvRequest *request, Problems *problems)
{
    CsvStatus status;
    return open_table(request, problems, &status);
}

CsvStatus csv_try(const CsvRequest *request)
{
    g_autoptr(Problems) ignored = problems_new();
    CsvStatus status;
    CsvReader *trial = open_table(request, ignored, &status);
    g_clear_pointer(&trial, csv_reader_free);
    return status;
}

CsvReader *csv_reader_open(const char *path, Words required, Place named_at, Problems *problems)
{
    const CsvRequest request = {.path = path, .named_at = named_at, .required = required};
    return csv_reader_request(&request, problems);
}

GStrv csv_list_tables(const char *path, Place named_at, Problems *problems)
{
    g_autoptr(TableFile) file = open_file(path, named_at, problems);
    if (!file)
        return NULL;
    GStrv names = g_new0(char *, table_file_count(file) + 1);
    for (guint i = 0; i < table_file_count(file); i++)
        names[i] = g_strdup(table_file_entry(file, i)->name);
    return names;
}
