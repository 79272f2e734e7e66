/* Bad input gets exit 2, its place, what was found and what is allowed. */
#include "tests/support/test.h"

static const struct {
    const char *setting, *message;
} mistakes[] = {
    {"office.psaps.police-a.trunk=3", "unknown key 'trunk'; did you mean 'trunks'?"},
    {"office.psaps.police-a.trunks=0",
     "--set:1:30: trunks: found '0'; expected a whole number from 1 to 4096"},
    {"office.psaps.police-a.trunks=~", "the key 'trunks' is missing"},
    {"strat=~", "--set:1:1: unknown key 'strat'; did you mean 'start'?"},
    {"targets.blokking=~", "did you mean 'blocking'?"},
    {"office.psaps.polise-a=~", "there is no entry 'polise-a' to remove"},
    {"office.routing.205-999-0000=~", "there is no entry '205-999-0000' to remove"},
    {"office.psaps.police-a.tgn=101", "TGN 101 already belongs to police-a"},
    {"office.psaps.police-a.dn=727-6602", "205-727-6602 already belongs to 'police-a'"},
    {"office.psaps.police-a.alternate=polise-b", "did you mean 'police-b'?"},
    {"office.psaps.police-a.ani=10", "need profile bellsouth-2005"},
    {"office.psaps.police-a.kind=ringing", "a ringing PSAP has no ANI, transfer or alternate"},
    {"office.psaps.police-a.speed_calls={\"*11\": fire-x}", "a speed calling code is"},
    {"office.psaps.police-a.answer=6", "with its unit"},
    {"office.psaps.police-a.answer={uniform: [6s, 2s]}", "the shortest and then the longest"},
    {"office.psaps.police-a.answer={normal: 2s}", "unknown key 'normal'"},
    {"office.profile=5ess", "1e5, 1ae5, 1ae6, 1ae8 or bellsouth-2005"},
    {"office.npds.4=404", "from 0 to 3"},
    {"office.npds.2=205", "is repeated"},
    {"office.escos.256={npa: 205, default_esn: 1}", "profile 1ae8 allows 1 to 255"},
    {"office.escos.1.npa=404", "404 is not under the office's npds"},
    {"office.escos.1.default_esn=77", "ESN 77 is not under the office's esns"},
    {"office.esns.1.transfer.7=fire-x", "from 1 to 6"},
    {"office.routing.404-555-xxxx=1", "NPA 404 is not under the office's npds"},
    {"office.routing.2055562345=1", "in equal detail"},
    {"office.routing_files=[none.csv]", "cannot read 'none.csv'"},
    {"office.incoming.101.signalling=fgd", "fgd needs profile bellsouth-2005"},
    {"office.incoming.101.esco=8", "ESCO 8 is not under the office's escos"},
    {"office.incoming.101.aiod=true", "only a group with signalling: message"},
    {"office.incoming.102.test_codes.110=milliwatt", "do not begin with the group's 11"},
    {"office.lines.milliwatt.forward_to=555-0100", "found both of kind and forward_to"},
    {"office.timers.flsh=1s", "did you mean 'flash'?"},
    {"office.local.choke=512", "from 0 to 511"},
    {"office.basic_911.psap=police-a", "kind: ringing"},
    {"office=missing.yaml", "cannot read 'missing.yaml'"},
    {"format=2", "reads format 1"},
    {"duration=-1h", "cannot be negative"},
    {"warm_up=1h", "must be shorter"},
    {"start=tomorrow", "expected a date and time"},
    {"traffic=[{from: 201, calls_per_hour: 1}]",
     "calls can come from 101, 102, 103, 104, 105 or local"},
    {"traffic=[{from: 101}]", "found neither of calls_per_hour and log"},
    {"traffic=[{from: 101, calls_per_hour: 1, numbers: [256-555-xxxx]}]", "serves NPA 205"},
    {"traffic=[{from: 101, calls_per_hour: 1, transfer: {\"*11\": 0.6, \"*12\": 0.6}}]",
     "add up to 1.2"},
    {"traffic=[{from: 101, calls_per_hour: nan}]", "expected a number"},
    {"calls=[{at: 2h, number: 555-0001, expect: {esn: 1}}]", "the call is never made"},
    {"events=[{at: 0s, night: milliwatt}]", "not under the office's psaps"},
    {"events=[{at: 0s, fail: 101.9}]", "expected one of the office's trunks"},
    {"events=[{at: 0s, tty: X, for: 1m}]", "last for a time"},
    {"office.name.x=1", "which is a plain value"},
    {"seed", "expected PATH=VALUE"},
};

