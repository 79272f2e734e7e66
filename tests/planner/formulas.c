/* `erlang`, against published values and against the formulas' definitions. */
#include <math.h>

#include "tests/support/scenarios.h"
#include "tools/planner/study/formulas.h"

static const struct {
    const char *arguments, *key;
    double value, tolerance;
} published[] = {
    {"b --trunks 15 --blocking 1%", "erlangs", 8.108, 0.0005},
    {"b --erlangs 8.108 --blocking 0.01", "trunks", 15, 0.1},
    {"extended-b --erlangs 5.5 --retry 0.5 --blocking 0.03", "trunks", 11, 0.1},
    {"c --erlangs 10 --trunks 14", "blocking", 0.174132, 5e-7},
    {"engset --trunks 5 --sources 10 --erlangs 2", "blocking", 0.016350, 5e-7},
    {"poisson --ccs 600 --blocking 0.01", "trunks", 28, 0.1},
    /* One server: the share that waits no more than t is 1 - a exp(-(1 - a) t / h). */
    {"c --erlangs 0.5 --trunks 1 --holding 10s --within 20s", "within", 0.816060, 1e-6},
    {"c --erlangs 0.5 --trunks 1 --holding 10s", "mean_wait_seconds", 10, 1e-9},
    /* With as many erlangs as trunks, 1 / B tends to sqrt(pi n / 2) + 2 / 3. */
    {"b --erlangs 100000 --trunks 100000", "blocking", 1 / 396.9994, 1e-8},
    /* And the Poisson tail to 1 / 2 + 1 / (3 sqrt(2 pi n)). */
    {"poisson --erlangs 100000 --trunks 100000", "blocking", 0.5004205, 1e-7},
    {"b --erlangs 1 --trunks 100000", "blocking", 0, 1e-300},
    {"c --erlangs 20 --trunks 14", "blocking", 1, 1e-15},
    {"engset --erlangs 2 --sources 5 --trunks 5", "blocking", 0, 1e-300},
};

TEST_EACH(a_formula_gives_the_known_value, published)
{
    g_autoptr(JsonNode) json =
        shell_json("e911sim erlang %s --format json", published[_i].arguments);
    ck_assert_double_eq_tol(json_number(json, published[_i].key), published[_i].value,
                            published[_i].tolerance);
}

static const Formula formulas[] = {{FORMULA_B},
                                   {FORMULA_C},
                                   {FORMULA_EXTENDED_B, .retry = 0.7},
                                   {FORMULA_POISSON},
                                   {FORMULA_ENGSET, .sources = 400000}};

TEST_EACH(each_unknown_leads_back_to_the_others_up_to_100000_trunks, formulas)
{
    for (unsigned trunks = 1; trunks <= 100000; trunks *= 10) {
        const double erlangs = formula_erlangs(formulas[_i], trunks, 0.01);
        ck_assert_double_eq_tol(formula_blocking(formulas[_i], erlangs, trunks), 0.01, 1e-9);
        ck_assert_uint_eq(formula_trunks(formulas[_i], erlangs * (1 - 1e-9), 0.01), trunks);
        ck_assert_uint_eq(formula_trunks(formulas[_i], erlangs * (1 + 1e-9), 0.01), trunks + 1);
    }
}

TEST(the_formulas_agree_with_their_definitions)
{
    for (unsigned trunks = 1; trunks <= 40; trunks += 3) {
        for (int quarters = 1; quarters < 200; quarters += 13) {
            const double load = quarters / 4.0;
            double below = 0, term = exp(-load);
            for (unsigned calls = 0; calls < trunks; term *= load / ++calls)
                below += term;
            const double extended = formula_blocking(formulas[2], load, trunks);
            ck_assert_double_eq_tol(formula_blocking(formulas[0], load, trunks),
                                    erlang_b(load, trunks), 1e-12);
            ck_assert_double_eq_tol(extended, erlang_b(load / (1 - 0.7 * extended), trunks), 1e-12);
            ck_assert_double_eq_tol(formula_blocking(formulas[3], load, trunks), 1 - below, 1e-12);
        }
    }
}

SHARED_TEST(erlang_b_matches_the_itu_table_to_its_last_digit)
{
    g_autofree char *text = read_file(SHARED("data/itu-erlang-b.tsv"));
    g_auto(GStrv) rows = g_strsplit(g_strstrip(text), "\n", -1),
                  head = g_strsplit(rows[0], "\t", -1);
    unsigned checked = 0;
    for (size_t row = 1; rows[row]; row++) {
        g_auto(GStrv) cells = g_strsplit(rows[row], "\t", -1);
        for (size_t column = 1; head[column]; column++) {
            const double blocking = g_ascii_strtod(head[column], NULL);
            const char *point = strchr(cells[column], '.');
            const double unit = pow(10, point ? -(double)strlen(point + 1) : 0);
            if (blocking < 0.001)
                continue;
            const double found = formula_erlangs(
                formulas[0], (unsigned)g_ascii_strtoull(cells[0], NULL, 10), blocking);
            if (fabs(found - g_ascii_strtod(cells[column], NULL)) > unit)
                ck_abort_msg("%s trunks at %g: %.7g, not %s", cells[0], blocking, found,
                             cells[column]);
            checked++;
        }
    }
    ck_assert_uint_eq(checked, (g_strv_length(rows) - 1) * UINT64_C(16));
}

static const struct {
    const char *arguments, *message;
} refusals[] = {
    {"b --erlangs 5", "give two of"},
    {"c --erlangs 3 --trunks 5 --holding 0s", "a call takes some time"},
    {"b --erlangs 5 --trunks 3 --blocking 0.1", "give two of"},
    {"b --erlangs -1 --trunks 3", "--erlangs"},
    {"b --erlangs nan --trunks 3", "--erlangs"},
    {"b --erlangs 5 --blocking 0", "between 0 and 1"},
    {"b --trunks 0 --blocking 0.1", "no load gives"},
    {"engest --erlangs 5 --trunks 3", "did you mean 'engset'"},
    {"engset --erlangs 5 --trunks 3", "engset needs --sources"},
    {"engset --erlangs 5 --trunks 3 --sources 5", "each offers less than one"},
    {"engset --blocking 0.1 --trunks 5 --sources 5", "so few sources"},
    {"b --erlangs 5 --trunks 3 --retry 0.5", "only for extended-b"},
};

TEST_EACH(a_question_with_no_answer_is_refused, refusals)
{
    g_autoptr(Result) result = shell("e911sim erlang %s", refusals[_i].arguments);
    assert_status(result, 2);
    assert_contains(result->err, refusals[_i].message);
}
