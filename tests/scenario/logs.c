/* Logs that are easy to misread: tables of counts, other units, rows that are not calls, and clocks
 * that change. */
#include "tests/support/test.h"

#define COPY(name) "cp " SOURCE("tests/fixtures/logs/" name) " log"
#define RUN(keys)                                                                                  \
    "e911sim run " TWO_TOWNS " --set 'traffic=[{from: 101, log: {file: log, " keys "}}]' "
#define CALLS(keys) RUN(keys) "--calls - | tail -n +2 "
#define COLUMN(number) "| cut -d, -f" #number " | xargs"
#define HOW_MANY "| wc -l"
#define DIALLED COLUMN(2)
#define TALK COLUMN(11)
#define SECONDS_IN COLUMN(12)
#define BY_HOUR "| cut -d, -f2 | cut -c9-13 | sort | uniq -c | xargs"
#define BY_HALF_HOUR                                                                               \
    "| cut -d, -f2 | cut -c12-15 | sed 's/[012]$/00/; s/[345]$/30/' | sort | uniq -c | xargs"
#define LOG(rows) "printf '" rows "' > log"
#define CHICAGO ", time_zone: America/Chicago"

/* `said` is part of what goes to standard error, which otherwise has no warning or note. */
static const struct {
    const char *make, *command, *printed, *said;
} readings[] = {
    {COPY("hourly-table.csv"), CALLS("time: DateTime, count: Calls") HOW_MANY, "516"},
    {COPY("hourly-table.csv"), CALLS("time: DateTime") HOW_MANY, "48",
     "the rows are exactly an hour apart"},
    {COPY("interval-as-offset.csv"), CALLS("date: Date, time: Interval, count: Calls") BY_HALF_HOUR,
     "18 08:00 14 08:30 9 13:00", "note: count: no row covers 4h of the table's span"},
    {COPY("interval-as-offset.csv"), CALLS("date: Date, time: Interval") DIALLED,
     "2026-01-06 08:00:00 2026-01-06 08:30:00 2026-01-06 13:00:00",
     "log:2:12: warning: this is an interval, but is read as one call"},
    {COPY("queue-log.csv"), CALLS("time: time, id: callid, where: {event: ENTERQUEUE}") HOW_MANY,
     "1", "note: where: leaves out 5 of the log's 6 rows"},
    {COPY("queue-log.csv"),
     CALLS("time: time, id: callid, talk: ttime, where: {event: [enterqueue, COMPLETECALLER, "
           "COMPLETEAGNT], callid: 17.1}") TALK,
     "94", "warning: where: no row has 'COMPLETEAGNT' under 'event'"},
    {COPY("queue-log.csv"), CALLS("time: time, id: callid") HOW_MANY, "4",
     "log:2:21: warning: this row has no id, so it counts as a call by itself"},
    {COPY("no-header.csv"), CALLS("header: false, time: 4, talk: 5, number: 2") TALK, "60 70 80"},
    {COPY("minutes.csv"), CALLS("time: Received, talk: Duration (min), talk_unit: min") TALK,
     "150 72 228"},
    {COPY("minutes.csv"), CALLS("time: Received, talk: Duration (min)") TALK, "2.5 1.2 3.8",
     "the name suggests minutes; add talk_unit: min"},
    {COPY("segments.csv"), CALLS("time: start, id: call, talk: secs, talk_rows: sum") TALK, "143"},
    {COPY("segments.csv"), CALLS("time: start, id: call, talk: secs") TALK, "60",
     "add talk_rows: sum if they are parts of one call"},
    {COPY("withheld-number.csv"),
     RUN("time: Received, number: ANI") "--calls - | awk -F, 'NR == 1 { for (i = 1; i <= NF; i++) "
                                        "at[$i] = i; next } { print $at[\"ani\"] }' | xargs",
     "05550101 09110001 09110001 09110001",
     "log:3:21: warning: this caller has no number, so the call comes as an ANI failure (3 rows)"},
    {COPY("twelve-hour.csv"), CALLS("time: Received") HOW_MANY, "72", "no hour is 0 or over 12"},
    {COPY("fall-back.csv"), CALLS("time: Received" CHICAGO) SECONDS_IN,
     "0 1200 3600 4830 7230 8400"},
    {COPY("fall-back.csv") "; (echo Received; tail -n +2 log | tac) > r; mv r log",
     CALLS("time: Received" CHICAGO) SECONDS_IN, "0 1200 3600 4830 7230 8400"},
    {COPY("fall-back.csv") "; sort -o log -t, -k1.1,1.1r -k1 log",
     CALLS("time: Received" CHICAGO) HOW_MANY, "6", "log:3:1: warning: this hour came twice"},
    {COPY("fall-back.csv") "; sed -i '3{h;d}; $G' log", CALLS("time: Received" CHICAGO) HOW_MANY,
     "6", "this hour came twice"},
    {COPY("fall-back.csv"), CALLS("time: Received") HOW_MANY, "6",
     "log:5:1: warning: the clock seems to be put back here"},
    {COPY("workbook.xlsx"), CALLS("time: Received") HOW_MANY, "1"},
    {COPY("libreoffice.xlsx"), CALLS("sheet: calls, time: Time, talk: Seconds") TALK, "137 5"},

    {LOG("t,talkMs\\n2026-03-16 10:00,1500\\n2026-03-16 10:07,0:07\\n"),
     CALLS("time: t, talk: talkms, talk_unit: ms") TALK, "1.5 7"},
    {LOG("t,talkMs\\n2026-03-16 10:00,1500\\n"), CALLS("time: t, talk: talkms") HOW_MANY, "1",
     "the name suggests milliseconds"},
    {LOG("t,Admin secs\\n2026-03-16 10:00,15\\n"), CALLS("time: t, talk: Admin secs") TALK, "15"},
    {LOG("t,k\\n2026-03-16 10:00,2:17\\n2026-03-16 10:07,27:10:00\\n2026-03-16 10:09,55:00\\n"),
     CALLS("time: t, talk: k") HOW_MANY, "3", "log:3:18: warning: this call lasts 1d3h10m"},
    {LOG("t,k\\n2026-03-16 10:00,2:17:00\\n2026-03-16 10:07,0:45:00\\n"),
     CALLS("time: t, talk: k") HOW_MANY, "2", "has taken m:ss for h:mm"},
    {LOG("t,x\\n2026-03-16 10:01,a\\n2026-03-16 10:01,b\\n2026-03-16 10:01,a,\\n"),
     CALLS("time: t") HOW_MANY, "3", "log:4:1: warning: this row is an exact repeat of line 2"},
    {LOG("t,x\\n2026-03-16 10:01,a\\n2026-03-16 10:01,a\\n"), CALLS("time: t, id: x") HOW_MANY,
     "1"},
    {LOG("1773655200|NONE|START\\n1773655206|17.1|ENTER|x|9\\n"),
     CALLS("header: false, time: 1, talk: 5, where: {3: ENTER}, time_zone: UTC") TALK, "9", "note"},
    {LOG("t\\n2026-03-16 17:10-05:00\\n2026-03-17 04:00-05:00\\n"), CALLS("time: t") SECONDS_IN,
     "0 39000"},
    {LOG("t\\n2026-07-01T17:00Z\\n"), CALLS("time: t, time_zone: CT") DIALLED,
     "2026-07-01 12:00:00"},

    {LOG("d,h,n\\n2026-03-16,8,2\\n2026-03-16,9,0\\n2026-03-16,10,3\\n"),
     CALLS("date: d, time: h, count: n") BY_HOUR, "2 16 08 3 16 10"},
    {LOG("d,h\\n2026-03-16,8\\n"), CALLS("date: d, time: h") DIALLED, "2026-03-16 08:00:00",
     "this is read as an hour of the day"},
    {LOG("t,x\\n2026-03-16 08:00,\"Line\\n 1\"\\n2026-03-16 08:01,Line 2\\n"),
     CALLS("time: t, where: {x: line 1}") HOW_MANY, "1", "leaves out 1 of"},
    {"(echo t; seq 1773655200 1773665300; echo 1773655201) > log",
     CALLS("time: t, time_zone: UTC") HOW_MANY, "10102",
     "log:10103:1: note: this row is an exact repeat of line 3"},
    {LOG("t,n\\n2026-03-16 05:00-06:00,2\\n2026-03-16 06:00-07:00,3\\n"),
     CALLS("time: t, count: n") BY_HOUR, "2 16 05 3 16 06"},
    {LOG("t,n\\n2026-03-16 08:00,20\\n"), CALLS("time: t, count: n, interval: 30m") BY_HALF_HOUR,
     "20 08:00"},
    {LOG("t,n\\n2026-03-16 08:00,20\\n2026-03-16 09:00,20\\n"),
     RUN("time: t, count: n") "--set duration=90m --calls - | tail -n +2" BY_HOUR,
     "20 16 08 10 16 09", "10 of a log's 40 calls lie outside the run"},
    {LOG("t,n\\n2025-11-02 00:00,0\\n2025-11-02 01:00,2\\n2025-11-02 01:00,2\\n2025-11-02 "
         "02:00,1\\n"),
     CALLS("time: t, count: n" CHICAGO) "| awk -F, '{ print int($12 / 3600) }' | xargs",
     "1 1 2 2 3"},
    {LOG("t,n,k\\n2026-03-16 08:00,4,60\\n2026-03-16 09:00,0,#DIV/0!\\n"),
     CALLS("time: t, count: n, talk: k") "| awk -F, '{ s += $11; seen[$11] } END { printf \"%.1f "
                                         "%d\", s, length(seen) }'",
     "240.0 4"},
    {LOG("t,n\\n2026-03-16,2\\n2026-03-17,3\\n"), CALLS("time: t, count: n") HOW_MANY, "5",
     "intervals of up to 1d, which hides the busy hour"},
    {LOG("t,n\\n2026-03-16 08:00,2\\n2026-03-16 08:00,3\\n2026-03-16 09:00,\\n"),
     CALLS("time: t, count: n") HOW_MANY, "5", "some intervals have several rows"},
};

