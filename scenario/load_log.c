/* Loads a traffic entry's `log`, and reads its file row by row. A row is never dropped without an
 * error or a warning. */
#include "scenario/log_reader.h"

enum { MOST_CALLS = 10000000 };

/* The columns come first, in the order of LogColumn. */
static const char *const log_keys[] = {"time",      "date",     "talk",  "id",        "number",
                                       "zone",      "count",    "file",  "zones",     "date_order",
                                       "time_zone", "interval", "where", "talk_unit", "talk_rows",
                                       "header",    "sheet",    NULL};

/* Reading goes on after a bad cell, so that all of a row's errors are reported. */
static bool read_row(LogReader *reader, LogRow *row)
{
    const bool good_time = log_read_time(reader, row);
    const bool good_count = log_read_count(reader, row);
    const bool good_talk = log_read_talk(reader, row);
    const bool good_id = log_check_id(reader);
    if (!log_read_zone(reader, row))
        return false;
    const bool good_number = log_read_number(reader, row);
    return good_time && good_count && good_talk && good_id && good_number;
}

/* A row that has a number is preferred to one that has none. Otherwise the earlier row is. */
static bool names_caller_better(const LogRow *row, const LogRow *other)
{
    const bool has_number = row->call.number != 0;
    const bool other_has_number = other->call.number != 0;
    if (has_number != other_has_number)
        return has_number;
    return row->number_at < other->number_at;
}

/* Rows that share an id are one call. It has the earliest time of any of them. Its number and zone
 * are those of the earliest row that has a number. */
static void join_rows(LogReader *reader, LogRow *joined, const LogRow *row)
{
    if (ABS(log_row_utc(row) - log_row_utc(joined)) > DAY)
        log_note_doubt(reader, DOUBT_ID_REUSED, COLUMN_ID);
    log_join_talk(reader, joined, row);
    if (names_caller_better(row, joined)) {
        joined->call.ani = row->call.ani;
        joined->call.number = row->call.number;
        joined->call.zone = row->call.zone;
        joined->number_at = row->number_at;
    }
    if (log_row_utc(row) < log_row_utc(joined)) {
        joined->call.at = row->call.at;
        joined->utc_offset = row->utc_offset;
        joined->has_offset = row->has_offset;
        joined->repeated_minutes = row->repeated_minutes;
    }
}

static void keep_row(LogReader *reader, LogRow *row)
{
    CallLog *log = reader->log;
    const DatedLine here = {.at = row->call.at, .line = row->line};
    if (here.at < log->earliest.at)
        log->earliest = here;
    if (here.at > log->latest.at)
        log->latest = here;
    if (row->has_offset)
        log->has_offsets = true;
    row->number_at = log_row_utc(row);

    const char *id = log_cell(reader, COLUMN_ID);
    /* A repeat does no harm where its id joins it to the first. In the hour that comes twice, two
     * rows may rightly be alike. */
    if ((!*id || reader->sums_talk) && row->repeated_minutes == 0) {
        const RowPrint print = {.hash = csv_reader_row_hash(reader->csv), .line = row->line};
        g_array_append_val(reader->prints, print);
    }
    if (!*id) {
        g_array_append_val(log->rows, *row);
        return;
    }
    const guint position = GPOINTER_TO_UINT(g_hash_table_lookup(reader->ids, id));
    if (position > 0) {
        join_rows(reader, &g_array_index(log->rows, LogRow, position - 1), row);
        return;
    }
    g_array_append_val(log->rows, *row);
    g_hash_table_insert(reader->ids, g_strdup(id), GUINT_TO_POINTER(log->rows->len));
}

static void find_columns(LogReader *reader)
{
    for (LogColumn column = 0; column < COLUMN_COUNT; column++) {
        reader->columns[column] = -1;
        if (reader->names[column])
            reader->columns[column] = csv_reader_column(reader->csv, reader->names[column]);
    }
}

/* Returns false if there was any error. */
static bool read_rows(LogReader *reader)
{
    Problems *problems = reader->loader->problems;
    const size_t errors_before = problems_error_count(problems);
    find_columns(reader);
    log_find_filter_columns(reader);
    while (csv_reader_next(reader->csv)) {
        reader->rows_seen++;
        log_look_for_decimal_comma(reader);
        if (!log_row_is_wanted(reader)) {
            reader->left_out++;
            continue;
        }
        LogRow row = {.call.talk = -1, .line = csv_reader_line(reader->csv)};
        if (read_row(reader, &row))
            keep_row(reader, &row);
        if (reader->log->rows->len > MOST_CALLS || reader->counted > MOST_CALLS) {
            problems_error(problems, csv_reader_place(reader->csv, 0),
                           "the log passes the limit of %s calls; use a part of it",
                           number_label(MOST_CALLS).text);
            return false;
        }
    }
    log_check_grouped_counts(reader);
    return problems_error_count(problems) == errors_before;
}

