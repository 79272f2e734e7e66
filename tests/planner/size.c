/* `size`: a design that meets its target, with nothing to spare. */
#include "tests/support/scenarios.h"

/* Two PSAPs, one overflowing to the other, and callers who redial. */
#define TWO_PSAPS                                                                                  \
    "office:\n  npds: {0: 205}\n  escos: {1: {npa: 205, default_esn: 1}}\n"                        \
    "  routing: {205-555-xxxx: 1, 205-556-xxxx: 2}\n"                                              \
    "  esns: {1: {primary: police}, 2: {primary: sheriff}}\n"                                      \
    "  incoming: {101: {esco: 1, trunks: 30}, 102: {esco: 1, trunks: 2}}\n"                        \
    "  psaps:\n    police: {dn: 727-6601, tgn: 201, trunks: 2, alternate: sheriff}\n"              \
    "    sheriff: {dn: 727-6602, tgn: 202, trunks: 2}\n"                                           \
    "duration: 12h\nwarm_up: 20m\ntargets: {blocking: 0.05}\ntraffic:\n"                           \
    "- {from: 101, calls_per_hour: 56, numbers: 555-xxxx, talk: 100s, redial: {probability: "      \
    "0.8}}\n"                                                                                      \
    "- {from: 102, calls_per_hour: 18, numbers: 556-xxxx, talk: 100s}\n"

TEST(a_sized_design_meets_its_target_on_another_seed_and_with_a_trunk_fewer_does_not)
{
    static const char *const groups[][2] = {{"101", "incoming.101"},
                                            {"102", "incoming.102"},
                                            {"201", "psaps.police"},
                                            {"202", "psaps.sheriff"}};
    write_file("s.yaml", TWO_PSAPS);
    g_autoptr(JsonNode) run =
        shell_json("e911sim size s.yaml --runs 32 --out sized.yaml >&2 && "
                   "e911sim run sized.yaml --seed 77 --runs 32 --format json");
    for (size_t i = 0; i < G_N_ELEMENTS(groups); i++) {
        g_autofree char *path = g_strdup_printf("groups/%s/trunks", groups[i][0]);
        g_autoptr(Result) fewer =
            shell("e911sim run sized.yaml --seed 77 --runs 32 --set office.%s.trunks=%.0f",
                  groups[i][1], json_number(run, path) - 1);
        assert_status(fewer, 1);
    }
}

/* 150 calls an hour for 109.25 s are 4.55 erlangs: 9 trunks block 2.5%, 10 block 1.1%, 11 block
 * 0.46%. */
TEST(where_erlang_is_right_the_simulation_agrees)
{
    write_file("s.yaml", ONE_TOWN "duration: 6h\nwarm_up: 20m\ntargets: {blocking: 0.018}\n"
                                  "traffic: [{from: 101, calls_per_hour: 150, talk: 100s}]");
    g_autoptr(JsonNode) json = shell_json("e911sim size s.yaml --runs 32 --format json");
    ck_assert_double_eq_tol(json_number(json, "sizes/1/erlangs"),
                            150 * (100 + PSAP_OVERHEAD) / 3600, 0.1);
    ck_assert_double_eq(json_number(json, "sizes/1/by_erlang"), 10);
    ck_assert_double_eq(json_number(json, "sizes/0/size"), 10);
}

TEST(positions_choke_and_circuits_are_sized_and_files_stay_found)
{
    write_file("r.csv", "tn,esn\n205-727-xxxx,1\n");
    write_file("s.yaml",
               ONE_TOWN "  routing_files: [r.csv]\n  local: {esco: 1, choke: 50}\n"
                        "  service_circuits: {mf_receivers: 40}\nduration: 6h\n"
                        "targets: {answer: {15s: 0.9}}\nevents: [{at: 1h, test: 201.13}]\n"
                        "traffic: [{from: 101, calls_per_hour: 40, talk: 60s}, {from: local, "
                        "calls_per_hour: 14, talk: 60s}]");
    g_autoptr(JsonNode) run = shell_json("mkdir out; e911sim size s.yaml --runs 32 --out "
                                         "out/s.yaml >&2 && grep -q '\\.\\./r.csv' out/s.yaml && "
                                         "e911sim run out/s.yaml --seed 5 --runs 32 --format json");
    /* Erlang B at 1%: 0.27 erlangs need 3 (0.25%), and the receivers' 0.037 need 2. Erlang C: of
     * 1 erlang, 2 positions keep 29% waiting over 9 s, and 3 keep 7%. */
    ck_assert_double_eq(json_number(run, "choke/size"), 3);
    ck_assert_double_eq(json_number(run, "service_circuits/mf_receivers/size"), 2);
    ck_assert_double_eq(json_number(run, "psaps/police/positions"), 3);
    ck_assert_double_eq(json_number(run, "groups/201/trunks"), 13);
    ck_assert_double_eq(json_number(run, "targets/0/goal"), 0.01);
}

TEST(a_quiet_group_gets_two_trunks_and_a_target_out_of_reach_is_said_to_be)
{
    write_file("s.yaml", ONE_TOWN
               "targets: {answer: {5s: 0.9}}\ntraffic: [{from: 101, calls_per_hour: 0.5}]");
    g_autoptr(Result) result =
        shell("e911sim size s.yaml --runs 64 --out - 2>said; status=$?; cat said; exit $status");
    assert_status(result, 1);
    assert_contains(result->out, "101: {esco: 1, trunks: 2}");
    assert_contains(result->out, "no number meets the target");
    g_autoptr(Result) itself = shell("e911sim size s.yaml --out s.yaml");
    assert_status(itself, 2);
    g_autoptr(Result) empty = shell("e911sim size " TWO_TOWNS);
    assert_status(empty, 2);
    assert_contains(empty->err, "has no traffic");
}

TEST(trunks_are_not_bought_to_hold_an_endless_queue)
{
    write_file("s.yaml", ONE_TOWN "duration: 1d\ntraffic: [{from: 101, calls_per_hour: 40}]");
    g_autoptr(Result) result = shell("e911sim size s.yaml --set office.psaps.police.positions=1");
    assert_status(result, 2);
    assert_contains(result->err, "the positions at police cannot keep up");
}
