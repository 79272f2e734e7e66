/* What the files that read call logs share.
 *
 *   load_log.c       loads the keys under `log`, and reads the file row by row
 *   log_filter.c     leaves out the rows that do not match `where`
 *   log_columns.c    reads a row's cells, its id and its number
 *   log_times.c      reads a row's date and time
 *   log_talk.c       reads a row's talk time, and warns of unlikely ones
 *   log_zones.c      finds the zone, and so the origin, that each row calls from
 *   log_intervals.c  reads a table of counts
 *   log_fall_back.c  tells apart the two hours that have one name when clocks are put back
 *   log_warnings.c   warns of rows that can be read, but may not mean what they seem to
 *   log_offsets.c    works out the offsets from UTC of the logs' local clock
 *   log_clock.c      puts the calls of all the logs on that one clock
 *
 * Here a plain "zone" is an entry under the key `zones`, and never a time zone. */
#pragma once

#include "base/csv.h"
#include "scenario/load_sections.h"

typedef enum {
    COLUMN_TIME,
    COLUMN_DATE,
    COLUMN_TALK,
    COLUMN_ID,
    COLUMN_NUMBER,
    COLUMN_ZONE,
    COLUMN_CALLS,
    COLUMN_COUNT
} LogColumn;

extern const char *const log_date_order_names[];

typedef struct {
    LoggedCall call;    /* `at` is the wall time as it was written */
    Msec number_at;     /* where rows share an id, the UTC of the one that gave the number */
    int32_t utc_offset; /* in milliseconds; 0 unless has_offset */
    unsigned line;
    uint32_t count;  /* of calls, in a table of counts */
    int32_t length;  /* in milliseconds, of the interval that the time cell gives; otherwise 0 */
    bool has_offset; /* from the cell itself, or from the log's time_zone */
    uint8_t repeated_minutes; /* if this wall time came twice, how much later it came again */
} LogRow;

static inline Msec log_row_utc(const LogRow *row)
{
    return row->call.at - row->utc_offset;
}

typedef struct {
    WallTime at;
    unsigned line;
} DatedLine;

/* A log that has been read, but is not yet on the run's clock. */
typedef struct {
    Traffic *traffic;
    const Node *node;     /* the value of `log` */
    char *name;           /* of the file, or of the table in it */
    GTimeZone *time_zone; /* or NULL */
    GArray *rows;         /* LogRow, one for each call or interval; there is at least one */
    bool has_offsets;     /* at least one row has */
    bool has_counts;      /* each row is an interval */
    Msec interval;        /* the length of those that do not give their own */
    DatedLine earliest, latest;
} CallLog;

/* What may be wrong with a row that can be read. Each kind gets one warning, at its first cell. */
typedef enum {
    DOUBT_DATE_ORDER,
    DOUBT_NO_TIME,
    DOUBT_THOUSANDS,
    DOUBT_NO_TALK,
    DOUBT_NO_NUMBER,
    DOUBT_ID_REUSED,
    DOUBT_NO_ID,
    DOUBT_SEGMENTS,
    DOUBT_WITHHELD,
    DOUBT_NO_COUNT,
    DOUBT_GROUPED_COUNT,
    DOUBT_RANGE,
    DOUBT_OTHER_LENGTH,
    DOUBT_BARE_TIME,
    DOUBT_HOUR_ONLY,
    DOUBT_HOUR_24,
    DOUBT_COUNT,
} LogDoubt;

/* What a time of day in bare digits means. */
typedef enum { BARE_UNKNOWN, BARE_HHMM, BARE_HHMMSS, BARE_HOURS } BareTime;

typedef struct LogCondition LogCondition;

/* A row, for finding exact repeats. */
typedef struct {
    uint64_t hash;
    unsigned line;
} RowPrint;

typedef struct {
    Msec talk;
    Place place;
} LongTalk;

/* The state of reading one log. */
typedef struct {
    Loader *loader;
    const Node *entry; /* the traffic entry */
    CallLog *log;
    CsvReader *csv;
    const char *names[COLUMN_COUNT]; /* NULL for a column that the scenario does not name */
    int columns[COLUMN_COUNT];       /* -1 likewise */

    DateOrder order;
    unsigned order_proved_on; /* a line whose date can be read in no other order, or 0 */
    BareTime bare_time;
    Msec talk_unit;        /* of a talk time that is a plain number */
    bool sums_talk;        /* of the rows that share an id */
    GPtrArray *conditions; /* LogCondition, one for each column under `where` */
    size_t rows_seen, left_out;
    uint64_t counted;         /* the calls in a table of counts */
    GHashTable *time_zones;   /* from a Timestamp.region to its GTimeZone */
    GHashTable *ids;          /* from an id to its index in log->rows, plus 1 */
    GHashTable *zone_indexes; /* from a zone's name to its index in traffic->zones */
    GArray *rows_by_zone;     /* guint, by that index */

    /* The evidence for warnings. */
    struct {
        size_t count;
        Place first;
    } doubts[DOUBT_COUNT];
    unsigned decimal_comma_on; /* the first line of a table of counts that has one, or 0 */
    size_t times, times_at_midnight;
    size_t ranges, lookalike_offsets; /* times such as 05:00-06:00, by how they were read */
    size_t ordered_dates;             /* such as 1/2/26 */
    bool late_in_month;               /* some date of another form has a day above 12 */
    BitSet hours;                     /* of the day, that the times were written with */
    WallTime first_time;
    Msec step; /* the greatest of which all the times' distances are multiples, or 0 */
    size_t talks, talks_with_point, plain_talks, talks_in_whole_minutes;
    double talk_total;
    GArray *long_talks; /* LongTalk */
    GArray *prints;     /* RowPrint */
} LogReader;

