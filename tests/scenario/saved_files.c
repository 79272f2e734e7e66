/* Scenarios and call logs as people and their programs really save them. */
#include "tests/support/test.h"

#define RUN_LOG(keys)                                                                              \
    "e911sim run " TWO_TOWNS " --calls - --set 'traffic=[{from: 101, log: {file: log.csv, " keys   \
    "}}]' "
#define TIMES " | tail -n +2 | cut -d, -f11,12 | xargs"

static const char *const encodings[] = {
    "cat",
    "sed 's/$/\\r/'",
    "tr '\\n' '\\r'",
    "(printf '\\357\\273\\277'; cat)",
    "iconv -f utf-8 -t utf-16",
    "iconv -f utf-8 -t utf-16be",
    "(printf '\\376\\377'; iconv -f utf-8 -t utf-16be)",
    "iconv -f utf-8 -t windows-1252",
    "head -c -1",
};

TEST_EACH(any_encoding_and_line_end_gives_the_same_run, encodings)
{
    write_file("s.txt", "office: " TWO_TOWNS "\ntraffic:\n  - log: {file: log.csv, time: Début, "
                        "talk: talk, zone: z, zones: {Café: {from: 102}}}\n");
    write_file("log.txt", "Début,talk,z\n2026-01-05 08:00:00,5,Café\n2026-01-05 08:01:00,7,Café\n");
    g_autoptr(Result) result =
        shell("%s < s.txt > s.yaml; %s < log.txt > log.csv; e911sim run s.yaml --calls -" TIMES,
              encodings[_i], encodings[_i]);
    assert_status(result, 0);
    ck_assert_str_eq(result->out, "5,0 7,60\n");
}

TEST_EACH(any_encoding_and_line_end_gives_the_same_routes_trace_and_console, encodings)
{
    write_file("s.yaml", "office:\n  npds: {0: 205}\n  escos: {1: {npa: 205, default_esn: 1}}\n"
                         "  routing_files: [routes]\n  incoming: {101: {esco: 1, trunks: 2}}\n"
                         "  esns: {1: {primary: a}, 2: {primary: peña}}\n  psaps:\n"
                         "    a: {dn: 727-6601, tgn: 201, trunks: 2}\n"
                         "    peña: {dn: 727-6602, tgn: 202, trunks: 2}\n");
    write_file("routes.txt", "Día;ESN;TN\n1;2.0;(205) 555-XXXX\n");
    write_file("trace.txt",
               "e911sim-trace 1\noffice s.yaml\n0 > psap.peña night on\n1 = count ITS 0\n");
    write_file("script.txt", "call 205.555.1234\nwait 20s\nposition peña\n");
    g_autoptr(Result) result =
        shell("use() { e911sim replay trace && e911sim console s.yaml --script script; }; "
              "for f in *.txt; do cp $f ${f%%.*}; done; use > plain; "
              "for f in *.txt; do %s < $f > ${f%%.*}; done; use | diff plain - && cat plain",
              encodings[_i]);
    assert_status(result, 0);
    assert_contains(result->out, "reaches peña");
    ck_assert_str_eq(result->err, "");
}

/* Each is a call of 137 s, and one of 5 s a minute later. */
static const char *const logs[] = {
    "time,talk\n2020-09-26 20:37:41,137\n2020-09-26 20:38:41,5\n",
    "Talk;TIME\n0:00:05;9/26/2020 8:38:41 PM\n0:02:17;2020-09-26T20:37:41\n",
    "time\ttalk\t\n 9/26/2020 20:37:41 \t 137 \t\n\t\t\n\n9/26/2020 20:38:41\t5\n",
    "Calls, September\n\nExported by dispatch\nnote,time,talk\n\"two\nlines, "
    "\"\"quoted\"\"\",2020-09-26 20:37:41,137\n,2020-09-26 20:38:41,5\n",
    "sep=;\ntime;talk\n2020-09-26 20:37:41;137,0\n2020-09-26 20:38:41;5\n",
    "time|talk\n2020-09-26 20:37:41|1.37E+02\n2020-09-26 20:38:41|5.0\n",
    "time,talk\n2020-12-31 23:59:30,137\n1/1/2021 12:00:30 AM,5\n",
    "time,talk\n2020-11-01T01:00:30-08:00,5\n2020-11-01T01:59:30-07:00,137\n",
    "time,talk\n2020-03-08T01:59:30-08:00,137\n2020-03-08T10:00:30Z,5\n",
    "time,talk\n2020-09-26T20:37:41-07:00,137\n9/26/2020 8:38:41 PM,5\n",
};

TEST_EACH(a_log_is_read_as_it_was_published, logs)
{
    write_file("log.csv", logs[_i]);
    g_autoptr(Result) result = shell(RUN_LOG("time: time, talk: talk") TIMES);
    assert_status(result, 0);
    ck_assert_str_eq(result->out, "137,0 5,60\n");
}

TEST(a_time_zone_puts_the_lost_hour_of_spring_right)
{
    write_file("log.csv", "day,time,talk\n8/3/2020,01:59:30,137\n8/3/2020,03:00:30,5\n");
    g_autoptr(Result) result = shell(RUN_LOG(
        "date: day, time: time, talk: talk, date_order: day-first, time_zone: America/Chicago")
                                         TIMES);
    assert_status(result, 0);
    ck_assert_str_eq(result->out, "137,0 5,60\n");
}

