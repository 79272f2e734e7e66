/* Call logs, as they are published. No row is dropped in silence. */
#include "tools/scenario/loader.h"

#include <string.h>

#include "base/calendar.h"
#include "base/csv.h"
#include "base/duration.h"
#include "base/error.h"

enum { MOST_CALLS = 10000000 };

typedef enum {
    COLUMN_TIME,
    COLUMN_DATE,
    COLUMN_TALK,
    COLUMN_ID,
    COLUMN_NUMBER,
    COLUMN_ZONE,
    COLUMN_COUNT
} Column;

/* The columns come first, in the order of Column. */
static const char *const log_keys[] = {"time", "date",  "talk",       "id",        "number", "zone",
                                       "file", "zones", "date_order", "time_zone", NULL};
static const char *const zone_keys[] = {"from", "numbers", NULL};
static const char *const date_order_names[] = {"month-first", "day-first", NULL};

typedef struct {
    LoggedCall call; /* `at` is the wall time as written */
    bool zoned;
    Msec utc_offset;
} Row;

typedef struct {
    Loader *loader;
    const Node *entry, *log;
    Traffic *traffic;
    CsvReader *csv;
    const char *names[COLUMN_COUNT];
    int columns[COLUMN_COUNT];
    DateOrder order;
    GTimeZone *time_zone;
    GHashTable *zones; /* a cell's text to its index in traffic->zones */
    GHashTable *ids;   /* a cell's text to 1 + its index in rows */
    GArray *rows;
    Place first_ambiguous;
    bool order_proved;
    /* Talk times: all, those that have a point, and those of them that look like 1.250. */
    size_t talks, pointed, like_thousands;
    Place first_like_thousands;
} LogReader;

static const char *cell(const LogReader *reader, Column column)
{
    return csv_reader_cell(reader->csv, reader->columns[column]);
}

static bool refuse_cell(LogReader *reader, Column column, GError **error)
{
    problems_take(reader->loader->problems, csv_reader_place(reader->csv, reader->columns[column]),
                  reader->names[column], error);
    return false;
}

/* Open-data portals give a column of dates the time midnight, which gives way to the real one. */
static char *date_and_time(const LogReader *reader)
{
    g_autofree char *date = g_strdup(cell(reader, COLUMN_DATE));
    char *time = strchr(date, ':');
    Timestamp stamp;
    if (time && timestamp_parse(date, reader->order, &stamp, NULL) && stamp.wall % DAY == 0) {
        while (time > date && g_ascii_isdigit(time[-1]))
            time--;
        *time = '\0';
    }
    return g_strstrip(g_strjoin(" ", date, cell(reader, COLUMN_TIME), NULL));
}

static bool read_time(LogReader *reader, Row *row)
{
    g_autofree char *text = date_and_time(reader);
    GError *error = NULL;
    Timestamp stamp;
    if (!timestamp_parse(text, reader->order, &stamp, &error)) {
        const DateOrder other =
            reader->order == DATES_DAY_FIRST ? DATES_MONTH_FIRST : DATES_DAY_FIRST;
        if (stamp.ordered && timestamp_parse(text, other, &stamp, NULL)) {
            g_clear_error(&error);
            fail_input(
                &error,
                "found '%s', with day and month the other way round; add date_order: %s to the log",
                text, date_order_names[other]);
        } else if (real_parse(text, 0, DBL_MAX, &(double){0}, NULL)) {
            g_clear_error(&error);
            fail_input(&error,
                       "found the plain number '%s'; format the column as a date and time, such as "
                       "2026-01-05 08:00:00, and export it again",
                       text);
        }
        return refuse_cell(reader, COLUMN_TIME, &error);
    }
    if (stamp.ambiguous && !reader->first_ambiguous.line)
        reader->first_ambiguous = csv_reader_place(reader->csv, reader->columns[COLUMN_TIME]);
    reader->order_proved |= stamp.ordered && civil_from_wall(stamp.wall).day > 12;
    row->call.at = stamp.wall;
    row->zoned = stamp.zoned;
    row->utc_offset = stamp.utc_offset;
    return true;
}