/* log_columns.c */

/* The text, or an empty one if it says NULL or the like. */
const char *log_value_of(const char *text);
/* The cell as it was written. It is empty for a column that the scenario does not name. */
const char *log_raw_cell(const LogReader *reader, LogColumn column);
/* The same, but also empty where the log says NULL or the like. */
const char *log_cell(const LogReader *reader, LogColumn column);
Place log_place(const LogReader *reader, LogColumn column);
/* Reports an error at the cell, and returns false. */
bool log_refuse(LogReader *reader, LogColumn column, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* The scenario and the log may spell a name differently. This gives one spelling whatever the case,
 * the spacing and the form of the accents, and makes 7, 07 and 7.0 the same. It keeps 1.1 and 1.10
 * apart. */
char *log_normalise_name(const char *name);
/* Whether a column's name has one of the words, as "TalkTime (min)" has "min". */
bool log_name_has_word(const char *name, Words words);

/* These, and the log_read_ functions below, report their own errors. */
bool log_check_id(LogReader *reader);
/* The row's zone must have been read first. An empty number is left to be drawn at random. */
bool log_read_number(LogReader *reader, LogRow *row);

/* log_filter.c */

void log_load_filter(LogReader *reader);
void log_find_filter_columns(LogReader *reader);
bool log_row_is_wanted(LogReader *reader);
void log_report_filter(const LogReader *reader);

/* log_times.c */

/* Looks ahead in the file to tell what its times of day in bare digits mean. */
BareTime log_find_bare_time(const char *time_column, const CsvRequest *request);
bool log_read_time(LogReader *reader, LogRow *row);

/* log_talk.c */

void log_load_talk_keys(LogReader *reader);
/* An empty talk time is left to be drawn at random. */
bool log_read_talk(LogReader *reader, LogRow *row);
/* Gives a call the talk time of another of its rows. */
void log_join_talk(LogReader *reader, LogRow *joined, const LogRow *row);
void log_warn_of_talk(const LogReader *reader);

/* log_intervals.c */

void log_load_interval(LogReader *reader);
bool log_read_count(LogReader *reader, LogRow *row);
void log_look_for_decimal_comma(LogReader *reader);
/* Once all the rows are read, reports counts such as 1,250 whose commas may be decimal after all.
 */
void log_check_grouped_counts(LogReader *reader);
/* Works out the intervals' length, if that is needed. Returns false after an error. */
bool log_settle_interval(LogReader *reader);
/* Sorts the traffic entry's intervals, and adds their calls to its log. */
void log_expand_intervals(Loader *loader, const CallLog *log);
/* Counts the intervals' times from `start`. One that is partly in the run keeps its share. */
void log_crop_intervals(GArray *intervals, Msec start, Msec duration);

/* log_fall_back.c */

void log_settle_repeated_hours(LogReader *reader);

/* log_zones.c */

void log_load_zones(LogReader *reader);
bool log_read_zone(LogReader *reader, LogRow *row);
void log_warn_of_unused_zones(const LogReader *reader);

/* log_warnings.c */

void log_note_doubt(LogReader *reader, LogDoubt doubt, LogColumn column);
/* Warns at the first cell that had the doubt, if any had. */
void log_warn_if_noted(const LogReader *reader, LogDoubt doubt, const char *message);
void log_warn_of_doubts(const LogReader *reader);

/* log_offsets.c
 *
 * A "local clock" is a WallClock that starts in 1970. Reading it at a UTC gives the local time. */

/* The time zone of a Timestamp.region. It fails if the system has no time zone database. */
GTimeZone *log_open_region(const char *region, GError **error);
/* If the wall time comes twice in this time zone, how long after the first; otherwise 0. */
Msec log_repeat_of_wall_time(GTimeZone *time_zone, WallTime wall);
/* The offset from UTC of a wall time in this time zone, when it first comes. */
Msec log_offset_of_wall_time(GTimeZone *time_zone, WallTime wall);
/* The local clock of the scenario's `time_zone`, or else of the first log that has one, or else of
 * the first whose rows have offsets, or else UTC. It is right at least from `from` to `to`. */
WallClock log_find_local_clock(Loader *loader, const GPtrArray *logs, Msec from, Msec to);
