/* Update files in every form, their errors, and the ways back out. */
#include "tests/support/test.h"

#define TOWN(file) SOURCE("data/town/" file)
#define BASE                                                                                       \
    "e911sim db import t.db " TOWN("msag.csv") " " TOWN("subscribers.csv") " " TOWN(               \
        "esn-text.csv") " >/dev/null; "
#define LOADED BASE "e911sim db import t.db " TOWN("pbx-load.fts") " >/dev/null; "
#define DUMP                                                                                       \
    "dump() { for t in subscribers msag esn-text; do e911sim db export ${1:-t.db} --table $t; "    \
    "done; }; "
/* Overwrites the move's data record from a column, counted from 0 as the document does. */
#define SET(column, text)                                                                          \
    "awk -v c=" column " -v t='" text                                                              \
    "' 'NR == 2 { $0 = substr($0, 1, c) t substr($0, c + length(t) + 1) } 1'"

static const char *const forms[] = {
    "cat",
    "sed 's/$/\\r/'",
    "sed 's/ *$//'",
    "tr -d '\\n'",
    "tr -d '\\n' | iconv -t IBM037",
    "iconv -t IBM037",
    "(cat; printf '\\032')",
    "(printf '%-80s' VOL1 HDR1 HDR2; tr -d '\\n'; printf '%-80s' EOF1 EOF2)",
    "(printf '%-80s\\n' VOL1 HDR1; cat; printf '%-80s\\n' EOF1)",
    "(printf '%-232s' '$$MILLPBX INPTSECRET99'; tr -d '\\n') | iconv -t IBM037",
    SET("0", "T"),
    SET("14", "     200"),
};

TEST_EACH(an_fts_file_loads_in_any_form, forms)
{
    g_autoptr(Result) result = shell(
        BASE "cat " TOWN("pbx-load.fts") " | %s > f; e911sim db import t.db f && e911sim db show "
                                         "t.db 556-4100 | tr -s ' ' && ! grep -a SECRET t.db",
        forms[_i]);
    assert_status(result, 0);
    assert_contains(result->out, "f: FTS, 3 records, 0 with errors\ntn 2055564100\nname MILL "
                                 "WORKS\nhouse_number 200\nstreet MILL LN\n");
    assert_contains(result->out, "main_tn 2055564100\n");
    assert_contains(result->out, "esn 1\n");
}

static const struct {
    const char *change;
    int status;
    const char *message;
} faults[] = {
    {SET("0", "X"), 1, "f:2:1: record 1: error 751"},
    {SET("4", "55A"), 1, "error 120"},
    {SET("178", "41O0"), 1, "error 103"},
    {SET("130", "          "), 1, "error 105"},
    {SET("28", "         "), 1, "error 106"},
    {SET("14", "1X"), 1, "error 107"},
    {SET("26", "Q"), 1, "error 110"},
    {SET("162", "Z"), 1, "error 115"},
    {SET("163", "1"), 1, "error 126"},
    {SET("14", "100"), 1, "error 701"},
    {SET("0", "I"), 1, "error 702"},
    {SET("0", "L2055564999"), 1, "error 704"},
    {SET("0", "P2055564999") " | " SET("178", "4999"), 1, "error 705"},
    {SET("28", "QUERRY"), 1, "error 709"},
    {SET("0", "C2055564999"), 1, "error 712"},
    {"head -n 2", 2, "cut short"},
    {"head -c 300", 2, "cut short"},
    {"sed '3s/^0100001/0100002/'", 2, "the trailer's total is '00002'"},
    {"sed '1s/002/001/'", 2, "repeats a number"},
    {"sed '1s/002/003/'", 2, "skips a number"},
    {"sed '$p'", 2, "after the trailer"},
    {"sed '$p' | sed '4s/^/\\x1a/'", 2, "after the trailer"},
    {"tail -n +2", 2, "cannot tell what kind of file this is"},
};

TEST_EACH(a_bad_record_is_named_and_a_damaged_file_loads_nothing, faults)
{
    g_autoptr(Result) result =
        shell(LOADED DUMP "dump > before; cat " TOWN(
                  "pbx-move.fts") " | %s > f; e911sim db import t.db f; s=$?; [ $s = 2 ] || "
                                  "e911sim db undo t.db; dump | cmp - before && exit $s; exit 9",
              faults[_i].change);
    assert_status(result, faults[_i].status);
    assert_contains(result->err, faults[_i].message);
}

TEST(deleting_an_account_takes_all_its_lines)
{
    g_autoptr(Result) result = shell(LOADED "cat " TOWN("pbx-move.fts") " | " SET(
        "0", "P") " > f; e911sim db import t.db f && e911sim db export t.db | grep -c 205556");
    ck_assert_str_eq(result->out,
                     "f: FTS, 1 record, 0 with errors; 3 deleted with an account\n1\n");
}

