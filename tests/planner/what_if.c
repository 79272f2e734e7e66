/* `compare`, `sweep` and `faults`. */
#include <math.h>

#include "tests/support/scenarios.h"

#define STEADY                                                                                     \
    ONE_TOWN "duration: 8h\nwarm_up: 20m\ntraffic: [{from: 101, calls_per_hour: 60, talk: "        \
             "100s}]\n"
#define LOAD (60 * (100 + PSAP_OVERHEAD) / 3600)

TEST(a_difference_is_erlangs_and_surer_than_either_side)
{
    write_file("s.yaml", STEADY);
    g_autoptr(JsonNode) json =
        shell_json("e911sim compare s.yaml --format json --set office.psaps.police.trunks=3 "
                   "--change office.psaps.police.trunks=4");
    const double low = json_number(json, "blocked/difference/low"),
                 high = json_number(json, "blocked/difference/high");
    ck_assert_double_eq_tol(json_number(json, "blocked/difference/value"),
                            erlang_b(LOAD, 4) - erlang_b(LOAD, 3), high - low);
    ck_assert_double_lt(high - low,
                        json_number(json, "blocked/a/high") - json_number(json, "blocked/a/low"));
    ck_assert_double_eq(json_number(json, "attempts/difference/high"), 0);
}

TEST(a_design_does_not_differ_from_itself_whatever_its_seed)
{
    g_autoptr(Result) result =
        shell("e911sim compare " EXAMPLE("two-towns") " --change seed=2 --runs 3");
    assert_status(result, 0);
    assert_contains(result->out, "do not show that B loses more or fewer");
    assert_contains(result->out, "Both face the same callers");
    assert_contains(result->out, "Every number is routed as before");
    g_autoptr(Result) grown =
        shell("e911sim compare " EXAMPLE("two-towns") " --change traffic.0.scale=3");
    assert_contains(grown->out, "B loses more callers");
    assert_contains(grown->out, "Their traffic differs");
}

TEST(compare_lists_the_numbers_whose_routing_changes)
{
    g_autoptr(Result) result = shell("e911sim compare " EXAMPLE(
        "two-towns") " --runs 2 --change office.routing.205-556-2345=~ "
                     "--change office.routing.205-555-7xxx=3 --change "
                     "office.psaps.police-a.dn=727-6699 "
                     "--change office.escos.3.default_esn=1 | tr -s ' '");
    assert_status(result, 0);
    assert_contains(result->out,
                    "The routing of 1,001 numbers changes.\n\nCalls from With A With B\n"
                    "205-555-7xxx police-a (ESN 1) police-b (ESN 3)\n"
                    "205-556-2345 police-b (ESN 4) police-a (ESN 2)\n"
                    "no number, on group 103 police-b (ESN 4) police-a (ESN 1)\n");
}

TEST(offices_with_no_traffic_are_compared_by_their_routing)
{
    g_autoptr(Result) result =
        shell("e911sim compare " TWO_TOWNS " --change office.routing.555-0001=2");
    assert_status(result, 0);
    assert_contains(result->out,
                    "only the routing is compared.\n\nThe routing of 1 number changes.");
}

TEST(a_sweep_of_trunks_follows_erlangs_curve)
{
    write_file("s.yaml", STEADY "targets: {blocking: 0.05}");
    g_autoptr(JsonNode) json =
        shell_json("e911sim sweep s.yaml office.psaps.police.trunks=2..6 --format json");
    for (unsigned trunks = 2; trunks <= 6; trunks++) {
        const double exact = erlang_b(LOAD, trunks);
        ck_assert_double_eq_tol(
            json_number(json, label_printf("points/%u/blocked/value", trunks - 2).text), exact,
            0.02);
        ck_assert_double_eq(
            json_number(json, label_printf("points/%u/targets_missed", trunks - 2).text),
            exact > 0.05);
    }
    g_autoptr(Result) text = shell("for f in text plot; do e911sim sweep s.yaml "
                                   "office.psaps.police.trunks=2..6 --format $f --runs 8; done");
    assert_contains(text->out, "Every target is met with 5 or 6 trunks to police.");
    assert_contains(text->out, "|########################################");
}

static const struct {
    const char *axes, *first_columns;
} ranges[] = {
    {"traffic.0.scale=0.1..0.3:0.1", "0.1 0.2 0.3"},
    {"office.incoming.101.trunks=4..2", "4 3 2"},
    {"office.timers.guard=500ms..1.5s:500ms", "500ms 1s 1.5s"},
    {"'traffic.0.numbers=205-555-0000..0009,205-555-1xxx'", "205-555-0000..0009 205-555-1xxx"},
    {"'traffic.0.talk={uniform: [1s, 2s]}, 5s'", "\"{uniform: [1s 5s"},
    {"\"office.name=O'Brien,Smith\"", "O'Brien Smith"},
    {"seed=1,2  'office.psaps.*.trunks=2..3'", "1 2 1 2"},
};

TEST_EACH(a_sweep_takes_ranges_and_lists, ranges)
{
    write_file("s.yaml", STEADY);
    g_autoptr(Result) result = shell("e911sim sweep s.yaml %s --runs 1 --format csv | sed 1d | cut "
                                     "-d, -f1 | paste -sd' ' | tr -d '\\n'",
                                     ranges[_i].axes);
    assert_status(result, 0);
    ck_assert_str_eq(result->out, ranges[_i].first_columns);
}

