/* The database's files after a spreadsheet or an editor has had them. */
#include "tests/support/test.h"

#define MSAG SOURCE("data/town/msag.csv")
#define LOAD SOURCE("data/town/pbx-load.fts")

TEST(whole_numbers_may_have_a_spreadsheets_point)
{
    write_file("m.csv",
               "street,community,state,low,high,esn\nELM ST,ALDER FORD,AL,1.0,499.0,2.0\n");
    write_file("s.csv", "tn,name,house_number,street,community,state,class\n"
                        "2055550101.0,A,99.0,ELM ST,ALDER FORD,AL,1.0\n"
                        "2055550102.0,B,99.5,ELM ST,ALDER FORD,AL,\n");
    g_autoptr(Result) result =
        shell("e911sim db import t.db m.csv s.csv; e911sim db show t.db 555-0101 | xargs");
    assert_contains(result->out,
                    "house_number 99 street ELM ST community ALDER FORD state AL class 1 esn 2\n");
    assert_contains(result->err, "s.csv:3:1: record 2: error 107: house_number: found '99.5'");
}

TEST(streets_that_look_alike_are_one_street)
{
    write_file("m.csv", "street,community,state,low,high,esn\nPEN\u0303A\u00A0RD,X,AL,1,9,2\n");
    write_file("s.csv",
               "tn,name,house_number,street,community,state\n2055550101,A,9,Peña Rd,X,AL\n");
    g_autoptr(Result) result = shell("e911sim db import t.db m.csv s.csv");
    assert_status(result, 0);
}

/* Each puts CAFÉ where a location began with FRONT DESK. */
#define CAFE "sed 's/FRONT DESK/CAFÉ      /'"
static const char *const savings[] = {
    CAFE,
    CAFE " | sed 's/$/\\r/; 1s/^/\uFEFF/'",
    CAFE " | sed 's/ *$//'",
    CAFE " | sed 's/$/  /'",
    CAFE " | sed 's/MILL LN/MILL\u00A0LN/'",
    CAFE " | iconv -f utf-8 -t windows-1252",
    CAFE " | iconv -f utf-8 -t utf-16",
    CAFE " | iconv -f utf-8 -t utf-16be",
    CAFE " | iconv -f utf-8 -t IBM037",
    /* As a program writes it, counting bytes. */
    "sed 's/FRONT DESK/CAFÉ     /'",
    "sed 's/FRONT DESK/CAFÉ     /' | tr -d '\\n'",
};

TEST_EACH(fixed_columns_survive_any_encoding, savings)
{
    g_autoptr(Result) result = shell(
        "e911sim db import plain.db " MSAG " " LOAD " > log; for f in fts nena; do "
        "e911sim db export plain.db --format $f 2> log | %s > f && e911sim db import $f.db " MSAG
        " f > log && e911sim db show $f.db 556-4100 | xargs || exit; done",
        savings[_i]);
    assert_status(result, 0);
    ck_assert_str_eq(result->err, "");
    g_auto(GStrv) lines = g_strsplit(result->out, "\n", 2);
    for (int i = 0; i < 2; i++)
        assert_contains(lines[i], "name MILL WORKS house_number 200 street MILL LN community ALDER "
                                  "FORD state AL location CAFÉ class 4 main_tn 2055564100");
}

TEST(a_line_that_has_grown_is_named)
{
    g_autoptr(Result) result =
        shell("sed 's/FLOOR 2/SECOND FLOOR/' " LOAD " > f; e911sim db import t.db " MSAG " f");
    assert_status(result, 2);
    assert_contains(result->err, "f:3:233: found a line of more than the 232 characters");
}
