/* Keeps docs/conformance.md true. The traces themselves are played by tests/replay/spoil.c. */
#include "base/duration.h"
#include "tests/support/test.h"

#define PAGE SOURCE("docs/conformance.md")

TEST(the_manual_names_every_trace_and_no_other)
{
    g_autoptr(Result) result = shell("cd " SOURCE(
        "tests/conformance") " && diff <(ls *.trace) <(grep -o '[a-z0-9-]*\\.trace' " PAGE
                             " | sort -u)");
    assert_status(result, 0);
}

TEST(every_test_that_the_manual_names_exists)
{
    g_autoptr(Result) result =
        shell("names=$(grep -oP '`\\K[a-z]+(_[a-z]+){4,}(?=` \\|$)' " PAGE ") || exit; "
              "for name in $names; do grep -rqE \"TEST(_EACH)?\\($name[,)]\" " SOURCE(
                  "tests") " || { echo $name; exit 1; }; done");
    assert_status(result, 0);
}

TEST(the_manual_has_each_timer_as_the_table_does)
{
    g_autofree char *page = read_file(PAGE);
    for (const TimerSpec *spec = timer_specs; spec < timer_specs + TIMER_COUNT; spec++) {
        g_autofree char *start =
            g_strdup_printf("| `%s` | %s%s", spec->name, duration_label(spec->standard).text,
                            spec->bellsouth_2005 ? ";" : " |");
        g_autofree char *end = g_strdup_printf("%s | %s |", spec->meaning + 1, spec->source);
        assert_contains(page, start);
        assert_contains(page, end);
    }
}
