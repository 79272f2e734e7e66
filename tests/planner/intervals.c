/* The figures of many runs, and their confidence intervals, against known answers. */
#include <math.h>

#include "tests/support/scenarios.h"
#include "tools/planner/study/estimate.h"

enum { SEEDS = 200 };

/* Erlang's B holds whatever the distribution of holding times. */
TEST(over_200_seeds_the_interval_holds_the_truth_about_95_times_in_100)
{
    write_file("s.yaml",
               ONE_TOWN "duration: 3h\nwarm_up: 20m\n"
                        "traffic: [{from: 101, calls_per_hour: 60, talk: {exponential: 100s}}]");
    g_autoptr(Scenario) scenario = load_scenario("s.yaml", "office.psaps.police.trunks=3\n"
                                                           "office.incoming.101.trunks=12");
    const double load = 60 * (100 + PSAP_OVERHEAD) / 3600, blocking = erlang_b(load, 3);
    unsigned blocking_held = 0, load_held = 0;
    for (unsigned seed = 1; seed <= SEEDS; seed++) {
        scenario->plan->seed = seed;
        g_autoptr(Study) study =
            study_scenario(scenario, 8, &(StudyRunner){.jobs = 1, .caption = ""}, NULL);
        const int group = outline_find(study->outline, RESOURCE_PSAP_TRUNKS, 201);
        const Estimate blocked = estimate_figure(study, figure_busy_blocking(study, group));
        const Estimate carried = estimate_figure(study, figure_erlangs(group, WHOLE_RUN));
        blocking_held += blocked.low <= blocking && blocking <= blocked.high;
        load_held += carried.low <= load * (1 - blocking) && load * (1 - blocking) <= carried.high;
    }
    ck_assert_msg(MIN(blocking_held, load_held) >= 180 && MAX(blocking_held, load_held) <= 198,
                  "blocking %u and load %u of 200", blocking_held, load_held);
}

enum { FIRST = 2, SECOND_GROUP = 3 };

/* Two groups, each with its own callers; the first overflows to the second. Finds the chance of
 * each state, with the mean holding time as the unit, by relaxing the balance equations. */
static void solve_overflow(double own, double other, double p[FIRST + 1][SECOND_GROUP + 1])
{
    double sum = 0;
    for (int sweep = 0; sweep < 2000; sweep++) {
        sum = 0;
        for (int i = 0; i <= FIRST; i++) {
            for (int j = 0; j <= SECOND_GROUP; j++) {
                const double to_second = other + (i == FIRST ? own : 0);
                const double in = (i > 0 ? own * p[i - 1][j] : 0) +
                                  (j > 0 ? to_second * p[i][j - 1] : 0) +
                                  (i < FIRST ? (i + 1) * p[i + 1][j] : 0) +
                                  (j < SECOND_GROUP ? (j + 1) * p[i][j + 1] : 0);
                const double out =
                    i + j + (i < FIRST ? own : 0) + (j < SECOND_GROUP ? to_second : 0);
                p[i][j] = sweep ? in / out : 1;
                sum += p[i][j];
            }
        }
    }
    for (int i = 0; i <= FIRST; i++) {
        for (int j = 0; j <= SECOND_GROUP; j++)
            p[i][j] /= sum;
    }
}