static bool read_talk(LogReader *reader, Row *row)
{
    const char *text = cell(reader, COLUMN_TALK), *point = strchr(text, '.');
    if (!*text)
        return true;
    GError *error = NULL;
    Label room;
    if (!duration_parse_logged(csv_plain_number(text, &room), &row->call.talk, &error))
        return refuse_cell(reader, COLUMN_TALK, &error);
    reader->talks++;
    reader->pointed += point != NULL;
    if (point && point - text <= 3 && row->call.talk >= SECOND && strlen(point) == 4 &&
        !text[strspn(text, "0123456789.")] && reader->like_thousands++ == 0)
        reader->first_like_thousands = csv_reader_place(reader->csv, reader->columns[COLUMN_TALK]);
    return true;
}

/* A long id that has been rounded would join calls that have nothing to do with each other. */
static bool check_id(LogReader *reader)
{
    const char *id = cell(reader, COLUMN_ID);
    Label room;
    const bool rounded = csv_has_exponent(csv_plain_number(id, &room));
    if (rounded)
        problems_error(reader->loader->problems,
                       csv_reader_place(reader->csv, reader->columns[COLUMN_ID]),
                       "%s: found '%s', an id that a spreadsheet has rounded; format the column "
                       "as text and export it again",
                       reader->names[COLUMN_ID], id);
    return !rounded;
}

/* 0 if it is not under zones. The scenario and the log need not be saved by the same program. */
static guint find_zone(const LogReader *reader, const char *name)
{
    Label room;
    const char *number = csv_plain_number(name, &room);
    gpointer zone = g_hash_table_lookup(reader->zones, name);
    if (!zone) {
        g_autofree char *key = words_compose(strchr(number, '.') ? name : number);
        zone = g_hash_table_lookup(reader->zones, key);
    }
    return GPOINTER_TO_UINT(zone);
}

static bool read_zone(LogReader *reader, Row *row)
{
    const char *name = cell(reader, COLUMN_ZONE);
    if (reader->columns[COLUMN_ZONE] < 0)
        return true;
    row->call.zone = find_zone(reader, name);
    if (row->call.zone || node_get(reader->entry, "from"))
        return true;
    GError *error = NULL;
    fail_input(&error,
               "found '%s', which is not under zones; add it there, or give the traffic entry a "
               "'from' for the rest",
               name);
    return refuse_cell(reader, COLUMN_ZONE, &error);
}

/* An empty talk time or number is drawn, as for a log that has no such column. */
static bool read_row(LogReader *reader, Row *row)
{
    const Office *office = reader->loader->office;
    GError *error = NULL;
    bool valid = read_time(reader, row);
    valid &= read_talk(reader, row);
    valid &= check_id(reader);
    const char *number = cell(reader, COLUMN_NUMBER);
    if (!read_zone(reader, row))
        return false;
    const Tgn from = g_array_index(reader->traffic->zones, Zone, row->call.zone).from;
    if (*number && !(tn_parse(number, origin_npa(office, from), &row->call.number, &error) &&
                     origin_serves(office, from, row->call.number, &error)))
        valid = refuse_cell(reader, COLUMN_NUMBER, &error);
    return valid;
}

/* Rows that share an id are one call: the earliest, with the longest talk time of any. */
static void keep_row(LogReader *reader, Row *row)
{
    const char *id = cell(reader, COLUMN_ID);
    const guint seen = *id ? GPOINTER_TO_UINT(g_hash_table_lookup(reader->ids, id)) : 0;
    if (!seen) {
        g_array_append_val(reader->rows, *row);
        if (*id)
            g_hash_table_insert(reader->ids, g_strdup(id), GUINT_TO_POINTER(reader->rows->len));
        return;
    }
    Row *first = &g_array_index(reader->rows, Row, seen - 1);
    const Msec talk = MAX(first->call.talk, row->call.talk);
    if (row->call.at - row->utc_offset < first->call.at - first->utc_offset)
        *first = *row;
    first->call.talk = talk;
}

static Msec offset_in_zone(GTimeZone *zone, GTimeType type, Msec time)
{
    gint64 seconds = time / SECOND;
    return g_time_zone_get_offset(zone, g_time_zone_adjust_time(zone, type, &seconds)) * SECOND;
}

static int by_written_time(gconstpointer a, gconstpointer b)
{
    const Row *left = a, *right = b;
    return (left->call.at > right->call.at) - (left->call.at < right->call.at);
}