TEST_EACH(a_log_gives_the_right_calls_and_says_what_is_in_doubt, readings)
{
    g_autoptr(Result) result = shell("%s; %s", readings[_i].make, readings[_i].command);
    ck_assert_msg(strcmp(g_strchomp(result->out), readings[_i].printed) == 0, "'%s', not '%s'\n%s",
                  result->out, readings[_i].printed, result->err);
    if (readings[_i].said)
        assert_contains(result->err, readings[_i].said);
    else
        ck_assert_msg(!strstr(result->err, "warning:") && !strstr(result->err, "note:"), "%.999s",
                      result->err);
}

#define ONE_CALL LOG("t,n\\n2026-03-16 08:00,2\\n")

static const struct {
    const char *make, *command, *message;
} refusals[] = {
    {COPY("no-header.csv"), RUN("time: 4"), "add header: false to the log"},
    {COPY("no-header.csv"), RUN("time: \"2026-03-16 10:00:00\""), "add header: false to the log"},
    {COPY("no-header.csv"), RUN("header: false, time: start"), "columns are named by number"},
    {COPY("no-header.csv"), RUN("header: false, time: 4, talk: 6"), "the widest row has 5"},
    {COPY("openpyxl.xlsx"), RUN("time: Time, talk: Seconds"),
     "log[Calls]:4:5: found a formula with no saved result"},
    {ONE_CALL, RUN("time: t, sheet: a"), "is not a workbook"},
    {ONE_CALL, RUN("time: t, count: n"), "add its length, as in interval: 1h"},
    {LOG("t,n\\n2026-01-01,2\\n2026-02-01,2\\n2026-03-01,2\\n"), RUN("time: t, count: n"),
     "do not show how long an interval is"},
    {LOG("t,n\\n2026-03-16 08:00,2.5\\n"), RUN("time: t, count: n"), "a whole number of calls"},
    {LOG("t,n\\n2026-03-16 08:00,10000001\\n"), RUN("time: t, count: n"), "10,000,000 calls"},
    {LOG("t,n\\n2026-03-16 05:00-06:00,2\\n2026-03-16 06:00-06:00,2\\n"), RUN("time: t, count: n"),
     "some times of this form read as intervals and others as having UTC offsets"},
    {ONE_CALL, RUN("time: t, count: n, id: n"), "a row is not one call"},
    {ONE_CALL, RUN("time: t, interval: 1h"), "name their column with count:"},
    {ONE_CALL, RUN("time: t, talk: n, talk_rows: sum"), "name both columns"},
    {ONE_CALL, RUN("time: t, where: {n: 3}"), "no row of the log matches"},
    {ONE_CALL, RUN("time: t, where: {m: 2}"), "the header has no column 'm'"},
    {ONE_CALL, RUN("time: t, where: {n: ~}"), "found no value to keep"},
    {ONE_CALL, RUN("time: t, zone: n, zones: {2: ~}"), "list the values to keep under where:"},
    {ONE_CALL, RUN("time: t, time_zone: CST-6"), "write a zone such as America/Chicago"},
    {ONE_CALL, RUN("time: t, time_zone: EST-5"), "whose sign means east of Greenwich to some"},
    {ONE_CALL, RUN("time: t, time_zone: 0600"), "an offset such as -06:00"},
    {ONE_CALL, RUN("time: t, time_zone: CST-6CDT"), "whose sign"},
    {ONE_CALL, "TZDIR=none " RUN("time: t, time_zone: CT"), "install the package tzdata"},
    {ONE_CALL, "TZDIR=none " RUN("time: t" CHICAGO), "install the package tzdata"},
    {LOG("t\\n2026-03-16 08:00 CT\\n"), "TZDIR=none " RUN("time: t"), "install the package tzdata"},
    {LOG("t\\n2026-03-16 08:00Z\\n"),
     "TZDIR=none " RUN("time: t") "--set 'start=2026-03-16 1:00 CT'", "install the package tzdata"},
};