/* Long calls make the holding time all but exponential. */
TEST(overflow_to_an_alternate_agrees_with_the_markov_chain)
{
    write_file("s.yaml", ONE_TOWN
               "duration: 100d\nwarm_up: 1d\ntraffic:\n"
               "- {from: 101, calls_per_hour: 3, numbers: 555-xxxx, talk: {exponential: 1h}}\n"
               "- {from: 101, calls_per_hour: 0.5, numbers: 556-xxxx, talk: {exponential: 1h}}\n");
    g_autoptr(JsonNode) json =
        shell_json("e911sim run s.yaml --runs 32 --format json --set office.routing.205-556-xxxx=2 "
                   "--set office.esns.2.primary=sheriff --set office.psaps.police.trunks=%d "
                   "--set 'office.psaps.sheriff={dn: 727-6602, tgn: 202, trunks: %d}' "
                   "--set office.psaps.police.alternate=sheriff",
                   FIRST, SECOND_GROUP);
    const double hours = 1 + PSAP_OVERHEAD / 3600, own = 3 * hours, other = 0.5 * hours;
    double p[FIRST + 1][SECOND_GROUP + 1] = {{0}};
    solve_overflow(own, other, p);
    const double second_full = p[0][SECOND_GROUP] + p[1][SECOND_GROUP] + p[FIRST][SECOND_GROUP];
    const double lost = own * p[FIRST][SECOND_GROUP] + other * second_full;
    const double offered = other + own * erlang_b(own, FIRST);
    ck_assert_double_eq_tol(json_number(json, "groups/201/blocking/value"), erlang_b(own, FIRST),
                            0.004);
    ck_assert_double_eq_tol(json_number(json, "groups/202/blocking/value"), lost / offered, 0.005);
    ck_assert_double_eq_tol(json_number(json, "shares/blocked/value"), lost / (own + other), 0.003);
    ck_assert_double_eq(json_number(json, "psaps/police/forwarded"),
                        json_number(json, "groups/201/overflow"));
    /* Overflow comes in bursts, which a calculator cannot see. */
    ck_assert_double_gt(json_number(json, "groups/202/blocking/low"),
                        erlang_b(offered, SECOND_GROUP) + 0.02);
}

TEST(no_blocked_call_is_reported_as_an_upper_bound)
{
    write_file("s.yaml", ONE_TOWN "traffic: [{from: 101, calls_per_hour: 300}]");
    g_autoptr(JsonNode) json = shell_json("e911sim run s.yaml --format json");
    const double bound = 1 - pow(0.05, 1 / json_number(json, "calls/offered"));
    ck_assert_double_eq_tol(json_number(json, "groups/101/blocking/high"), bound, 1e-12);
    g_autoptr(Result) text = shell("e911sim run s.yaml | grep '^  blocked'");
    g_autofree char *shown = g_strdup_printf("<%.2f%%", 100 * bound);
    assert_contains(text->out, shown);
}

TEST(threads_change_nothing_and_runs_add_up)
{
    g_autoptr(Result) same = shell("for j in 1 2 7; do e911sim run " EXAMPLE(
        "two-towns") " --runs 40 --jobs $j --format json "
                     "--set duration=3h --calls $j.csv --report $j.html > $j.json; done; "
                     "for f in json csv html; do cmp 1.$f 2.$f && cmp 1.$f 7.$f || exit; done");
    assert_status(same, 0);
    assert_contains(same->err, "--calls records only the first run");
    g_autoptr(JsonNode) json = shell_json("cat 1.json");
    ck_assert_double_eq(json_number(json, "runs"), 40);
    /* 32 calls an hour, and one scripted call a run. */
    ck_assert_double_eq_tol(json_number(json, "callers/total"), 40 * 97, 4 * sqrt(40 * 96));
}

/* One position, and calls of a minute at 0, 10 and 20 s. The first rings for 6 s. The second gives
 * up 40 s after dialling, the third after 10 s, and both try again when the position is free. */
TEST(answer_times_and_callers_are_counted_as_defined)
{
    write_file("s.yaml", ONE_TOWN "calls:\n- {at: 0s, number: 555-0001, talk: 60s}\n"
                                  "- {at: 10s, number: 555-0002, patience: 40s}\n"
                                  "- {at: 20s, number: 555-0003, patience: 12s, talk: 1s, redial: "
                                  "{probability: 1, after: 1m}}\n");
    g_autoptr(JsonNode) json =
        shell_json("e911sim run s.yaml --format json --set office.psaps.police.positions=1");
    ck_assert_double_eq(json_number(json, "calls/offered"), 4);
    ck_assert_double_eq(json_number(json, "callers/total"), 3);
    ck_assert_double_eq(json_number(json, "callers/answered_on_redial"), 1);
    ck_assert_double_eq(json_number(json, "callers/never_answered"), 1);
    /* The caller who gave up late is a miss, and the one who gave up early is left out. */
    ck_assert_double_eq_tol(json_number(json, "psaps/police/from_ring/15s/value"), 2.0 / 3, 1e-12);
    ck_assert_double_eq_tol(json_number(json, "psaps/police/from_ring/10s/value"), 2.0 / 3, 1e-12);
    /* It takes over 5 s to reach the PSAP. */
    ck_assert_double_eq(json_number(json, "psaps/police/from_dialling/10s/value"), 0);
    ck_assert_double_eq(json_number(json, "psaps/police/from_ring/1m/value"), 1);
}