static int by_time(gconstpointer a, gconstpointer b)
{
    const LoggedCall *left = a, *right = b;
    if (left->at != right->at)
        return left->at < right->at ? -1 : 1;
    /* So that the order of the file's rows changes nothing. */
    if (left->talk != right->talk)
        return left->talk < right->talk ? -1 : 1;
    if (left->number != right->number)
        return left->number < right->number ? -1 : 1;
    return (left->zone > right->zone) - (left->zone < right->zone);
}

/* Puts every row on the clock of the earliest. A row with no zone is in `time_zone`, or else in
 * that of the latest row before it that has one. */
static void settle_zones(LogReader *reader)
{
    g_array_sort(reader->rows, by_written_time);
    Row *rows = (Row *)(void *)reader->rows->data;
    const guint count = reader->rows->len;
    Msec offset = 0;
    for (guint i = count; i-- > 0;)
        offset = rows[i].zoned ? rows[i].utc_offset : offset;
    Msec shown = 0;
    for (guint i = 0; i < count; i++) {
        if (rows[i].zoned)
            offset = rows[i].utc_offset;
        else if (reader->time_zone)
            offset = offset_in_zone(reader->time_zone, G_TIME_TYPE_DAYLIGHT, rows[i].call.at);
        if (i == 0)
            shown = reader->time_zone ? offset_in_zone(reader->time_zone, G_TIME_TYPE_UNIVERSAL,
                                                       rows[0].call.at - offset)
                                      : offset;
        rows[i].call.at += shown - offset;
        g_array_append_val(reader->traffic->log, rows[i].call);
    }
    g_array_sort(reader->traffic->log, by_time);
}

static void read_rows(LogReader *reader)
{
    Problems *problems = reader->loader->problems;
    const size_t errors = problems_error_count(problems);
    for (int column = 0; column < COLUMN_COUNT; column++)
        reader->columns[column] =
            reader->names[column] ? csv_reader_column(reader->csv, reader->names[column]) : -1;
    while (reader->rows->len <= MOST_CALLS && csv_reader_next(reader->csv)) {
        Row row = {.call.talk = -1};
        if (read_row(reader, &row))
            keep_row(reader, &row);
    }
    if (reader->rows->len > MOST_CALLS)
        problems_error(problems, csv_reader_place(reader->csv, 0),
                       "the log passes the limit of 10,000,000 calls; use a part of it");
    if (problems_error_count(problems) > errors)
        return;
    if (reader->rows->len == 0)
        complain(reader->loader, node_get(reader->log, "file"),
                 "the log has a header but no calls");
    if (reader->first_ambiguous.line && !reader->order_proved &&
        !node_get(reader->log, "date_order"))
        problems_warn(
            problems, reader->first_ambiguous,
            "no date here tells day from month, so they are read month first, as in the US; "
            "add date_order: month-first or day-first to the log to say which");
    /* Where times are to the millisecond, nearly all of them have a point. */
    if (reader->like_thousands > 0 && reader->like_thousands == reader->pointed &&
        reader->pointed <= reader->talks / 2)
        problems_warn(problems, reader->first_like_thousands,
                      "%s: a point before three figures is read as a decimal point; if it marks "
                      "thousands, export the column without it",
                      reader->names[COLUMN_TALK]);
    settle_zones(reader);
}

static void load_zones(LogReader *reader)
{
    Loader *loader = reader->loader;
    const Node *zones = node_get(reader->log, "zones");
    if (!zones != !node_get(reader->log, "zone"))
        complain(loader, reader->log,
                 "zone names the column and zones says where each of its values calls from; give "
                 "both or neither");
    for (guint i = 0, count = read_mapping(loader, zones, NULL) ? node_count(zones) : 0; i < count;
         i++) {
        const Node *entry = node_at(zones, i);
        Zone zone = g_array_index(reader->traffic->zones, Zone, 0);
        if (read_mapping(loader, entry, zone_keys))
            read_origin(loader,
                        node_get(reader->entry, "from") ? node_get(entry, "from")
                                                        : require(loader, entry, "from"),
                        &zone.from);
        const bool inherits = !node_get(entry, "numbers") && node_get(reader->entry, "numbers");
        zone.numbers = load_zone_numbers(loader, inherits ? reader->entry : entry, zone.from);
        g_hash_table_insert(reader->zones, words_compose(entry->key->text),
                            GUINT_TO_POINTER(reader->traffic->zones->len));
        g_array_append_val(reader->traffic->zones, zone);
    }
}

