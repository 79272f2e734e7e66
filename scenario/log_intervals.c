/* Reads a log that is a table of counts, with a row for each interval of time. */
#include "scenario/log_reader.h"

#include <string.h>

#include "base/duration.h"

void log_load_interval(LogReader *reader)
{
    Loader *loader = reader->loader;
    CallLog *log = reader->log;
    const Node *interval = node_get(log->node, "interval");
    log->has_counts = node_get(log->node, "count") != NULL;
    if (loader_read_duration(loader, interval, &log->interval) && log->interval < SECOND)
        loader_error(loader, interval, "found %s; an interval is at least 1s",
                     duration_label(log->interval).text);
    if (interval && !log->has_counts)
        loader_error(loader, interval,
                     "this is for a table of counts; name their column with count:");
    for (Words key = (const char *const[]){"id", "number", NULL}; *key && log->has_counts; key++) {
        const Node *node = node_get(log->node, *key);
        if (node)
            loader_error(loader, node, "with count, a row is not one call, so it has no %s", *key);
    }
}

/* What follows the digits of a number such as 1,250 or 12,345,678; or NULL if the text does not
 * begin with one. */
static const char *after_grouped_digits(const char *text)
{
    enum { GROUP = 3 };
    const size_t leading = strspn(text, FIGURES);
    if (leading == 0 || leading > GROUP || text[0] == '0' || text[leading] != ',')
        return NULL;
    const char *rest = text + leading;
    for (; *rest == ','; rest += 1 + GROUP) {
        if (strspn(rest + 1, FIGURES) != GROUP)
            return NULL;
    }
    return rest;
}

/* Such as 12,5 or 0,750 or 1.250,5 or 2:17,5 or 7,5%. */
static bool has_decimal_comma(const char *cell)
{
    const char *number = cell + strspn(cell, "+-");
    const char *mark = number + strspn(number, FIGURES ".:");
    return *mark == ',' && g_ascii_isdigit(mark[1]) && !after_grouped_digits(number);
}

void log_look_for_decimal_comma(LogReader *reader)
{
    if (!reader->log->has_counts || reader->decimal_comma_on)
        return;
    Words header = csv_reader_header(reader->csv);
    for (int column = 0; header[column]; column++) {
        if (has_decimal_comma(csv_reader_cell(reader->csv, column)))
            reader->decimal_comma_on = csv_reader_line(reader->csv);
    }
}

void log_check_grouped_counts(LogReader *reader)
{
    const size_t grouped = reader->doubts[DOUBT_GROUPED_COUNT].count;
    if (grouped > 0 && reader->decimal_comma_on)
        problems_error(reader->loader->problems, reader->doubts[DOUBT_GROUPED_COUNT].first,
                       "%s: this comma could mark thousands or decimals, since line %u seems to "
                       "have a decimal comma; export the counts with no thousands separator",
                       reader->names[COLUMN_CALLS], reader->decimal_comma_on);
    else if (grouped == reader->log->rows->len)
        log_warn_if_noted(reader, DOUBT_GROUPED_COUNT,
                          "every count has a comma, which is read as marking thousands; if these "
                          "are averages with three decimals, use calls_per_hour and by_hour");
}

/* Where the comma is the decimal mark, a spreadsheet separates cells with something else. */
static bool is_grouped_count(const LogReader *reader, const char *text)
{
    const char *rest = after_grouped_digits(text);
    return rest && !*rest &&
           (csv_reader_is_sheet(reader->csv) || csv_reader_delimiter(reader->csv) == ',');
}

bool log_read_count(LogReader *reader, LogRow *row)
{
    if (!reader->log->has_counts)
        return true;
    const char *text = log_cell(reader, COLUMN_CALLS);
    if (!*text) {
        log_note_doubt(reader, DOUBT_NO_COUNT, COLUMN_CALLS);
        return true;
    }
    Label buffer;
    const char *digits = csv_plain_number(text, &buffer);
    g_autoptr(GString) ungrouped = NULL;
    if (is_grouped_count(reader, text)) {
        log_note_doubt(reader, DOUBT_GROUPED_COUNT, COLUMN_CALLS);
        ungrouped = g_string_new(text);
        g_string_replace(ungrouped, ",", "", 0);
        digits = ungrouped->str;
    }
    uint64_t count = 0;
    if (!whole_parse(digits, 0, G_MAXUINT32, &count, NULL))
        return log_refuse(reader, COLUMN_CALLS,
                          "found '%s'; expected a whole number of calls, with no thousands "
                          "separator; for averages, use calls_per_hour and by_hour",
                          text);
    row->count = (uint32_t)count;
    reader->counted += count;
    return true;
}

static int by_value(gconstpointer a, gconstpointer b)
{
    return int64_compare(*(const Msec *)a, *(const Msec *)b);
}

/* Rows may be missing, but most neighbours must be one step apart. Months are not. */
static bool most_rows_are_a_step_apart(const GArray *rows, Msec step)
{
    g_autoptr(GArray) times = g_array_sized_new(FALSE, FALSE, sizeof(Msec), rows->len);
    for (guint i = 0; i < rows->len; i++)
        g_array_append_val(times, g_array_index(rows, LogRow, i).call.at);
    g_array_sort(times, by_value);
    guint gaps = 0, single_steps = 0;
    for (guint i = 1; i < times->len; i++) {
        const Msec gap = g_array_index(times, Msec, i) - g_array_index(times, Msec, i - 1);
        if (gap > 0)
            gaps++;
        if (gap == step)
            single_steps++;
    }
    return 2 * single_steps >= gaps;
}