static const struct {
    const char *targets;
    int status;
    const char *said;
} verdicts[] = {
    {"{blocking: 0.5, answer: {6s: 1}}", 0, "Every target is met"},
    {"{blocking: 1%}", 1, "1 of 2 targets is missed: 201 to police blocks"},
    {"{answer: {5999ms: 0.01}}", 1, "police answers 0.00% in 5.999s"},
    {"{blocking: 1}", 2, "for P.01 write 0.01"},
    {"{blocking: 150%}", 2, "from 0 to 1"},
    {"{blocking: 5}", 2, "write 0.05 or 5%"},
    {"{answer: {15: 0.9}}", 2, "with its unit"},
    {"{blokking: 0.1}", 2, "did you mean 'blocking'"},
};

TEST_EACH(a_missed_target_gives_exit_1, verdicts)
{
    write_file("s.yaml",
               ONE_TOWN "duration: 1d\ntraffic: [{from: 101, calls_per_hour: 60, talk: 100s}]");
    g_autoptr(Result) result =
        shell("e911sim run s.yaml --set office.psaps.police.trunks=3 --set 'targets=%s' 2>&1",
              verdicts[_i].targets);
    assert_status(result, verdicts[_i].status);
    assert_contains(result->out, verdicts[_i].said);
}

TEST(a_group_that_a_recent_change_removes_keeps_its_figures)
{
    write_file("s.yaml", ONE_TOWN
               "calls: [{at: 1m, number: 555-0001, talk: 1s}, {at: 55m, number: 555-0001}]\n"
               "events: [{at: 50m, tty: 'RC:TGMEM;CHG:TGN 101,QTY 0!'}, {at: 51m, tty: "
               "'RC:TG;OUT:TGN 101!'}]");
    g_autoptr(JsonNode) json = shell_json("e911sim run s.yaml --format json --set warm_up=30s");
    ck_assert_double_eq(json_number(json, "groups/101/offered"), 2);
    ck_assert_double_eq(json_number(json, "groups/101/overflow"), 1);
}

/* One scripted call, which is the same in every run. */
#define TIED_RUNS ONE_TOWN "calls: [{at: 1m, number: 555-0001, talk: 60s}]\n"

static Study *study_tied_runs(const char *settings, unsigned runs)
{
    write_file("s.yaml", TIED_RUNS);
    g_autoptr(Scenario) scenario = load_scenario("s.yaml", settings);
    return study_scenario(scenario, runs, &(StudyRunner){.jobs = 1, .caption = ""}, NULL);
}

TEST(a_count_that_ties_in_every_run_still_has_an_interval)
{
    g_autoptr(Study) study = study_tied_runs(NULL, 2);
    const Estimate attempts = estimate_figure(study, (Figure){FIGURE_ATTEMPTS_PER_RUN});
    ck_assert_double_eq(attempts.low, 0);
    ck_assert_double_eq_tol(attempts.high, 1 + (1.96 * sqrt(2) + 1) / 2, 1e-3);
}

/* By the sign test, five out of five have a chance of 1 in 16, and six out of six of 1 in 32. */
TEST(a_difference_of_one_caller_in_every_run_is_sure_only_from_six_runs_on)
{
    for (unsigned runs = 2; runs <= 7; runs++) {
        g_autoptr(Study) patient = study_tied_runs(NULL, runs);
        g_autoptr(Study) hasty = study_tied_runs("calls.0.patience=1s", runs);
        const Figure figures[] = {{FIGURE_UNSERVED}, {FIGURE_UNSERVED_PER_RUN}};
        for (size_t i = 0; i < G_N_ELEMENTS(figures); i++) {
            const Estimate change = estimate_difference(patient, figures[i], hasty, figures[i]);
            ck_assert_double_eq(change.value, 1);
            ck_assert_msg((change.low > 0) == (runs >= 6), "%u runs: from %g", runs, change.low);
        }
    }
}