TEST(mending_the_msag_loads_held_records_and_moves_numbers)
{
    write_file("new.csv", "State;TN;Name;House Number;Street;Community\nal;(205) "
                          "555-0900;Resident;7;new  rd;Birch Hill\n");
    write_file("m.csv", "street,community,state,low,high,side,esn\nNEW RD,BIRCH "
                        "HILL,AL,1,9,odd,2\nELM ST,ALDER FORD,AL,300,499,even,2\n");
    g_autoptr(Result) result = shell(
        BASE DUMP
        "e911sim db import t.db new.csv; dump > before; e911sim db import t.db m.csv && "
        "e911sim route " TOWN("office.yaml") " --set office.database=t.db --format csv 555-0900 "
                                             "555-0102 555-0101 555-0103 555-0104 && "
                                             "e911sim db undo t.db && dump | cmp - before && "
                                             "e911sim db import t.db m.csv");
    assert_status(result, 0);
    assert_contains(result->err, "new.csv:2:1: record 1: error 709");
    assert_contains(result->out, "1 moved to another ESN; 1 held before and now "
                                 "loaded\nnumber,esn,level,psap\n2055550900,2,number,birch-"
                                 "hill\n2055550102,2,number,birch-hill\n"
                                 "2055550101,1,number,alder-ford\n2055550103,1,number,alder-"
                                 "ford\n2055550104,2,number,birch-hill\nTook back m.csv\n");
    ck_assert(g_str_has_suffix(result->out, "1 held before and now loaded\n"));
}

TEST(deleting_a_range_orphans_its_numbers_and_the_audit_says_so)
{
    g_autoptr(Result) result =
        shell(BASE "printf '%%-2s%%-60s%%-6s%%-10s%%-10s%%-32sALB%%-49sD%%26s*\\n' '' ELM ST 1 499 "
                   "'ALDER FORD' 1 '' > f; e911sim db import t.db f; e911sim db audit t.db " TOWN(
                       "office.yaml") " --set 'office.esns.2=~'");
    assert_status(result, 1);
    assert_contains(result->err, "error 738: 205-555-0101 is orphaned");
    assert_contains(result->out, "ESN 2 has no PSAP");
    assert_contains(result->out, "205-555-0102 is orphaned");
    assert_contains(result->out, "205-555-0103 has ESN 1 in the database, but none in the switch");
}

/* Every field has the full width that NENA 2.1 gives it, at the columns of the layout. */
TEST(export_then_import_keeps_every_field_and_warns_of_what_it_cuts)
{
    write_file(
        "full.csv",
        "tn,name,house_number,house_suffix,direction,street,street_suffix,community,state,location,"
        "class,main_tn,type,exchange,customer_code,order_number,extract_date,"
        "county,company,source,zip,zip4,general_use,comments,x,y,z,cell,sector,tax_area,alternate_"
        "tn,long_date,company2\n"
        "2055550500,=A NAME THAT FILLS ALL THIRTY-TW,19,-1/2,N,BORDER,AVE,ALDER FORD,AL,A LOCATION "
        "OF MORE THAN TWENTY,H,2055550501,0,EXCH,123,ORDER12345,010526,"
        "0073,TELCO,C,35203,1234,GENERAL "
        "USE,COMMENTS,-86.80249,33.520661,00186,CELL01,3,TAX001,2055550502,20260105,OTHER\n");
    g_autoptr(Result) result = shell(
        BASE "e911sim db import t.db full.csv && for f in csv nena; do e911sim db export t.db "
             "--format $f --table msag > m && e911sim db export t.db --format $f > s && "
             "e911sim db import $f.db m s && e911sim db compare t.db $f.db || exit; done; grep "
             "2055550500 s | cut -c 226-230,320-337,476-480,512; "
             "e911sim db export t.db --format fts > s && e911sim db import fts.db m s && e911sim "
             "db export fts.db --format fts | cmp - s && e911sim db compare t.db fts.db");
    assert_status(result, 1);
    assert_contains(result->out, "1    -86.8024933.520661OTHER*\n");
    assert_contains(
        result->out,
        "205-555-0500 location: 'A LOCATION OF MORE THAN TWENTY' -> 'A LOCATION OF MORE T'");
    assert_contains(result->err,
                    "warning: FTS cannot carry all of 'location', which is cut in 1 record\n");
    ck_assert_ptr_null(strstr(result->err, "NENA"));
}

