/* `engineer`, against the paragraphs worked by hand. */
#include "tests/support/scenarios.h"

#define OFFICE                                                                                     \
    "office:\n  npds: {0: 205}\n  local: {esco: 1, choke: 2}\n  service_circuits: {conference: "   \
    "2}\n"                                                                                         \
    "  escos: {1: {npa: 205, default_esn: 1}}\n"                                                   \
    "  routing: {205-555-xxxx: 1, 205-556-1xxx: 1, 205-556-2000..2499: 2, 205-556-2500..2999: "    \
    "1}\n"                                                                                         \
    "  esns: {1: {primary: police, transfer: {1: fire}}, 2: {primary: fire}}\n"                    \
    "  incoming:\n    101: {esco: 1, trunks: 4, miles: 100}\n"                                     \
    "    102: {esco: 1, trunks: 2, signalling: bylink, digits: 11}\n"                              \
    "  psaps:\n    police: {dn: 727-6601, tgn: 201, trunks: 17, positions: 6, alternate: fire}\n"  \
    "    fire: {dn: 727-6602, tgn: 202, trunks: 3, kind: ringing, miles: 50}\n"                    \
    "traffic:\n- {from: 101, calls_per_hour: 100, numbers: 555-xxxx, transfer: {'*11': 0.1}}\n"    \
    "- {from: 102, calls_per_hour: 20, numbers: 556-2xxx}\n"                                       \
    "- {from: local, calls_per_hour: 10, numbers: 556-1xxx}\n"

/* 24; 18 call registers, since fire is rung; 2 conference registers; 911 and the choke; 26 trunks
 * with 52 scan points, in 4 groups of 4 classes, 2 incoming; 1 ESCO; 2 ESNs, 1 with transfers; 2
 * PSAPs; Centrex. */
#define COMMON (24 + 162 + 64 + 3 + (26 + 52 + 20 + 16 + 8) + 3 + (4 + 8) + (5 + 2 + 4) + 32)
#define CYCLES (100 * (6766 - 200) + 10 * 14673 + 10 * 6456 + 10 * 6768 + 10 * (5547 - 150))
#define MANUAL_ONLY                                                                                \
    "--set office.psaps.police.ani=none --set 'office.psaps.police.transfer=[manual]'"
#define PDSP "--set office.profile=1e5 --set office.escos.1.pdsp=true"
#define NINE_ESNS                                                                                  \
    "$(for n in 3 4 5 6 7 8 9; do echo --set office.esns.$n.primary=fire --set "                   \
    "office.routing.556-200$n=$n; done)"

