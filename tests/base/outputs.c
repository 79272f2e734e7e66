/* No output file is left half written, and users' text stays text. */
#include "tests/support/test.h"

#define RUN "e911sim run " TWO_TOWNS " --set 'traffic=[{from: 101, calls_per_hour: 30}]' "

static void assert_only_the_old_file_is_left(void)
{
    g_autoptr(Result) result = shell("ls; cat calls.csv");
    ck_assert_str_eq(result->out, "calls.csv\nearlier\n");
}

TEST(a_full_disk_gives_exit_3_and_keeps_the_earlier_file)
{
    write_file("calls.csv", "earlier\n");
    g_autoptr(Result) result = shell("ulimit -f 4; " RUN "--set duration=2d --calls calls.csv");
    assert_status(result, 3);
    assert_contains(result->err, "cannot write 'calls.csv'");
    assert_only_the_old_file_is_left();
    g_autoptr(Result) second = shell(RUN "--calls calls.csv --billing /dev/full");
    assert_status(second, 3);
    assert_only_the_old_file_is_left();
    g_autoptr(Result) summary = shell(RUN "> /dev/full");
    assert_status(summary, 3);
}

TEST(an_interruption_gives_exit_3_and_keeps_the_earlier_file)
{
    write_file("calls.csv", "earlier\n");
    g_autoptr(Result) result =
        shell(RUN "--set duration=36000d --calls calls.csv & "
                  "until [ -s calls.csv.part-* ]; do sleep 0.01; done; kill -INT $!; wait $!");
    assert_status(result, 3);
    assert_only_the_old_file_is_left();
}

TEST(an_output_may_not_replace_an_input)
{
    g_autoptr(Result) result =
        shell("cp " TWO_TOWNS
              " t.yaml; e911sim run t.yaml --calls ./t.yaml; echo $?; cmp t.yaml " TWO_TOWNS);
    assert_status(result, 0);
    ck_assert_str_eq(result->out, "2\n");
    assert_contains(result->err, "is one of the inputs");
}

TEST(a_name_is_never_a_formula_an_escape_or_broken_json)
{
    write_file(
        "s.yaml",
        "office:\n  name: \"\\e[2J\"\n  npds: {0: 205}\n  escos: {1: {npa: 205, default_esn: 1}}\n"
        "  esns: {1: {primary: &p \"=A1,\\\"\\e\"}}\n  incoming: {101: {esco: 1, trunks: 2}}\n"
        "  psaps: {*p : {dn: 727-6601, tgn: 201, trunks: 2}}\ncalls: [{number: 555-0001}]\n");
    g_autoptr(Result) text =
        shell("e911sim run s.yaml --calls calls.csv; e911sim route s.yaml 5550001");
    assert_status(text, 0);
    ck_assert_ptr_null(strchr(text->out, '\033'));
    g_autofree char *csv = read_file("calls.csv");
    assert_contains(csv, ",\"'=A1,\"\"");
    g_autoptr(JsonNode) json = shell_json("e911sim run s.yaml --format json");
    ck_assert_double_eq(json_number(json, "psaps/=A1,\"\033/answered"), 1);
}