TEST(a_column_of_dates_may_have_the_time_midnight)
{
    write_file("log.csv", "day,time,talk\n2020-09-26T00:00:00.000,20:37:41,137\n"
                          "09/26/2020 12:00:00 AM,20:38:41,5\n");
    g_autoptr(Result) result = shell(RUN_LOG("date: day, time: time, talk: talk") TIMES);
    assert_status(result, 0);
    ck_assert_str_eq(result->out, "137,0 5,60\n");
}

TEST(rows_that_share_an_id_are_one_call_from_its_own_number)
{
    write_file("log.csv", "id,time,tn\n7,2020-09-26 20:38:00,(205) 556-2345\n8,2020-09-26 "
                          "20:45:00,555.0001\n7,2020-09-26 20:37:00,+1 205 556 2345\n");
    g_autoptr(Result) result =
        shell(RUN_LOG("time: time, id: id, number: tn") "| tail -n +2 | cut -d, -f2,4,5");
    assert_status(result, 0);
    ck_assert_str_eq(result->out,
                     "2020-09-26 20:37:00,2055562345,4\n2020-09-26 20:45:00,2055550001,1\n");
}

static const struct {
    const char *log;
    int status;
    const char *message;
} doubts[] = {
    {"time,talk,tn\n26/9/2020 20:37,5\n", 2,
     "log.csv:2:1: time: found '26/9/2020 20:37', with day and month the other way round; add "
     "date_order: day-first"},
    {"time,talk,tn\n1/2/2020 20:37,5\n", 0,
     "log.csv:2:1: warning: no date here tells day from month"},
    {"time,talk,tn\n2020-09-26 20:37,-5\n", 2,
     "log.csv:2:18: talk: found '-5'; a duration cannot be negative"},
    {"time,talk,tn\n2020-09-26 20:37,5,2.06E+09\n", 2,
     "log.csv:2:20: tn: found '2.06E+09', a telephone number that a spreadsheet has rounded"},
    {"time,talk,tn\n2020-09-26 20:37,\"1,250\"\n", 2, "log.csv:2:18: talk: found '1,250'"},
    {"time;talk;tn\n2020-09-26 20:37;5\n2020-09-26 20:38;1.250\n", 0,
     "log.csv:3:18: warning: talk: a point before three figures is read as a decimal point"},
    {"time,talk,tn\n44100.859,5\n", 2,
     "log.csv:2:1: time: found the plain number '44100.859'; format the column as a date"},
    {"time,tallk,tn\n2020-09-26 20:37,5\n", 2,
     "log.csv:1:1: the header has no column 'talk'; add it, or name another; did you mean "
     "'tallk'?"},
    {"time,talk,tn,time\n", 2, "two columns 'time'"},
    {"time,talk,tn\n,5\n", 2, "log.csv:2:1: time: found ''"},
    {"time,talk,tn\n2020-09-26 20:37,5,,x\n", 2, "found 4 cells under a header of 3"},
    {"time,talk,tn\n\"2020-09-26 20:37,5\n2020-09-26 20:38,5\n", 2,
     "log.csv:2:1: a quotation mark in this row is never closed"},
    {"time,talk,tn\n", 2, "a header but no calls"},
    {"", 2, "the file is empty"},
};

TEST_EACH(what_is_wrong_or_doubtful_is_named, doubts)
{
    write_file("log.csv", doubts[_i].log);
    g_autoptr(Result) result = shell(RUN_LOG("time: time, talk: talk, number: tn"));
    assert_status(result, doubts[_i].status);
    assert_contains(result->err, doubts[_i].message);
}

TEST(ids_that_a_spreadsheet_has_rounded_do_not_join_calls)
{
    write_file("log.csv", "time,id\n2020-09-26 20:00,2.02E+11\n2020-09-26 22:00,2.02E+11\n");
    g_autoptr(Result) result = shell(RUN_LOG("time: time, id: id"));
    assert_status(result, 2);
    assert_contains(result->err, "log.csv:2:18: id: found '2.02E+11', an id that a spreadsheet");
}

TEST(a_zone_is_found_however_its_name_was_saved)
{
    write_file("log.csv", "time,z\n2020-09-26 20:00,Cafe\u0301\n2020-09-26 20:10,7.0\n"
                          "2020-09-26 20:20,1.1\n2020-09-26 20:30,1.10\n");
    g_autoptr(Result) result =
        shell(RUN_LOG("time: time, zone: z, zones: {Café: {from: 102}, 7: {from: 103}, 1.1: {from: "
                      "104}}") "| tail -n +2 | cut -d, -f3 | xargs");
    ck_assert_str_eq(result->out, "102 103 104 101\n");
}

TEST(a_routing_file_with_no_rows_gets_a_warning)
{
    write_file("r.csv", "tn,esn\n");
    g_autoptr(Result) result =
        shell("e911sim check " TWO_TOWNS " --set office.routing_files=r.csv");
    assert_status(result, 0);
    assert_contains(result->err, "'r.csv' has a header but no numbers");
}

TEST(rows_outside_the_run_are_counted_aloud)
{
    write_file("log.csv", "time\n2020-09-26 20:00\n2020-09-26 22:00\n");
    g_autoptr(Result) result = shell(RUN_LOG("time: time") "--set duration=1h");
    assert_status(result, 0);
    assert_contains(result->err, "1 of a log's 2 calls lie outside the run");
}

SHARED_TEST(a_week_of_san_francisco_fire_rows_is_3560_calls)
{
    g_autoptr(JsonNode) run = shell_json(
        "e911sim run " TWO_TOWNS " --format json --set 'traffic=[{from: 101, log: {file: " SHARED(
            "data/sf-fire-week.csv") ", time: Received DtTm, id: Call Number}}]'");
    ck_assert_double_eq(json_number(run, "calls/offered"), 3560);
}