/* Settles what depends on all the rows. Returns false after an error. */
static bool finish_rows(LogReader *reader)
{
    const CallLog *log = reader->log;
    if (reader->rows_seen == 0) {
        loader_error(reader->loader, node_get(log->node, "file"),
                     "the log has a header but no calls");
        return false;
    }
    log_report_filter(reader);
    if (log->rows->len == 0) {
        loader_error(reader->loader, node_get(log->node, "where"), "no row of the log matches");
        return false;
    }
    if (log->has_counts && reader->counted == 0)
        loader_warn(reader->loader, node_get(log->node, "count"), "every count is zero");
    log_settle_repeated_hours(reader);
    log_warn_of_doubts(reader);
    log_warn_of_talk(reader);
    log_warn_of_unused_zones(reader);
    return log_settle_interval(reader);
}

/* Reads the names of the columns, and lists them with those that `where` has. */
static GPtrArray *list_required_columns(LogReader *reader)
{
    const Node *node = reader->log->node;
    GPtrArray *required = g_ptr_array_new_null_terminated(1, g_free, TRUE);
    loader_require(reader->loader, node, "time");
    for (LogColumn column = 0; column < COLUMN_COUNT; column++) {
        const Node *name = node_get(node, log_keys[column]);
        if (loader_read_text(reader->loader, name, &reader->names[column]))
            g_ptr_array_add(required, g_strdup(reader->names[column]));
    }
    const Node *where = node_get(node, "where");
    for (guint i = 0; i < reader->conditions->len; i++)
        g_ptr_array_add(required, g_strdup(node_at(where, i)->key->text));
    return required;
}

static bool read_file(LogReader *reader)
{
    Loader *loader = reader->loader;
    const Node *node = reader->log->node;
    g_autoptr(GPtrArray) required = list_required_columns(reader);
    const Node *file = loader_require(loader, node, "file");
    bool has_header = true;
    loader_read_flag(loader, node_get(node, "header"), &has_header);
    CsvRequest request = {.path = loader_read_path(loader, file),
                          .required = (Words)required->pdata,
                          .headerless = !has_header,
                          .offers_keys = true};
    loader_read_text(loader, node_get(node, "sheet"), &request.table);
    if (!request.path || !reader->names[COLUMN_TIME])
        return false;
    request.named_at = file->place;
    if (reader->names[COLUMN_DATE])
        reader->bare_time = log_find_bare_time(reader->names[COLUMN_TIME], &request);
    reader->csv = csv_reader_request(&request, loader->problems);
    if (!reader->csv)
        return false;
    reader->log->name = g_strdup(csv_reader_header_place(reader->csv).file);
    return read_rows(reader) && finish_rows(reader);
}

static bool read_log(Loader *loader, const Node *entry, CallLog *log)
{
    const int order = loader_read_choice(loader, node_get(log->node, "date_order"),
                                         log_date_order_names, DATES_MONTH_FIRST);
    LogReader reader = {
        .loader = loader,
        .entry = entry,
        .log = log,
        .order = (DateOrder)order,
        .time_zones = g_hash_table_new_full(g_str_hash, g_str_equal, g_free,
                                            (GDestroyNotify)g_time_zone_unref),
        .ids = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
        .zone_indexes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
        .rows_by_zone = g_array_new(FALSE, TRUE, sizeof(guint)),
        .long_talks = g_array_new(FALSE, FALSE, sizeof(LongTalk)),
        .prints = g_array_new(FALSE, FALSE, sizeof(RowPrint)),
    };
    log_load_filter(&reader);
    log_load_talk_keys(&reader);
    log_load_interval(&reader);
    log_load_zones(&reader);
    const bool valid = read_file(&reader);

    g_clear_pointer(&reader.csv, csv_reader_free);
    g_hash_table_unref(reader.time_zones);
    g_hash_table_unref(reader.ids);
    g_hash_table_unref(reader.zone_indexes);
    g_array_unref(reader.rows_by_zone);
    g_array_unref(reader.long_talks);
    g_array_unref(reader.prints);
    g_ptr_array_unref(reader.conditions);
    return valid;
}

static void call_log_free(gpointer data)
{
    CallLog *log = data;
    g_clear_pointer(&log->rows, g_array_unref);
    g_clear_pointer(&log->time_zone, g_time_zone_unref);
    g_free(log->name);
    g_free(log);
}

void load_log(Loader *loader, const Node *entry, Traffic *traffic)
{
    const Node *node = node_get(entry, "log");
    traffic->log = g_array_new(FALSE, FALSE, sizeof(LoggedCall));
    if (!loader_read_mapping(loader, node, log_keys))
        return;
    CallLog *log = g_new(CallLog, 1);
    *log = (CallLog){.traffic = traffic,
                     .node = node,
                     .time_zone = log_read_time_zone(loader, node_get(node, "time_zone")),
                     .rows = g_array_new(FALSE, FALSE, sizeof(LogRow)),
                     .earliest.at = NEVER,
                     .latest.at = -NEVER};
    if (!log->time_zone && loader->time_zone)
        log->time_zone = g_time_zone_ref(loader->time_zone);
    if (!read_log(loader, entry, log)) {
        call_log_free(log);
        return;
    }
    if (!loader->logs)
        loader->logs = g_ptr_array_new_with_free_func(call_log_free);
    g_ptr_array_add(loader->logs, log);
}