static GTimeZone *load_time_zone(Loader *loader, const Node *node)
{
    const char *name = NULL;
    if (!read_text(loader, node, &name))
        return NULL;
    GTimeZone *zone =
        name[0] == '/' || strstr(name, "..") ? NULL : g_time_zone_new_identifier(name);
    if (!zone)
        complain(loader, node,
                 "found '%s'; expected a zone such as America/Chicago, or an offset such as -06:00",
                 name);
    return zone;
}

void load_log(Loader *loader, const Node *entry, Traffic *traffic)
{
    const Node *log = node_get(entry, "log");
    traffic->log = g_array_new(FALSE, FALSE, sizeof(LoggedCall));
    if (!read_mapping(loader, log, log_keys))
        return;
    g_autoptr(GHashTable) zones = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) ids = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(Row));
    g_autoptr(GTimeZone) time_zone = load_time_zone(loader, node_get(log, "time_zone"));
    LogReader reader = {loader,         entry,      log,         traffic, .time_zone = time_zone,
                        .zones = zones, .ids = ids, .rows = rows};
    reader.order = (DateOrder)read_choice(loader, node_get(log, "date_order"), date_order_names,
                                          DATES_MONTH_FIRST);
    load_zones(&reader);

    const char *required[COLUMN_COUNT + 1] = {NULL};
    require(loader, log, "time");
    for (int column = 0, count = 0; column < COLUMN_COUNT; column++) {
        if (read_text(loader, node_get(log, log_keys[column]), &reader.names[column]))
            required[count++] = reader.names[column];
    }
    const Node *file = require(loader, log, "file");
    const char *path = read_path(loader, file);
    g_autoptr(CsvReader) csv = path && reader.names[COLUMN_TIME]
                                   ? csv_reader_open(path, required, file->place, loader->problems)
                                   : NULL;
    reader.csv = csv;
    if (csv)
        read_rows(&reader);
}

static void crop_log(Loader *loader, const Node *root, GArray *log)
{
    const Plan *plan = loader->scenario->plan;
    const guint total = log->len;
    guint kept = 0;
    for (guint i = 0; i < total; i++) {
        LoggedCall call = g_array_index(log, LoggedCall, i);
        call.at -= plan->start;
        if (call.at >= 0 && call.at < plan->duration)
            g_array_index(log, LoggedCall, kept++) = call;
    }
    g_array_set_size(log, kept);
    const Node *limit = node_get(root, node_get(root, "duration") ? "duration" : "start");
    if (kept < total && limit)
        caution(loader, limit,
                "%s of a log's %s calls lie outside the run, from %s for %s, and are left out",
                grouped(total - kept).text, grouped(total).text, wall_label(plan->start).text,
                duration_label(plan->duration).text);
}

void settle_logs(Loader *loader, const Node *root)
{
    Plan *plan = loader->scenario->plan;
    WallTime first = NEVER, last = -NEVER;
    for (guint i = 0; i < plan->traffic->len; i++) {
        const GArray *log = ((const Traffic *)g_ptr_array_index(plan->traffic, i))->log;
        if (log && log->len > 0) {
            first = MIN(first, g_array_index(log, LoggedCall, 0).at);
            last = MAX(last, g_array_index(log, LoggedCall, log->len - 1).at);
        }
    }
    if (first == NEVER)
        return;
    if (!node_get(root, "start"))
        plan->start = first;
    /* Arrivals stop at the duration, so it takes in the second of the last call. */
    if (!node_get(root, "duration"))
        plan->duration = MAX(last - plan->start, 0) + SECOND;
    if (plan->duration > LONGEST_DURATION)
        complain(
            loader, node_get(root, "traffic"),
            "the logs run from %s to %s; a run is at most 100 years, so look for a mistyped year",
            wall_label(first).text, wall_label(last).text);
    for (guint i = 0; i < plan->traffic->len; i++) {
        GArray *log = ((Traffic *)g_ptr_array_index(plan->traffic, i))->log;
        if (log)
            crop_log(loader, root, log);
    }
}