TEST_EACH(a_log_that_cannot_be_read_rightly_is_refused_with_the_cure, refusals)
{
    g_autoptr(Result) result = shell("%s; %s", refusals[_i].make, refusals[_i].command);
    assert_status(result, 2);
    assert_contains(result->err, refusals[_i].message);
}

static Scenario *load_table(const char *text)
{
    write_file("log", text);
    g_autofree char *here = g_get_current_dir();
    g_autofree char *setting = g_strdup_printf(
        "traffic=[{from: 101, log: {file: '%s/log', date: d, time: t, count: n}}]", here);
    return load_scenario(TWO_TOWNS, setting);
}

/* Each is the one row of a table, and gives the run its start and its duration. */
static const struct {
    const char *interval;
    int start_minutes, minutes;
} intervals[] = {
    {"08:00-08:30", 480, 30},       {"8:00 - 8:29", 480, 30},    {"08:00:00-08:14:59", 480, 15},
    {"23:30-00:00", 1410, 30},      {"23:00-24:00", 1380, 60},   {"1:00 to 1:30 PM", 780, 30},
    {"11:30 AM–12:00 PM", 690, 30}, {"12:00-12:30 AM", 0, 30},   {"12:30-1:00", 750, 30},
    {"0800-0900", 480, 60},         {"8am-9am", 480, 60},        {"8-9", 480, 60},
    {"22:00-06:00", 1320, 480},     {"00:00-23:59", 0, 24 * 60}, {"00:00-01:00", 0, 60},
};

