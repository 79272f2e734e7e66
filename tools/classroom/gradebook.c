/* Keeps each attempt's score and timeline, and writes them out as CSV. */
#include "tools/classroom/gradebook.h"

#include <csv.h>
#include <sqlite3.h>
#include <string.h>

#include "base/error.h"

/* "E9GB", which tells a gradebook from any other SQLite file. */
#define APPLICATION_ID "1161381698"
#define COLUMNS                                                                                    \
    "student,drill,started,finished,score,goals_met,goals,hints,restarts,solution_shown,"          \
    "answers_known,address,same_browser_as,timeline"

struct Gradebook {
    sqlite3 *database;
    char *failure;
};

static bool belongs_to_another_program(sqlite3 *database)
{
    sqlite3_stmt *query = NULL;
    sqlite3_prepare_v2(database,
                       "SELECT 1 FROM sqlite_master, pragma_application_id"
                       " WHERE application_id != " APPLICATION_ID,
                       -1, &query, NULL);
    const bool found = sqlite3_step(query) == SQLITE_ROW;
    sqlite3_finalize(query);
    return found;
}

/* The file may lack columns that gradebooks have since gained. Its old rows have NULL in them. */
static bool add_missing_columns(sqlite3 *database)
{
    static const struct {
        const char *name, *type;
    } columns[] = {{"restarts", "INTEGER"},
                   {"answers_known", "INTEGER"},
                   {"address", "TEXT"},
                   {"same_browser_as", "TEXT"}};
    for (size_t i = 0; i < G_N_ELEMENTS(columns); i++) {
        if (sqlite3_table_column_metadata(database, NULL, "attempts", columns[i].name, NULL, NULL,
                                          NULL, NULL, NULL) == SQLITE_OK)
            continue;
        g_autofree char *statement =
            g_strdup_printf("ALTER TABLE attempts ADD %s %s", columns[i].name, columns[i].type);
        if (sqlite3_exec(database, statement, NULL, NULL, NULL) != SQLITE_OK)
            return false;
    }
    return true;
}

static bool set_up(Gradebook *gradebook, const char *path, GError **error)
{
    /* The log spares the class a wait for the disk at each change of score. */
    static const char schema[] =
        "PRAGMA application_id = " APPLICATION_ID ";"
        "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL;"
        "CREATE TABLE IF NOT EXISTS attempts (id INTEGER PRIMARY KEY, student TEXT, drill TEXT,"
        " started TEXT, finished TEXT, score INTEGER, goals_met INTEGER, goals INTEGER,"
        " hints INTEGER, restarts INTEGER, solution_shown INTEGER, answers_known INTEGER,"
        " address TEXT, same_browser_as TEXT, timeline TEXT)";
    if (sqlite3_open(path, &gradebook->database) != SQLITE_OK)
        return fail_input(error, "%s: %s", path, sqlite3_errmsg(gradebook->database));
    if (belongs_to_another_program(gradebook->database))
        return fail_input(error, "%s: this database is not a gradebook", path);
    if (sqlite3_exec(gradebook->database, schema, NULL, NULL, NULL) != SQLITE_OK ||
        !add_missing_columns(gradebook->database))
        return fail_input(error, "%s: %s", path, sqlite3_errmsg(gradebook->database));
    /* A file that cannot take a row must be refused now, and not when the class has done its work.
     */
    if (sqlite3_exec(gradebook->database,
                     "INSERT INTO attempts (id," COLUMNS ") SELECT id," COLUMNS
                     " FROM attempts WHERE false",
                     NULL, NULL, NULL) != SQLITE_OK)
        return fail_input(error, "%s: %s", path, sqlite3_errmsg(gradebook->database));
    return true;
}

Gradebook *gradebook_open(const char *path, GError **error)
{
    Gradebook *gradebook = g_new0(Gradebook, 1);
    if (set_up(gradebook, path ? path : ":memory:", error))
        return gradebook;
    gradebook_close(gradebook);
    return NULL;
}

void gradebook_close(Gradebook *gradebook)
{
    sqlite3_close(gradebook->database);
    g_free(gradebook->failure);
    g_free(gradebook);
}

int64_t gradebook_write(Gradebook *gradebook, const Attempt *attempt)
{
    const Grade *grade = attempt->grade;
    char *statement = sqlite3_mprintf(
        "INSERT INTO attempts (id," COLUMNS ")"
        " VALUES (nullif(%lld, 0), %Q, %Q, datetime('now'),"
        " iif(%d, datetime('now'), NULL), %u, %u, %u, %u, %u, %d, %d, %Q, %Q, %Q)"
        " ON CONFLICT (id) DO UPDATE SET finished = excluded.finished, score = excluded.score,"
        " goals_met = excluded.goals_met, goals = excluded.goals, hints = excluded.hints,"
        " restarts = excluded.restarts, solution_shown = excluded.solution_shown,"
        " answers_known = excluded.answers_known, timeline = excluded.timeline",
        (long long)attempt->row, attempt->student, attempt->drill, attempt->finished, grade->score,
        grade->met, grade->total, grade->hints, grade->restarts, grade->solution_shown,
        attempt->answers_known, attempt->address, attempt->same_browser_as, attempt->timeline);
    const int status = sqlite3_exec(gradebook->database, statement, NULL, NULL, NULL);
    sqlite3_free(statement);
    if (status == SQLITE_OK && !attempt->row)
        return sqlite3_last_insert_rowid(gradebook->database);
    if (status != SQLITE_OK && !gradebook->failure) {
        gradebook->failure = g_strdup_printf("The gradebook has missed a result: %s",
                                             sqlite3_errmsg(gradebook->database));
        fprintf(stderr, "%s\n", gradebook->failure);
    }
    return attempt->row;
}

const char *gradebook_failure(const Gradebook *gradebook)
{
    return gradebook->failure;
}

/* Whether a spreadsheet would run the cell. Some take the full-width signs for the plain ones. */
static bool is_formula(const char *cell)
{
    g_autofree char *plain = g_utf8_normalize(cell, -1, G_NORMALIZE_ALL);
    return plain && g_regex_match_simple("^\\s*[-=+@]", plain, 0, 0);
}

static int write_row(void *stream, int count, char **values, char **names)
{
    (void)names;
    for (int i = 0; i < count; i++) {
        const char *value = values[i] ? values[i] : "";
        g_autofree char *cell = g_strconcat(is_formula(value) ? "'" : "", value, NULL);
        csv_fwrite(stream, cell, strlen(cell));
        fputs(i + 1 < count ? "," : "\r\n", stream);
    }
    return 0;
}

bool gradebook_write_csv(Gradebook *gradebook, FILE *stream)
{
    fputs(COLUMNS "\r\n", stream);
    return sqlite3_exec(gradebook->database, "SELECT " COLUMNS " FROM attempts ORDER BY id",
                        write_row, stream, NULL) == SQLITE_OK;
}