static const struct {
    const char *axes, *message;
} mistakes[] = {
    {"seed", "expected PATH=VALUES"},
    {"seed=1..3 --seed 5", "would undo the sweep"},
    {"seed=1..9:0", "give a step"},
    {"seed=1..99999", "give a step"},
    {"seed=1..", "found ''"},
    {"seed=1..100 duration=1h..20h:1h", "found 2,000 designs"},
    {"office.psaps.police.trunks=2,0", "sweep:1:28: trunks"},
    {"office.psaps.police.trunk=2,3", "did you mean 'trunks'"},
    {"'events.*.at=1s,2s'", "no entries for it to stand for"},
};

TEST_EACH(a_bad_sweep_is_refused_before_any_run, mistakes)
{
    write_file("s.yaml", STEADY);
    g_autoptr(Result) result = shell("e911sim sweep s.yaml %s", mistakes[_i].axes);
    assert_status(result, 2);
    assert_contains(result->err, mistakes[_i].message);
}

/* Five callers, one every ten minutes; the first three come in on group 101. */
TEST(faults_are_ranked_by_the_callers_that_they_lose)
{
    write_file("s.yaml",
               "office: " TWO_TOWNS
               "\ncalls:\n- {at: 1m, number: 555-0001}\n- {at: 11m, number: 555-0002}\n"
               "- {at: 21m, number: 555-0003, transfer: '*11'}\n- {at: 31m, number: 256-555-0001}\n"
               "- {at: 41m, number: 256-555-0002}\nevents: [{at: 5m, restore: 101}]");
    g_autoptr(Result) result =
        shell("e911sim faults s.yaml --runs 1 --set 'calls.*.talk=1m' | tr -s ' '");
    assert_status(result, 0);
    assert_contains(result->out, "\ngroup 101 Elm Street +3.0 +60.00%");
    assert_contains(result->out, "power at police-b +2.0 +40.00%");
    assert_contains(result->out, "power at police-a 0.0 0.00% 0.0 +3.0 0.0");
    assert_contains(result->out, "Defaulted\nall mf_transmitters +5.0 +100.00%");
    assert_contains(result->out, "all conference +1.0 +20.00% +1.0 0.0 0.0");
    g_autoptr(JsonNode) brief = shell_json(
        "e911sim faults s.yaml --set 'calls.*.talk=1m' --at 10m --for 15m --format json");
    ck_assert_double_eq(json_number(brief, "faults/0/callers_lost/value"), 2);
}

TEST(a_fault_neither_mends_the_scenarios_own_nor_hides_in_the_warm_up)
{
    write_file("s.yaml", STEADY);
    g_autoptr(Result) inside = shell("e911sim faults s.yaml --runs 1 --at 1h --for 10m --set "
                                     "'events=[{at: 30m, fail: 101, for: 3h}]' | tr -s ' '");
    assert_contains(inside->out, "group 101 0.0 0.00%");
    g_autoptr(JsonNode) early = shell_json("e911sim faults s.yaml --for 15m --format json");
    ck_assert_double_eq_tol(json_number(early, "faults/0/callers_lost/value"), 15, 4);
    g_autoptr(Result) hidden = shell("e911sim faults s.yaml --at 0s --for 15m");
    assert_status(hidden, 2);
}

TEST(compare_knows_a_psap_by_its_name_and_sees_a_whole_group_rerouted)
{
    g_autoptr(JsonNode) renumbered = shell_json("e911sim compare " EXAMPLE(
        "two-towns") " --runs 2 --format json --change office.psaps.police-a.tgn=202 --change "
                     "office.psaps.police-b.tgn=201");
    ck_assert_double_gt(json_number(renumbered, "details/4/a/value"), 0);
    ck_assert_double_eq(json_number(renumbered, "details/4/difference/value"), 0);
    g_autoptr(Result) result = shell("e911sim compare " EXAMPLE(
        "two-towns") " --runs 2 --change office.escos.2.selective_routing=false --change "
                     "office.escos.9.default_esn=4 | tr -s ' '");
    assert_contains(result->out, "no number, on own lines police-a (ESN 1) police-b (ESN 4)\n");
    assert_contains(result->out, "205-555-xxxx, on group 102 police-a (ESN 1) police-b (ESN 3)\n");
}

TEST(compare_sees_a_changed_alternate)
{
    g_autoptr(Result) result = shell("e911sim compare " EXAMPLE(
        "county") " --runs 2 --set duration=1h "
                  "--change office.psaps.oakdale.alternate=city | tr -s ' '");
    assert_contains(result->out,
                    "Calls for oakdale when it is busy (9,000 numbers) sheriff city\n");
}

TEST(compare_says_when_it_sets_aside_the_targets_of_b)
{
    write_file("s.yaml", STEADY "targets: {blocking: 0.5}\n");
    g_autoptr(Result) other = shell("e911sim compare s.yaml --runs 2 --change targets.blocking=0");
    assert_contains(other->err, "B is judged by A's targets");
    g_autoptr(Result) same = shell("e911sim compare s.yaml s.yaml --runs 2");
    ck_assert_str_eq(same->err, "");
}

TEST(faults_says_when_the_run_measures_only_part_of_a_failure)
{
    write_file("s.yaml", STEADY);
    g_autoptr(Result) result =
        shell("for at in 7h 0s 1h; do e911sim faults s.yaml --runs 2 --at $at --for 4h; done | "
              "tr '\\n' ' ' | grep -o 'measures only [0-9hm]*'");
    ck_assert_str_eq(result->out, "measures only 1h\nmeasures only 3h40m\n");
}