TEST_EACH(an_interval_is_read_however_it_is_written, intervals)
{
    g_autofree char *log = g_strdup_printf("d,t,n\n2026-03-16,%s,3\n", intervals[_i].interval);
    g_autoptr(Scenario) scenario = load_table(log);
    ck_assert_int_eq(scenario->plan->wall.start,
                     wall_from_date(2026, 3, 16) + intervals[_i].start_minutes * MINUTE);
    ck_assert_int_eq(scenario->plan->duration, intervals[_i].minutes * MINUTE);
}

/* Of 600 uniform times, the first quarter of the hour has 150, with a deviation of 10.6. */
TEST(the_calls_of_a_table_are_spread_uniformly_over_their_interval)
{
    write_file("log", "t,n\n2026-03-16 08:00,600\n2026-03-16 09:00,7\n");
    g_autoptr(Result) result =
        shell(CALLS("time: t, count: n") "| awk -F, '{ first += $12 < 3600; early += $12 < 900 } "
                                         "END { print NR, first, early }'");
    ck_assert(g_str_has_prefix(result->out, "607 600 "));
    ck_assert_double_eq_tol(g_ascii_strtod(result->out + strlen("607 600 "), NULL), 150, 4 * 10.6);
}

static Msec time_of_first_event(const Scenario *scenario, unsigned run)
{
    g_autoptr(Simulation) simulation = simulation_of_plan(scenario->topology, scenario->plan, run);
    ck_assert(clock_step(&simulation->clock, scenario->plan->duration));
    return simulation->clock.now;
}

