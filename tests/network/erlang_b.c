/* Blocking that arises from the signals alone agrees with Erlang's formula, which holds for any
 * distribution of holding time. */
#include <math.h>

#include "tests/support/scenarios.h"

static const struct {
    const char *talk;
    unsigned incoming, outgoing;
} cases[] = {
    {"{exponential: 90s}", 5, 60}, {"{lognormal: {mean: 90s, sd: 100s}}", 5, 60}, {"90s", 5, 60},
    {"{exponential: 90s}", 60, 5}, {"{lognormal: {mean: 90s, sd: 100s}}", 60, 5}, {"90s", 60, 5},
};

enum { SAMPLES = 12, SECONDS = 3 * 24 * 3600 };

TEST_EACH(a_group_blocks_as_erlang_b_says_at_its_measured_holding_time, cases)
{
    g_autofree char *scenario =
        g_strdup_printf("office:\n  npds: {0: 205}\n  escos: {1: {npa: 205, default_esn: 1}}\n  "
                        "routing: {205-555-xxxx: 1}\n  esns: {1: {primary: police}}\n"
                        "  incoming: {101: {esco: 1, trunks: %u}}\n  psaps: {police: {dn: "
                        "727-6601, tgn: 201, trunks: %u}}\n"
                        "duration: %ds\ntraffic: [{from: 101, calls_per_hour: 110, talk: %s}]\n",
                        cases[_i].incoming, cases[_i].outgoing, SECONDS, cases[_i].talk);
    write_file("s.yaml", scenario);
    const bool incoming = cases[_i].incoming == 5;
    double sum = 0, squares = 0, usage = 0, carried = 0;
    for (int seed = 1; seed <= SAMPLES; seed++) {
        g_autoptr(JsonNode) run = shell_json("e911sim run s.yaml --format json --seed %d", seed);
        const double offered =
            json_number(run, incoming ? "groups/101/offered" : "groups/201/offered");
        const double overflow =
            json_number(run, incoming ? "groups/101/overflow" : "groups/201/overflow");
        ck_assert_double_eq(overflow, json_number(run, incoming ? "calls/blocked_at_office"
                                                                : "calls/blocked_at_tandem"));
        sum += overflow / offered;
        squares += pow(overflow / offered, 2);
        usage += json_number(run, incoming ? "groups/101/erlangs" : "groups/201/erlangs") * SECONDS;
        carried += offered - overflow;
    }
    const double holding = usage / carried, blocking = sum / SAMPLES;
    const double standard_error = sqrt((squares / SAMPLES - blocking * blocking) / (SAMPLES - 1));
    /* Talk, 6 s of ringing, 2.3 s to the PSAP and a hit; then 3.35 s of digits, or the guard. */
    ck_assert_double_eq_tol(holding, 90 + 6 + 2.3 + 0.2 + (incoming ? 3.35 : 0.75), 1.2);
    ck_assert_double_lt(standard_error, 0.003);
    ck_assert_double_eq_tol(blocking, erlang_b(110 * holding / 3600, 5), 3.5 * standard_error);
}