TEST(the_console_accepts_the_exported_recent_changes)
{
    g_autoptr(Result) result = shell(
        LOADED "(e911sim db export t.db --format rc; echo save o.yaml) | e911sim console " TOWN(
            "office.yaml") " > out && e911sim db audit t.db o.yaml");
    assert_status(result, 0);
    assert_contains(result->out, "9 numbers checked, 0 findings");
}

#define BIG_FILE                                                                                   \
    "seq 2056000000 2056039999 | sed 's/$/,R,12,ELM ST,ALDER FORD,AL/; "                           \
    "1itn,name,house_number,street,community,state' > big.csv; "

TEST(a_full_disk_gives_exit_3_and_leaves_the_database_as_it_was)
{
    g_autoptr(Result) result = shell(
        BASE BIG_FILE
        "cp t.db was; (ulimit -f 500; e911sim db import t.db big.csv); echo $?; cmp t.db was");
    assert_status(result, 0);
    ck_assert_str_eq(result->out, "3\n");
}

TEST(a_killed_import_leaves_the_state_from_before_or_after)
{
    g_autoptr(Result) result =
        shell(BASE BIG_FILE
              "for t in 0.005 0.02 0.05 0.1 0.2 0.3 0.5; do cp t.db k.db; timeout -s KILL $t "
              "e911sim db import k.db big.csv >/dev/null; n=$(e911sim db export k.db | wc -l); "
              "[ $n = 7 ] || [ $n = 40007 ] || { echo $n; exit 1; }; done");
    assert_status(result, 0);
}

TEST(a_foreign_or_newer_file_is_refused_untouched)
{
    g_autoptr(Result) result = shell(BASE "e911sim run " TOWN(
        "office.yaml") " --db run.db >/dev/null; cp t.db new.db; printf "
                       "'\\143' | dd of=new.db bs=1 seek=63 conv=notrunc "
                       "status=none; cp " TOWN(
                           "msag.csv") " text.db; "
                                       "for f in run.db new.db text.db; do "
                                       "cp $f was; e911sim db import "
                                       "$f " TOWN("msag.csv") "; [ $? = 2 "
                                                              "] && cmp $f "
                                                              "was || exit "
                                                              "1; done; "
                                                              "e911sim "
                                                              "run " TOWN("office."
                                                                          "yaml") " --db t.db");
    assert_status(result, 2);
    assert_contains(result->err, "run.db: this is not a 911 database");
    assert_contains(result->err, "found version 99, from a newer e911sim");
    assert_contains(result->err, "is a 911 database, and would be replaced");
}

TEST(the_walk_through_moves_an_extension_to_another_psap)
{
    g_autoptr(Result) result = shell(
        "ln -s " SOURCE("data") " data; awk '/^```walk/ { on = 1; next } /^```/ { on = 0 } "
                                "on' " SOURCE("docs/database.md") " > shown; "
                                                                  "sed -n 's/^\\$ //p' shown | "
                                                                  "bash -e | diff <(grep -v '^\\$ "
                                                                  "' shown) - && cat shown");
    assert_status(result, 0);
    assert_contains(result->out, "reaches alder-ford");
    assert_contains(result->out, "200  MILL LN  ALDER FORD  AL 001 PBXB");
    assert_contains(strstr(result->out, "pbx-move.fts"), "reaches birch-hill");
    assert_contains(strstr(result->out, "pbx-move.fts"), "15  QUARRY RD  BIRCH HILL  AL 002 PBXB");
}

TEST(a_csv_column_that_is_not_loaded_is_named)
{
    write_file("m.csv", "street,community,state,low,high,esn,Kerb\nN OAK ST,X,AL,1,99,1,odd\n");
    write_file("s.csv",
               "tn,name,house_number,street,community,state\n2055550101,A,1,N OAK ST,X,AL\n");
    write_file("p.csv", "phone,name,house_number,street,community,state,esn\n");
    g_autoptr(Result) result =
        shell("e911sim db import d m.csv s.csv && e911sim db import d p.csv");
    assert_contains(result->out, "s.csv: subscribers, 1 record, 0 with errors");
    assert_contains(result->err, "m.csv:1:1: warning: nothing is loaded from 'Kerb'");
    assert_contains(result->err, "p.csv:1:1: the header has no column 'tn'");
}

#define MSAG_RANGE(high, esn, function)                                                            \
    "printf '%-2s%-60s%-6s%-10s%-10s%-32sALB%-49s%s%26s*\\n' '' ELM ST 1 " high                    \
    " 'ALDER FORD' " esn " " function " ''; "