bool log_settle_interval(LogReader *reader)
{
    CallLog *log = reader->log;
    if (!log->has_counts || log->interval > 0 || reader->ranges == reader->times)
        return true;
    if (reader->step < SECOND || !most_rows_are_a_step_apart(log->rows, reader->step)) {
        loader_error(reader->loader, node_get(log->node, "count"),
                     "the rows' times do not show how long an interval is; add its length, as in "
                     "interval: 1h");
        return false;
    }
    log->interval = reader->step;
    return true;
}

/* Ties are broken on every field, so that the order of the file's rows changes nothing. */
static int by_start(gconstpointer a, gconstpointer b)
{
    const LoggedInterval *left = a, *right = b;
    if (left->start != right->start)
        return int64_compare(left->start, right->start);
    if (left->zone != right->zone)
        return int64_compare(left->zone, right->zone);
    if (left->end != right->end)
        return int64_compare(left->end, right->end);
    if (left->count != right->count)
        return int64_compare(left->count, right->count);
    return int64_compare(left->mean_talk, right->mean_talk);
}

/* How the intervals of a table lie beside one another. */
typedef struct {
    Msec longest, uncovered;
    size_t overlapping, doubled;
} Layout;

static Layout layout_of(const GArray *intervals)
{
    const LoggedInterval *all = &g_array_index(intervals, LoggedInterval, 0);
    Layout layout = {.longest = all[0].end - all[0].start};
    Msec reached = all[0].end;
    for (guint i = 1; i < intervals->len; i++) {
        const LoggedInterval *interval = &all[i], *previous = &all[i - 1];
        const bool is_same_time =
            interval->start == previous->start && interval->end == previous->end;
        /* A table may have an empty row for the hour that is skipped in spring. */
        const bool both_have_calls = interval->count > 0 && previous->count > 0;
        if (is_same_time && interval->zone == previous->zone && both_have_calls)
            layout.doubled++;
        else if (!is_same_time && interval->start < reached)
            layout.overlapping++;
        layout.uncovered += MAX(interval->start - reached, 0);
        layout.longest = MAX(layout.longest, interval->end - interval->start);
        reached = MAX(reached, interval->end);
    }
    return layout;
}

static void report_layout(Loader *loader, const CallLog *log)
{
    const Layout layout = layout_of(log->traffic->intervals);
    const Node *count = node_get(log->node, "count");
    if (layout.longest > HOUR)
        loader_warn(loader, count,
                    "calls are spread evenly over intervals of up to %s, which hides the busy "
                    "hour and makes the service look better than it is; use a table by the hour",
                    duration_label(layout.longest).text);
    if (layout.overlapping > 0)
        loader_warn(loader, count,
                    "%s of the intervals begin before an earlier one has ended, and their calls "
                    "are added; check interval:, and delete any rows of totals",
                    number_label(layout.overlapping).text);
    if (layout.doubled > 0)
        loader_warn(loader, count,
                    "some intervals have several rows, and their calls are added (%s extra row%s); "
                    "use where: to leave out any that are totals or are not 911 calls",
                    number_label(layout.doubled).text, words_plural(layout.doubled));
    if (layout.uncovered > 0)
        problems_note(loader->problems, count->place,
                      "count: no row covers %s of the table's span, so that time has no calls",
                      duration_label(layout.uncovered).text);
}

/* Where a call stands for the purpose of arithmetic: an interval's calls are spaced evenly. */
static Msec nominal_time(const LoggedInterval *interval, unsigned call)
{
    const double share = (call + 0.5) / interval->count;
    return interval->start + (Msec)(share * (double)(interval->end - interval->start));
}

void log_expand_intervals(Loader *loader, const CallLog *log)
{
    GArray *intervals = log->traffic->intervals;
    g_array_sort(intervals, by_start);
    report_layout(loader, log);
    for (guint i = 0; i < intervals->len; i++) {
        const LoggedInterval *interval = &g_array_index(intervals, LoggedInterval, i);
        for (unsigned n = 0; n < interval->count; n++) {
            const LoggedCall call = {.at = nominal_time(interval, n),
                                     .talk = interval->mean_talk,
                                     .zone = interval->zone};
            g_array_append_val(log->traffic->log, call);
        }
    }
}

void log_crop_intervals(GArray *intervals, Msec start, Msec duration)
{
    for (guint i = 0; i < intervals->len; i++) {
        LoggedInterval *interval = &g_array_index(intervals, LoggedInterval, i);
        unsigned inside = 0;
        for (unsigned n = 0; n < interval->count; n++) {
            const Msec at = nominal_time(interval, n) - start;
            if (at >= 0 && at < duration)
                inside++;
        }
        interval->count = inside;
        interval->start = CLAMP(interval->start - start, 0, duration);
        interval->end = CLAMP(interval->end - start, 0, duration);
    }
}