TEST(each_run_places_the_calls_of_a_table_afresh)
{
    g_autoptr(Scenario) scenario = load_table("d,t,n\n2026-03-16,08:00-08:05,1\n");
    ck_assert_int_eq(time_of_first_event(scenario, 0), time_of_first_event(scenario, 0));
    ck_assert_int_ne(time_of_first_event(scenario, 0), time_of_first_event(scenario, 1));
}

TEST(a_drill_in_another_code_page_gets_the_caution)
{
    g_autoptr(Result) result = shell("(printf '# \\317\\360\\350\\342\\345\\362\\n'; cat " SOURCE(
        "data/drills") "/1-*.yaml) > d.yaml; e911sim console --drill d.yaml < /dev/null");
    assert_contains(result->err, "d.yaml:1:1: warning: found text that is not UTF-8");
}

#define COUNTS(first, second)                                                                      \
    "time,calls,mean\n2026-01-05 08:00," first "\n2026-01-05 09:00," second "\n"

static const struct {
    const char *table;
    int status;
    const char *said;
} grouped_counts[] = {
    {COUNTS("\"1,250\",\"1,234.5\"", "7,12.5"), 0, "\"offered\": 1257,"},
    {COUNTS("\"1,250\"", "\"1,000\""), 0, "log.csv:2:18: warning: every count has a comma"},
    {COUNTS("\"1,250\"", "7,\"12,5\""), 2, "log.csv:2:18: calls: this comma could mark thousands"},
    {COUNTS("\"1,25\"", "7"), 2, "found '1,25'"},
    {COUNTS("\"0,250\"", "7"), 2, "found '0,250'"},
    {COUNTS("\"1250,000\"", "7"), 2, "found '1250,000'"},
    {COUNTS("\"1,250.5\"", "7"), 2, "found '1,250.5'"},
    {COUNTS("1.250", "7"), 2, "found '1.250'"},
    {"time;calls\n2026-01-05 08:00;\"1,250\"\n2026-01-05 09:00;7\n", 2, "found '1,250'"},
};

TEST_EACH(a_count_may_have_thousands_separators_where_they_cannot_be_decimal, grouped_counts)
{
    write_file("log.csv", grouped_counts[_i].table);
    g_autoptr(Result) result =
        shell("e911sim run " TWO_TOWNS " --format json --set 'traffic=[{from: 101, log: "
              "{file: log.csv, time: time, count: calls}}]' 2>&1");
    assert_status(result, grouped_counts[_i].status);
    assert_contains(result->out, grouped_counts[_i].said);
}