static const struct {
    const char *options, *path;
    double value;
} figures[] = {
    {"", "memory_words/1ess/total", 100 + 3264 + COMMON + 5 + 1000 + 10 + 151},
    {"", "memory_words/1ess_with_pdsp/total", 100 + 3264 + COMMON + 7360 + 154},
    {"", "memory_words/1aess/total", 125 + 4080 + COMMON + 5 + 1000 + 10 + 151},
    {NINE_ESNS, "memory_words/1aess/index_lists", 217},
    {"", "busy_hour/receiver_ccs", (100 * 3.3 + 20 * 2.6) / 100},
    {"", "busy_hour/transmitter_ccs", (100 + 10 + 10) * 2.3 / 100},
    {"--set office.psaps.fire.kind=e911", "busy_hour/transmitter_ccs", (130 + 10) * 2.3 / 100},
    {"--set 'traffic.0.transfer={\"*16\": 0.5, \"*20\": 0.1, 555-0100: 0.2}'",
     "busy_hour/transfers", 20},
    /* Without CTO only the transfers to a PSAP are left, whether the others are dialled or coded.
     */
    {"--set 'traffic.0.transfer={\"*11\": 0.1, \"*12\": 0.3, 555-0100: 0.2}' "
     "--set office.esns.1.transfer.2=555-0199 --set office.centrex.cto=false",
     "busy_hour/transfers", 10},
    {"--set traffic.0.transfer.555-0100=0.2 --set office.centrex.cto=false",
     "busy_hour/1ess/cycles", CYCLES},
    {"", "busy_hour/1ess/cycles", CYCLES},
    {"", "busy_hour/1aess/seconds", 2 * CYCLES * 0.7e-6},
    {"--set duration=1d --set 'traffic.*.by_hour=seattle'", "busy_hour/calls",
     130 * 24 * 6.15 / 100},
    {"", "psaps/police/cabinets", 2},
    {"", "psaps/police/supplementary_carriers", 1},
    {"", "psaps/police/trunk_boards", 9},
    {"", "psaps/fire/cabinets", 0},
    {"", "tariff/E8T", 12},
    {"--stations 45001", "tariff/E8T", 46},
    {"--set office.escos.1.selective_routing=false", "tariff/E8X", 12},
    {"", "tariff/E9U", 6},
    {"", "tariff/E9P", 2},
    {"--extra-lines 3", "tariff/E8K", 3},
    /* Figures 17 and 14: two words, one for each number up to the highest, and ESN 1's block. */
    {"--set office.esns.500.primary=fire", "memory_words/1ess/esn", 2 + 500 + 8},
    {"--set 'office.escos.250={npa: 205, default_esn: 1}'", "memory_words/1ess/esco", 2 + 250},
    {"--set office.psaps.fire.kind=e911", "memory_words/1ess/call_registers", 9 * (17 + 3 + 1)},
    {MANUAL_ONLY, "psaps/police/cabinets", 2},
    {MANUAL_ONLY, "psaps/police/consoles", 0},
    /* *11 is refused. Police have no display, so their calls take Table E's second column. */
    {MANUAL_ONLY, "busy_hour/1ess/cycles",
     100 * (6450 - 200) + 10 * 5972 + 10 * 6768 + 10 * (5251 - 150)},
    {"--set 'office.psaps.police.transfer=[selective]' --set 'traffic.0.transfer={555-0100: 0.2}'",
     "busy_hour/transfers", 0},
    /* Note 3D, and note 3A when the PDSP is not asked. Then every call goes to the police. */
    {PDSP, "busy_hour/1ess/cycles",
     100 * 6766 + 10 * 14673 + 10 * 6456 + 10 * 6768 + 10 * 5547 - 130 * 150},
    {PDSP " --set office.escos.1.selective_routing=false", "busy_hour/1ess/cycles",
     100 * 6766 + 10 * 14673 + 20 * 6456 + 10 * 5547 - 130 * 240},
    {"", "busy_hour/conference_ccs", 10 * 20 / 100.0},
    {"--conference 45s", "busy_hour/conference_ccs", 10 * 45 / 100.0},
    {"--stations 45000", "routing_data/1ess_with_pdsp/load_hours", 2.5},
    {"--updates 900", "routing_data/1ess/most_daily_hours", 6},
    {"--updates 900", "routing_data/1ess_with_pdsp/most_daily_hours", 0.05},
    {"--updates 900", "routing_data/1aess/least_daily_hours", 1.8},
    {"--updates 900", "routing_data/1aess/most_daily_hours", 4.5},
};

TEST_EACH(the_worksheet_has_the_documents_arithmetic, figures)
{
    write_file("s.yaml", OFFICE);
    g_autoptr(JsonNode) json =
        shell_json("e911sim engineer s.yaml --format json %s", figures[_i].options);
    ck_assert_double_eq_tol(json_number(json, figures[_i].path), figures[_i].value,
                            1e-3 * figures[_i].value + 1e-9);
}

TEST(only_a_psap_with_a_display_is_charged_for_ali_equipment)
{
    write_file("s.yaml", OFFICE);
    g_autoptr(JsonNode) json =
        shell_json("e911sim db import t.db %s >/dev/null && e911sim engineer s.yaml --format json "
                   "--set office.database=t.db "
                   "--set office.psaps.fire.kind=e911 --set office.psaps.fire.ani=none",
                   SOURCE("data/town/msag.csv"));
    ck_assert_double_eq(json_number(json, "tariff/E9S"), 2);
    ck_assert_double_eq(json_number(json, "tariff/E8L"), 1);
    ck_assert_double_eq(json_number(json, "tariff/E8P"), 6);
    ck_assert_double_eq(json_number(json, "tariff/E8Q"), 6);
}

static const struct {
    const char *options, *finding;
} rules[] = {
    {"", "breaks no planning rule"},
    {"--set office.psaps.fire.kind=e911",
     "our advice in 1 place.\n\nRule Source Finding\nno alternate our advice calls to fire fail"},
    {"--set office.incoming.102.trunks=1", "two trunks AT&T 2.102 group 102 has only 1"},
    {"--set office.psaps.fire.miles=51", "calls from group 101 travel 151 miles to fire"},
    {"--set office.psaps.fire.miles=51 --set office.psaps.police.alternate=~ --set "
     "office.esns.1.transfer=~",
     "in 1 place"},
    {"--set office.psaps.fire.kind=e911 --set office.psaps.fire.alternate=police",
     "forwarding loop our advice police > fire > police"},
    {"--set office.retain_conference=true", "retains a conference circuit"},
    {NINE_ESNS, "A 1 ESS needs the PDSP"},
};

TEST_EACH(a_broken_rule_is_named_and_is_no_error, rules)
{
    write_file("s.yaml", OFFICE);
    g_autoptr(Result) result = shell("e911sim engineer s.yaml %s | tr -s ' '", rules[_i].options);
    assert_status(result, 0);
    assert_contains(result->out, rules[_i].finding);
}
