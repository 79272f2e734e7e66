/* Past each limit in docs/files.md comes a clear refusal, with only 2 GiB of memory to be had. */
#include "tests/support/test.h"

/* AddressSanitizer reserves terabytes of addresses. */
#ifdef __SANITIZE_ADDRESS__
#define CAP ""
#else
#define CAP "ulimit -v 2097152; "
#endif

#define CHECK "e911sim check " TWO_TOWNS " "
#define CHECK_YAML " | e911sim check -"
#define CHECK_ROUTING " | " CHECK "--set 'office.routing_files=\"-\"'"
#define CHECK_LOG " | " CHECK "--set 'traffic=[{from: 101, log: {file: \"-\", time: time}}]'"
#define REPLAY " | e911sim replay -"
#define ENDLESS_LINE "tr '\\0' x < /dev/zero"
/* Groups 301 and up, each of 4,096 trunks. */
#define BIG_GROUPS(last)                                                                           \
    "$(seq -f '--set office.incoming.%g={esco:\t1,trunks:\t4096}' 301 " last " | tr ' ' '\\n')"

static const struct {
    const char *command, *message;
} excesses[] = {
    {ENDLESS_LINE CHECK_YAML, "<stdin>:1:1: found a line of more than 1 MiB"},
    {ENDLESS_LINE CHECK_ROUTING, "<stdin>:1:1: found a line of more than 1 MiB"},
    {ENDLESS_LINE REPLAY, "<stdin>:1:1: found a line of more than 1 MiB"},
    {ENDLESS_LINE " | e911sim console " TWO_TOWNS, "more than 1 MiB"},
    {ENDLESS_LINE " | e911sim route " TWO_TOWNS " -", "more than 1 MiB"},
    {"yes , | head -n 16384 | tr -d '\\n' | sed 's/^/tn/'" CHECK_ROUTING,
     "<stdin>:1:1: found more than 16,384 columns"},
    {"e911sim check /dev/zero", "expected a text file"},
    {"(printf 'tn,esn\\n\"'; yes)" CHECK_ROUTING,
     "<stdin>:2:1: a quotation mark in this row is never closed within 1 MiB"},
    {"yes '# a comment that goes on for a while, line after line after line'" CHECK_YAML,
     "limit of 32 MiB"},
    {"yes [ | head -n 100000" CHECK_YAML, "<stdin>:34:1: nesting passes the limit of 32 levels"},
    {"(echo 'a0: &a0 [x, x, x, x, x, x, x, x]'; for i in $(seq 12); do p=\"*a$((i - 1))\"; echo "
     "\"a$i: &a$i [$p, $p, $p, $p, $p, $p, $p, $p]\"; done)" CHECK_YAML,
     "limit of 2,000,000 values"},
    {CHECK "--set office.incoming.101.trunks=4097", "from 1 to 4096"},
    {"IFS=$'\\n'; " CHECK BIG_GROUPS("325"), "100,000"},
    {CHECK "--set 'office.incoming.1000={esco: 1, trunks: 2}'", "from 1 to 999"},
    {"(echo 'office: {npds: {0: 205}, lines: {'; seq -f 'l%g: {},' 5001; echo '}}')" CHECK_YAML,
     "lines: found 5,001; the limit is 5,000"},
    {"e911sim run " TWO_TOWNS " --runs 10000001", "from 1 to 10000000"},
    {"e911sim run " TWO_TOWNS " --shard 1/100001", "N at most 100,000"},
    {CHECK "--set duration=36601d", "at most 100 years"},
    {CHECK "--set 'traffic=[{from: 101, calls_per_hour: 10000001}]'", "to 10000000"},
    {"(cat " SOURCE("data/town/pbx-move.fts") "; yes I | head -n 150000) > f; echo SECRET | "
                                              "e911sim db send 1 f --destination MILLPBX",
     "limit of 32 MiB"},
/* These are slow under the sanitizers, and show nothing without the cap. */
#ifndef __SANITIZE_ADDRESS__
    {"yes \"$(printf '%9999s' '#')\"" REPLAY, "limit of 10,000,000 lines or 512 MiB"},
    {"yes -- '- x' | head -n 3000000" CHECK_YAML, "limit of 2,000,000 values"},
    {"yes ''" REPLAY, "<stdin>:10000001:1: the trace passes the limit"},
    {"(echo time; yes 2026-01-05)" CHECK_LOG,
     "<stdin>:10000002:1: the log passes the limit of 10,000,000 calls"},
    {"(echo tn,esn; yes '')" CHECK_ROUTING,
     "<stdin>:50000001:1: the file passes the limit of 50,000,000 lines"},
#endif
};

TEST_EACH(what_passes_a_limit_is_refused, excesses)
{
    g_autoptr(Result) result = shell(CAP "%s", excesses[_i].command);
    assert_status(result, 2);
    assert_contains(result->err, excesses[_i].message);
}

TEST(an_office_of_nearly_the_most_trunks_runs)
{
    g_autoptr(JsonNode) run =
        shell_json(CAP "IFS=$'\\n'; e911sim run " TWO_TOWNS
                       " --format json %s --set 'calls=[{from: 324, number: 555-0001}]'",
                   BIG_GROUPS("324"));
    ck_assert_double_eq(json_number(run, "groups/324/trunks"), 4096);
    ck_assert_double_eq(json_number(run, "calls/answered"), 1);
}

TEST(a_recent_change_keeps_to_the_limits_on_trunks)
{
    g_autoptr(Result) result = shell(
        CAP "IFS=$'\\n'; printf 'RC:TGMEM:TGN %%s!\\n' '301,QTY 1' '101,QTY 4000' '101,QTY 1' | "
            "e911sim console " TWO_TOWNS " %s | grep -xE 'OK|NG' | xargs",
        BIG_GROUPS("324"));
    ck_assert_str_eq(result->out, "NG NG OK\n");
}