TEST_EACH(a_mistake_is_refused_with_its_cause, mistakes)
{
    g_autofree char *quoted = g_shell_quote(mistakes[_i].setting);
    g_autoptr(Result) result = shell("e911sim check " TWO_TOWNS " --set %s", quoted);
    assert_status(result, 2);
    assert_contains(result->err, mistakes[_i].message);
    ck_assert(g_regex_match_simple("\\A(\\S+:\\d+:\\d+: .*\\n)+\\z", result->err, 0, 0));
}

TEST(all_of_a_files_errors_come_in_one_go_and_in_order)
{
    write_file("s.yaml", "format: 1\n"
                         "office:\n"
                         "  npds: {0: 205}\n"
                         "  escos: {1: {npa: 205, default_esn: 2}}\n"
                         "  esns: {1: {primary: NO}, 01: {primary: NO}}\n"
                         "  psaps:\n"
                         "    NO: {dn: 727, tgn: 201, trunks: 2, speed_calls: {*21 : NO}}\n"
                         "seed: 1\n"
                         "seed: 2\n"
                         "duraton: 1h\n");
    g_autoptr(Result) result = shell("e911sim run s.yaml 2>&1 | cut -d' ' -f1 | xargs");
    assert_status(result, 2);
    ck_assert_str_eq(
        result->out,
        "s.yaml:4:38: s.yaml:5:28: s.yaml:7:14: s.yaml:7:54: s.yaml:9:1: s.yaml:10:1:\n");
}

static const struct {
    const char *make, *message;
} files[] = {
    {"printf 'office:\\n\\tnpds: {0: 205}\\n'", "s.yaml:2:1: found a tab"},
    {"printf 'traffic:\\n  - transfer: {*11: 0.1}\\n'", "quotes"},
    {"printf 'office:\\n  name: a\\n\\302\\240 npds: {}\\n  local: {}\\n'",
     "s.yaml:3:1: found a no-break space"},
    {"echo 'office: \"C:\\Users\\a.yaml\"'", "found a backslash between double quotes"},
    {"printf 'office: [\\n'", "not valid YAML"},
    {"true", "s.yaml:1:1: found an empty file"},
    {"printf 'a: 1\\n---\\nb: 2\\n'", "a second YAML document"},
    {"printf 'office: s.yaml\\n'", "in a circle"},
    {"printf 'PK\\003\\004\\000\\000'", "expected a text file"},
};

TEST_EACH(a_broken_file_is_refused, files)
{
    g_autoptr(Result) result = shell("(%s) > s.yaml; e911sim check s.yaml", files[_i].make);
    assert_status(result, 2);
    assert_contains(result->err, files[_i].message);
}

TEST(a_broken_planning_rule_is_only_a_warning)
{
    g_autoptr(Result) result =
        shell("e911sim check " TWO_TOWNS " --set office.incoming.101.trunks=1 --set "
              "'office.psaps.spare={dn: 727-6699, tgn: 010, trunks: 2}'");
    assert_status(result, 0);
    assert_contains(result->err, "warning: trunks: a group should have at least two");
    assert_contains(result->err, "warning: no ESN, alternate or speed call leads to PSAP 'spare'");
    assert_contains(result->out, "ok: 5 incoming groups, 6 PSAPs");
}

TEST(removing_a_key_that_is_absent_does_nothing)
{
    g_autoptr(Result) result =
        shell("run() { e911sim run " TWO_TOWNS " --format json --set 'traffic=[{from: 101, "
              "calls_per_hour: 9, talk: {exponential: 1m}}]' \"$@\"; }; run > plain.json && "
              "run --set 'start=~' --set 'start=~' --set 'traffic.*.redial=~' "
              "--set 'traffic.0.talk.plus=~' --set 'targets.answer=~' | cmp - plain.json");
    assert_status(result, 0);
}

TEST(every_command_has_help_with_an_example)
{
    g_autoptr(Result) result =
        shell("visit() { e911sim \"$@\" --help > help || exit; grep -A1 '^Example' help | grep -q "
              "e911sim || { echo \"$*\"; exit 1; }; "
              "for c in $(sed -n '/^Commands:/,/^$/p' help | awk '/^  /{print $1}'); do visit "
              "\"$@\" $c; done; }; visit; e911sim --version");
    assert_status(result, 0);
    ck_assert(g_str_has_prefix(result->out, "e911sim "));
    g_autoptr(Result) wrong = shell("e911sim rnu");
    assert_status(wrong, 2);
    assert_contains(wrong->err, "did you mean 'run'?");
}
