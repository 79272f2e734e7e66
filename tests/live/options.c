/* The command line of `live`, and how a run ends. */
#include "tests/support/test.h"

#define LIVE "e911sim live '" TWO_TOWNS "' --sip 0 "
#define POSITION "--position police-a="

/* 192.0.2.x is kept for examples (RFC 5737). Each of these is refused before any socket is made. */
static const struct {
    const char *options, *message;
} mistakes[] = {
    {POSITION "sip:911@127.0.0.1:5070", "could be a real emergency call"},
    {POSITION "sip:9911@127.0.0.1:5070", "could be a real emergency call"},
    {POSITION "'sip:*67-911@127.0.0.1:5070'", "could be a real emergency call"},
    {POSITION "sip:+1911@127.0.0.1:5070", "could be a real emergency call"},
    {POSITION "sip:112@127.0.0.1:5070", "could be a real emergency call"},
    {POSITION "sip:SOS.fire@127.0.0.1:5070", "could be a real emergency call"},
    {POSITION "sip:%3911@127.0.0.1:5070", "expected a telephone such as"},
    {POSITION "urn:service:sos", "expected a telephone such as"},
    {POSITION "sip:desk@example.invalid", "with an IP address"},
    {POSITION "'sip:desk@127.0.0.1;maddr=127.0.0.2'", "no parameter but"},
    {POSITION "sip:desk@0.0.0.0", "expected a telephone such as"},
    {POSITION "sip:desk@127.0.0.1:70000", "expected a telephone such as"},
    {POSITION "sip:desk@192.0.2.1", "cannot be reached from loopback"},
    {POSITION "'sip:desk@[::1]'", "must both be IPv4, or both IPv6"},
    {"--sip 5060 " POSITION "sip:desk@localhost", "the simulator's own address"},
    {"--position polise-a=sip:desk@127.0.0.1", "did you mean 'police-a'?"},
    {"--position sip:desk@127.0.0.1", "expected PSAP=sip:USER@ADDRESS:PORT"},
    {"$(yes -- " POSITION "sip:desk@127.0.0.1 | head -n 401)", "at most 400"},
    {"--sip 192.0.2.1:5060", "list who may call with --allow"},
    {"--sip 0.0.0.0:5060 --allow 127.0.0.1", "give this machine's own address"},
    {"--allow 0.0.0.0/0", "is every machine"},
    {"--allow 127.0.0.1/8", "whose last bits are zero"},
    {"--allow-audio example.invalid", "--allow-audio: found 'example.invalid'"},
    {"--audio-ports 20000", "expected a range"},
    {"--audio-ports 20001-20000", "expected a range"},
    {"--probe-after 10ms", "at least 1s"},
    {"--unidentified police-a", "no incoming group 'police-a'"},
    {"--calls -", "the console has standard output"},
    {"--trace '" TWO_TOWNS "'", "input"},
    {"--script missing.txt", "missing.txt"},
};

TEST_EACH(an_unsafe_or_mistaken_option_is_refused, mistakes)
{
    g_autoptr(Result) result = shell("echo quit | " LIVE "%s", mistakes[_i].options);
    assert_status(result, 2);
    assert_contains(result->err, mistakes[_i].message);
    ck_assert_ptr_null(strstr(result->err, "ready"));
}

/* Leaves the run's process ID in $run, and its SIP address in $address. */
#define START(input)                                                                               \
    LIVE "--set 'calls=[{at: 0s, from: 101, number: 555-0100}]' "                                  \
         "--calls calls.csv --trace run.trace " input " >out 2>err & run=$!; "                     \
         "until grep -qs ^ready err; do kill -0 $run || exit; sleep 0.05; done; "                  \
         "address=$(sed -n 's/^call sip:tandem@//p' err); "

static const struct {
    const char *input, *signal;
} endings[] = {{"</dev/null", "TERM"},
               {"</dev/null", "HUP"},
               {"<>pipe", "INT"},
               {"--script long.txt", "TERM"}};

TEST_EACH(a_signal_ends_the_run_and_its_files_are_written, endings)
{
    g_autoptr(Result) result =
        shell("mkfifo pipe; echo wait 1h >long.txt; set -m; " START(
                  "%s") "kill -%s $run; "
                        "wait $run && e911sim replay run.trace && cat calls.csv",
              endings[_i].input, endings[_i].signal);
    assert_status(result, 0);
    assert_contains(result->out, "\n1,2026-01-05 08:00:00,101,2055550100,");
}

TEST(a_port_in_use_is_an_error_that_replaces_no_file)
{
    g_autoptr(Result) result = shell(
        START("</dev/null") "echo earlier >kept.csv; " LIVE "--sip $address --calls kept.csv; "
                            "status=$?; kill $run; wait $run; cat kept.csv; exit $status");
    assert_status(result, 2);
    assert_contains(result->err, "Address already in use");
    ck_assert_str_eq(result->out, "earlier\n");
}

TEST(a_reader_that_has_stopped_does_not_stop_the_run)
{
    g_autoptr(Result) result = shell("(yes status | head -n 5000; echo quit) >long.txt; " LIVE
                                     "--script long.txt --calls calls.csv | "
                                     "{ until [ -f calls.csv ]; do sleep 0.05; done; cat; }");
    assert_status(result, 0);
    assert_contains(result->out, "e911> status\n");
}

TEST(wait_takes_real_time)
{
    const gint64 began = g_get_monotonic_time();
    g_autoptr(Result) result = shell("printf 'wait 1500ms\\nquit\\n' | " LIVE);
    assert_status(result, 0);
    ck_assert_int_ge(g_get_monotonic_time() - began, 1500 * G_TIME_SPAN_MILLISECOND);
}