static const struct {
    const char *make;
    int status;
    const char *message;
} nena_faults[] = {
    {"(" MSAG_RANGE("499", "1", "I") MSAG_RANGE("499", "125", "I") ") | head -c 326", 2,
     "f:2:125: the record is cut short"},
    {"e911sim db export t.db --format nena | sed '2s/TOWER /TOWER/'", 2,
     "f:2:511: found the end mark * before column 512"},
    {"(" MSAG_RANGE("99", "2", "C") ")", 1, "error 712"},
    {"printf 'tn,name,house_number,street,community,state,function\\n2055550101,A,12,ELM ST,ALDER "
     "FORD,AL,Lobby\\n'",
     0, "nothing is loaded from 'function'"},
};

TEST_EACH(a_record_is_not_taken_for_what_it_does_not_say, nena_faults)
{
    g_autoptr(Result) result = shell(
        BASE
        "%s > f; e911sim db import t.db f; s=$?; e911sim db show t.db 555-0101 && exit $s; exit 9",
        nena_faults[_i].make);
    assert_status(result, nena_faults[_i].status);
    assert_contains(result->err, nena_faults[_i].message);
}

TEST(a_held_record_can_be_found)
{
    write_file("s.csv",
               "tn,name,house_number,street,community,state\n2055550900,A,700,NEW RD,X,AL\n");
    write_file("m.csv", "street,community,state,low,high,esn\nNEW RD,X,AL,1,9,1\n");
    g_autoptr(Result) result =
        shell(BASE "e911sim db import t.db s.csv m.csv 2>/dev/null; e911sim db export t.db > "
                   "/dev/null; e911sim db export t.db --table held | cut -d, -f1-3; e911sim db "
                   "show t.db 555-0900; e911sim db audit t.db %s --set office.database=t.db",
              TOWN("office.yaml"));
    assert_status(result, 1);
    assert_contains(result->err, "this leaves out 1 held record");
    assert_contains(result->err, "held, with error 701");
    assert_contains(
        result->out,
        "tn,name,house_number\n2055550900,A,700\n205-555-0900 has a record that is held");
}

TEST(no_output_replaces_a_database_even_a_newer_one)
{
    g_autoptr(Result) result = shell(BASE "cp t.db new.db; printf '\\143' | dd of=new.db bs=1 "
                                          "seek=63 conv=notrunc status=none; cp new.db was; "
                                          "e911sim run %s --db new.db; echo $?; e911sim db export "
                                          "t.db --out new.db; echo $?; cmp new.db was",
                                     TOWN("office.yaml"));
    assert_status(result, 0);
    ck_assert_str_eq(result->out, "2\n2\n");
    assert_contains(result->err, "'new.db' is a 911 database, and would be replaced");
}

TEST(two_imports_may_make_the_same_database)
{
    g_autoptr(Result) result = shell("for i in $(seq 10); do e911sim db import $i.db %s & e911sim "
                                     "db import $i.db %s && wait $! || exit; done",
                                     TOWN("msag.csv"), TOWN("esn-text.csv"));
    assert_status(result, 0);
}

TEST(an_msag_of_tennessee_is_not_taken_for_telephone_numbers)
{
    write_file("m.csv", "street,community,state,low,high,esn\nOAK ST,X,TN,1,99,1\n");
    g_autoptr(Result) result = shell("e911sim db import t.db m.csv");
    ck_assert_str_eq(result->out, "m.csv: MSAG, 1 record, 0 with errors\n");
}

static const struct {
    const char *command, *files_left;
} failed_imports[] = {
    {"e911sim db import db/t.db missing.csv", ""},
    {"e911sim db import db/t.db damaged.csv", ""},
    {"e911sim db import db/t.db " TOWN("msag.csv") " damaged.csv", "t.db\n"},
    /* A database that was there before stays, even if it is empty. */
    {"e911sim db import db/t.db " TOWN("msag.csv") "; e911sim db undo db/t.db; "
                                                   "e911sim db import db/t.db damaged.csv",
     "t.db\n"},
};

TEST_EACH(a_first_import_that_fails_leaves_no_database, failed_imports)
{
    write_file("damaged.csv", "esn,text\n1,POLICE\n2,FIRE,RESCUE\n");
    g_autoptr(Result) result =
        shell("mkdir db; (%s) >&2; status=$?; ls db; exit $status", failed_imports[_i].command);
    assert_status(result, 2);
    ck_assert_str_eq(result->out, failed_imports[_i].files_left);
}

static const struct {
    const char *text, *message;
} headers_of_no_kind[] = {
    {"colour,size\nred,3\n", "cannot tell what kind of file this is"},
    {"", "the file is empty"},
};

TEST_EACH(a_file_of_unknown_columns_is_told_from_one_that_cannot_be_read, headers_of_no_kind)
{
    write_file("f.csv", headers_of_no_kind[_i].text);
    g_autoptr(Result) result = shell("e911sim db import t.db f.csv");
    assert_status(result, 2);
    assert_contains(result->err, headers_of_no_kind[_i].message);
}
