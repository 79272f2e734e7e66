/* Drills: right work passes in any order, wrong work fails, and a drill's own mistakes are found.
 */
#include "tests/support/test.h"
#include "tools/trainer/drill.h"
#include "tools/trainer/grade.h"

#define FIX_3 "RC:TNESN;OUT:TN 205-555-0142!\n"
#define PROVE_3 "call 555-0142 talk 1s\nwait 30s\n"
#define PROVE_5 "call 556-2345 talk 1s\nwait 30s\n"
#define COVER_5 "RC:LINE;CHG:DN police-b,CFBL police-a!\n"
#define BUILD_9                                                                                    \
    "RC:TG:TGN 206,DIR OUT,NAME SHERIFF!\nRC:TGMEM:TGN 206,QTY 2!\nRC:LINE:DN 727-6620,TGN "       \
    "206,CFBL POLICE-B!\nRC:ESN:ESN 5,DN SHERIFF!\n"
#define PROVE_9 "CALL 256-555-7001\nWAIT 30S\n"
#define PROVE_6 "EMCALL-PRT-SUM NOW.\ncall 256-555-0100\nwait 30s\n"
#define FIX_7 "OP:HAW!\nrepair 102.1\nrepair 102.3\n"
#define TEST_8                                                                                     \
    "TRK:TEST:TNN 201.1!\nTRK:TEST:TNN 201.2!\nTRK:TEST:TNN 201.3!\nTRK:TEST:TNN 201.4!\nwait "    \
    "30s\n"
#define FIX_8 "repair 201.3\nrepair 201.2\nrepair 201.1\n"
#define ANSWER "wait 30s\nanswer\n"
#define TAKE_2 "position police-a\ncall 556-1234\nwait 8s\nanswer\n"
#define NOTE_12(address) ANSWER "note callback (205) 5550129\nnote address " address
#define TRANSFER(number) "add\nwait 2s\ndial " number "\n"
#define RING_AND_CANCEL(number, time) TRANSFER(number) "wait " time "\ncancel\nwait 3s\n"
#define PROVE_14 "call 556-0001\ncall 556-0001\nwait 40s\n"
#define FIX_14 "repair rail-line\nsouth/RC:TNESN;CHG:TN 205-556-xxxx,ESN 2!\n"

static const int drill_numbers[] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14};

TEST_EACH(every_built_in_drill_passes_its_check, drill_numbers)
{
    g_auto(GStrv) names = drill_builtin_names();
    ck_assert_uint_eq(g_strv_length(names), G_N_ELEMENTS(drill_numbers));
    ck_assert_int_eq(g_ascii_strtoll(names[_i], NULL, 10), drill_numbers[_i]);
    g_autoptr(Result) result = shell("e911sim check " SOURCE("data/drills") "/%s.yaml", names[_i]);
    ck_assert_str_eq(result->err, "");
    assert_contains(result->out, ": ok: a drill");
}

/* Each score is the share of the drill's goals that the work deserves. A broken guard is one goal
 * more. */
static const struct {
    const char *drill, *script;
    int score;
} attempts[] = {
    {"1", "call 556-2345 from 101\nwait 30s\nRC:TG:TGN 299,DIR OUT,NAME EN03!\nVFY:TG:TGN 299!", 0},
    {"2", "call 556-1234\nwait 30s", 0},
    {"3", FIX_3 PROVE_3, 100},
    {"3", "hint\n" FIX_3 PROVE_3, 95},
    {"3", "hint\nRC:ESN;CHG:ESN 1,DN fire-z!\nrestart\n" FIX_3 PROVE_3, 95},
    {"3", FIX_3 PROVE_3 "restart\n" FIX_3, 50},
    {"3", "RC:TNESN;CHG:TN 205-555-0142,ESN 1!\n" PROVE_3 "RC:ESN;CHG:ESN 1,DN fire-z!", 33},
    {"3", "RC:ESN;CHG:ESN 3,DN police-a!\n" PROVE_3, 33},
    {"3", "RC:ESN;CHG:ESN 3,DN police-a!\n" PROVE_3 "RC:ESN;CHG:ESN 3,DN police-b!\n" FIX_3, 50},
    {"3", "fault translation 205-555-0142 0\n" PROVE_3, 0},
    {"3", FIX_3 "call 555-0142 from 102\nwait 30s", 50},
    {"3", FIX_3 PROVE_3 "night police-b", 66},
    {"3", FIX_3 PROVE_3 "TRK:MB:TNN 202.1!", 66},
    {"3", FIX_3 PROVE_3 "RC:TGMEM;OUT:TGN 202!", 66},
    {"3", FIX_3 PROVE_3 "RC:ESCO;CHG:ESCO 3,DESN 1!", 66},
    {"3", FIX_3 PROVE_3 "RC:TNESN:TN 205-555-0143,ESN 3!", 66},
    {"4",
     "call 558-0001\nwait 30s\nRC:TNESN:TN 205-558-0001,ESN 3!\nRC:TNESN:TN 205-558-9999,ESN 4!",
     33},
    {"4", "call 558-0001\nwait 30s\nRC:TNESN:TN 205-558-xxxx,ESN 3!", 66},
    {"4", "RC:TNESN:TN 205-558-xxxx,ESN 4!\ncall 558-0001\nwait 30s", 100},
    {"4",
     "RC:TNESN:TN 205-558-xxxx,ESN 4!\nRC:TNESN:TN 205-558-7654,ESN 1!\ncall 558-0001\nwait 30s",
     33},
    {"4",
     "RC:TNESN:TN 205-558-xxxx,ESN 4!\nRC:TNESN:TN 205-558-9xxx,ESN 1!\ncall 558-0001\nwait 30s",
     33},
    {"5", COVER_5 PROVE_5, 100},
    {"5", "RC:LINE;CHG:DN police-b,CFBL police-a,ALT BUSY!\n" PROVE_5, 0},
    {"5", "RC:ESN;CHG:ESN 4,DN police-a!\n" PROVE_5 "RC:ESN;CHG:ESN 4,DN police-b!\n" COVER_5, 50},
    {"6",
     "EMCALL-PRT-ON0 DGC.\ncall 256-555-0100 from 103 talk 1s ani good\nwait 30s\n"
     "call 256-555-0100 from local talk 1s\nwait 30s\nRC:ESCO;CHG:ESCO 1,NPA 256!\n"
     "call 256-555-0100 from 101 talk 1s\nwait 30s",
     25},
    {"6",
     "RC:TG:TGN 100,ESCO 3!\nRC:TGMEM:TGN 100!\ncall 256-555-0100\nwait 30s\nRC:TGMEM;OUT:TGN 100!",
     0},
    {"6", "repair 103\ncall 256-555-0100\nwait 30s\nEMCALL-PRT-SUM NOW.", 100},
    {"7", "repair 102\nwait 2s\nOP:HAW!", 100},
    {"7", "OP:HAW!\nrepair 102", 100},
    {"7", "OP:HAW!\nRC:TGMEM:TGN 102,QTY 2!", 50},
    {"8",
     "repair 201\nTRK:RST:TNN 201.1!\nTRK:RST:TNN 201.2!\nRC:TG:TGN 299,DIR OUT,NAME "
     "ATP!\nVFY:TG:TGN 299!",
     33},
    {"8", "TRK:TEST:TNN 202.1!\nwait 20s\nTRK:RST:TNN 201.1!\nTRK:RST:TNN 201.2!", 0},
    {"9", BUILD_9 "RC:TNESN:TN 256-555-7XXX,ESN 5!\n" PROVE_9, 100},
    {"9", BUILD_9 "RC:TNESN:TN 256-555-7xxx,ESN 5!\n" PROVE_9 "night sheriff", 80},
    {"9", BUILD_9 "RC:TNESN:TN 256-555-7001,ESN 5!\n" PROVE_9, 75},
    {"9", BUILD_9 "RC:TNESN:TN 256-555-6000..7999,ESN 5!\n" PROVE_9, 80},
    {"10", "wait 30s\nanswer\nnote address 41 elm street.\nnote ali right", 100},
    {"10", "wait 2m\nanswer\nnote address 41 Elm Street\nnote ali right", 66},
    {"10", "position off\nwait 1m\nnote address 41 Elm Street\nnote ali right", 0},
    {"10", "call 555-0177\nwait 9s\nanswer\nrelease\nwait 1m", 0},
    {"11", "wait 30s\nanswer\nnote address 230 Elm Street\nnote ali wrong", 66},
    {"11", "wait 30s\nanswer\nnote address 230 Elm Street 7 Mill Lane\nnote ali wrong", 66},
    {"12", "wait 30s\nanswer\nnote address 18 Church Road\nnote callback 911-0001", 75},
    {"13",
     "wait 30s\nanswer\nkey 1\nwait 20s\ncancel\nwait 3s\nadd\nwait 2s\ndial 7276612\nwait 20s",
     66},
    {"13",
     "RC:ESN;CHG:ESN 1,ETD1 727-6612!\nwait 30s\nanswer\nkey 1\nwait 20s\nrelease\n"
     "RC:ESN;CHG:ESN 1,ETD1 727-6611!",
     75},
    {"14", FIX_14 PROVE_14, 100},
    {"14", FIX_14 "call 556-0001 from north/101\nwait 40s", 66},
    {"14", "TRK:RST:TNN 201.3!\nTRK:RST:TNN 201.4!\nTRK:RST:TNN 999.1!\nTRK:RST:TNN 999.2!", 0},

    /* Work on healthy equipment costs points. Probing, and doing right work twice, do not. */
    {"6", "repair 101\nrepair 102\nrepair 103\n" PROVE_6, 75},
    {"6", "repair 103\nrepair receivers\n" PROVE_6, 75},
    {"6", "repair 103\nrepair pdsp\n" PROVE_6, 75},
    {"6", "repair 103\nrepair police-b\n" PROVE_6, 75},
    {"6", "call 555-0001\nVFY:TG:TGN 101!\nrepair Hill Road\nrepair 103\n" PROVE_6, 100},
    {"7", FIX_7 "repair 102.2", 66},
    {"7", FIX_7 "trk:rst: tnn  102.2.", 66},
    {"7", FIX_7 "@1 repair 101", 66},
    {"7", FIX_7 "TRK:MB:TNN 102.2!\nrepair 102.2\nTRK:RST:TNN 102.2!", 66},
    {"7", FIX_7 "TRK:MB:TNN 102.2!\ncall 556-1000\nwait 9s\nTRK:RST:TNN 102.2!", 100},
    {"7", "TRK:RST:TNN 102.1!\n" FIX_7 "wait 5s\nrepair 102\nTRK:RST:TNN 102.3!", 100},
    {"7", "repair 101\nrestart\n" FIX_7, 100},
    {"8", TEST_8 FIX_8 TEST_8, 100},
    {"8", "repair 201\n" TEST_8, 66},
    {"8", FIX_8 "repair 201.4\n" TEST_8, 66},
    {"14", FIX_14 "repair river-bridge\n" PROVE_14, 75},
    {"14", FIX_14 "repair south\n" PROVE_14, 75},
    {"14", FIX_14 "south/TRK:RST:TNN 202.1!\n" PROVE_14, 75},
    {"14", FIX_14 "repair RAIL-LINE\nTRK:RST:TNN north/201.3!\n" PROVE_14, 100},

    {"6", "repair 103.1\nTRK:RST:TNN 103.2!\nrepair 103\n" PROVE_6, 100},
    {"6", "repair 101.1\nrepair 103\n" PROVE_6, 75},
    {"14", "repair north-south\n" FIX_14 "repair north-south\n" PROVE_14, 100},

    /* The office counts show ANI failures too. */
    {"6", "call 256-555-0100\nwait 30s\nOP:COUNTS!\nrepair 103\ncall 256-555-0100\nwait 30s", 100},

    /* The call-taker stays until the agency answers, and leaves the caller with it. */
    {"13", ANSWER TRANSFER("7276612") "wait 3s\nrelease\nwait 30s", 66},
    {"13", ANSWER RING_AND_CANCEL("7276612", "20s") "release", 66},
    {"13", ANSWER RING_AND_CANCEL("7276612", "20s") TRANSFER("7276612") "wait 20s\nrelease", 100},
    {"13", ANSWER TRANSFER("7276612") "wait 2h", 100},
    {"2", TAKE_2 "key 1\nwait 3s\nrelease\nwait 30s", 50},
    {"2", TAKE_2 "key 1\nwait 20s\nkey 1\nwait 3s\nrelease", 50},
    {"2", TAKE_2 "key 1\nwait 20s\nhangup\nwait 9s", 100},
    {"2", TAKE_2 "key 1\nwait 3s\nrelease\nwait 20s\nhangup\nwait 9s\n" TAKE_2 "key 1\nwait 20s",
     100},

    /* A wrong transfer counts however soon it is cancelled. A misdialled one rings no one. */
    {"13", ANSWER RING_AND_CANCEL("7276613", "4s") TRANSFER("7276612") "wait 20s", 66},
    {"13", ANSWER RING_AND_CANCEL("7276613", "500ms") TRANSFER("7276612") "wait 20s", 66},
    {"13", ANSWER RING_AND_CANCEL("7276612", "4s") TRANSFER("7276612") "wait 20s", 100},
    {"13", ANSWER RING_AND_CANCEL("*19", "4s") TRANSFER("7276612") "wait 20s", 100},
    {"2", TAKE_2 RING_AND_CANCEL("7276611", "4s") "key 1\nwait 20s", 50},
    {"12", NOTE_12("18 Church Road\n") RING_AND_CANCEL("7276611", "4s"), 80},

    {"12", NOTE_12("18,  CHURCH road."), 100},
    {"12", NOTE_12("18 Church Rd."), 100},
    {"12", NOTE_12("18 Church St"), 75},
    {"12", NOTE_12("18 Church Road\nnote callback +1 205 555 0129"), 100},
    {"12", NOTE_12("18 Church Road\nnote callback 2 205 555 0129"), 75},
    {"12", NOTE_12("1 8 Church Road"), 75},
    {"12", NOTE_12("1-8 Church Road"), 75},
    {"12", NOTE_12("118 Church Road"), 75},
    {"12", NOTE_12("18 Church Road or 18 Mill Lane"), 75},
    {"12", NOTE_12("17 18 19 Church Road"), 75},
    {"12", NOTE_12("18 Church Road\nnote address 19 Church Road"), 75},
    {"11", ANSWER "note address 7 Mill Lane\nnote ali right wrong", 66},
    {"10", "call 555-0001\nwait 9s\nanswer\nnote address 41 Elm Street\nnote ali right", 0},
    {"10", "wait 1m\nposition off\nposition police-a\nanswer", 33},
    {"10", "night police-a\nnight police-a off\n" ANSWER, 50},

    {"1", "traffic on\nwait 48h", 0},
    {"4", "call 205-999-0001\nwait 30s", 0},
    {"3", FIX_3 PROVE_3 "RC:TG;CHG:TGN 103,ECD 911!", 66},
    {"3", FIX_3 PROVE_3 "RC:TG;CHG:TGN 203,SUPV E-AND-M!", 66},
    {"3", FIX_3 PROVE_3 "RC:ESN;CHG:ESN 2,FCLD YES!", 66},
    {"9",
     BUILD_9 "RC:TNESN:TN 256-555-7xxx,ESN 5!\n" PROVE_9
             "hangup\nwait 9s\nRC:TG;CHG:TGN 206,ANI NONE!",
     75},
};

TEST_EACH(work_gets_the_score_that_it_deserves, attempts)
{
    write_file("script", attempts[_i].script);
    g_autoptr(Result) result =
        shell("e911sim console --drill %s --script script", attempts[_i].drill);
    assert_contains(result->out, label_printf("Score: %d of 100", attempts[_i].score).text);
    assert_status(result, attempts[_i].score >= 95 ? 0 : 1);
}

TEST(a_solution_that_was_shown_scores_nothing_even_after_a_restart)
{
    write_file("script", "solution\nrestart\n" FIX_3 PROVE_3);
    g_autoptr(Result) seen = shell("e911sim console --drill 3 --script script");
    assert_contains(seen->out,
                    "Score: 0 of 100 (2 of 2 goals, 0 hints, 1 restart, solution shown)");
    g_autoptr(Result) unknown = shell("e911sim console --drill first");
    assert_status(unknown, 2);
    assert_contains(unknown->err, "--drills lists them");
}

TEST(the_goals_do_not_tell_whether_a_note_is_right_until_the_end)
{
    write_file("script", "wait 30s\nanswer\nnote address 7 Mill Lane\nnote ali wrong\ngoals\n");
    g_autoptr(Result) result = shell("e911sim console --drill 11 --script script | "
                                     "grep -o '.... You have noted'");
    /* They are shown in the briefing, by `goals`, and with the score. */
    ck_assert_str_eq(result->out,
                     " [ ] You have noted\n [ ] You have noted\n [x] You have noted\n");
}

TEST(an_ali_note_that_could_not_be_marked_is_refused)
{
    write_file("script", ANSWER "note address 41 Elm St\nnote ali Right.\nnote ali correct\n");
    g_autoptr(Result) result = shell("e911sim console --drill 10 --script script");
    assert_contains(result->out, "cannot: found 'correct'; expected right or wrong");
    assert_contains(result->out, "Score: 100 of 100");
}

TEST(a_seed_changes_the_drill_so_that_a_neighbours_work_fails)
{
    write_file("script", FIX_3 PROVE_3);
    g_autoptr(Result) copied = shell("e911sim console --drill 3 --seed 1 --script script");
    assert_contains(copied->out, "Score: 0 of 100");
    g_autoptr(Result) briefings = shell("for seed in 1 2 3 1; do e911sim console --drill 3 --seed "
                                        "$seed </dev/null | md5sum; done | sort -u | wc -l");
    ck_assert_str_eq(briefings->out, "3\n");
}

TEST(a_restart_gives_a_seeded_drill_new_values_that_a_transcript_repeats)
{
    write_file("script", ANSWER "restart\n" ANSWER "restart\n" ANSWER "transcript saved\n");
    g_autoptr(Result) result =
        shell("heard() { e911sim console --drill 12 $@ | grep ^Caller; }; "
              "heard --script script | sort -u | wc -l; "
              "heard --seed 1 --script script | tee first | sort -u | wc -l; "
              "heard --seed 1 --script saved | diff - first");
    ck_assert_str_eq(result->out, "1\n3\n");

    /* The goals and the solution follow the new values. */
    g_autoptr(Result) solved = shell(
        "printf 'restart\\nrestart\\nsolution play\\n' | e911sim console --drill 14 --seed 1");
    assert_contains(solved->out, "(3 of 3 goals, 0 hints, 2 restarts, solution shown)");
}

#define DRILL "title: t\nbriefing: b\ndebrief: d\nscenario: two-towns\n"
#define GOAL(check) "goals: [{goal: g, check: '" check "'}]\n"

static const struct {
    const char *drill;
    int status;
    const char *shown;
} files[] = {
    {DRILL GOAL("ens 555-0001 1"), 2, "allowed: routes NUMBERS PSAP"},
    {DRILL GOAL("routes 555-0001 polic-b"), 2, "d.yaml:5:26: check: found 'polic-b'"},
    {DRILL GOAL("routes 555-001 police-b"), 2, "d.yaml:5:26: check: found"},
    {DRILL GOAL("no-faults") "debreif: x", 2, "did you mean 'debrief'?"},
    {DRILL GOAL("no-faults") "solution: [status]", 2, "meets them all"},
    {DRILL GOAL("printout TN01") "solution: [status]", 2, "the solution does not meet 'g'"},
    {DRILL GOAL("printout TN01"), 0, "has no solution"},
    {DRILL GOAL("printed TRUNK   STATUS") "solution: ['TRK:STAT!']", 0, "ok: a drill with 1 goal"},
    {DRILL GOAL("printed 101.1   IDLE") "solution: ['TRK:STAT!']", 0, "ok: a drill with 1 goal"},
    {DRILL GOAL("printed ATP") "solution: ['RC:TG:TGN 299,DIR OUT,NAME ATP!']", 2, "does not meet"},
    {DRILL GOAL("no-faults") "setup: [fault stuck 101.9]", 2, "group 101 has members 1 to 4"},
    {DRILL GOAL("no-faults") "setup: ['RC:ESN:ESN 1,DN fire-x!']", 2, "that ESN exists"},
    {DRILL GOAL("no-faults") "setup: [save written]", 2, "a drill may not use save"},
    {DRILL GOAL("no-faults") "setup: ['@1 restart']", 2, "a drill may not use restart"},
    {DRILL GOAL("asked OP:TML") "solution: [transcript written, 'OP:TML!']", 0,
     "may not use transcript"},
    {DRILL GOAL("esn 555-$lin 1") "vary: {line: [1000]}", 2, "$lin, which is not under vary"},
    {DRILL GOAL("esn 205-$code-xxxx 0") "vary: {code: [555, 600..699]}\n"
                                        "solution: ['RC:TNESN;OUT:TN 205-555-xxxx!']",
     2, "meets them all with --seed 1"},
};

TEST_EACH(check_finds_what_is_wrong_with_a_drill_and_writes_no_file, files)
{
    write_file("d.yaml", files[_i].drill);
    g_autoptr(Result) result = shell("e911sim check d.yaml 2>&1");
    assert_status(result, files[_i].status);
    assert_contains(result->out, files[_i].shown);
    ck_assert(!g_file_test("written", G_FILE_TEST_EXISTS));
}

TEST(a_printed_goal_is_not_met_by_a_name_that_the_student_made_up)
{
    write_file("d.yaml", DRILL GOAL("printed ATP"));
    write_file("script", "RC:TG:TGN 299,DIR OUT,NAME an ATP!\nVFY:TG:TGN 299!\n");
    g_autoptr(Result) result = shell("e911sim console --drill d.yaml --script script");
    assert_contains(result->out, "NAME an ATP\n");
    assert_status(result, 1);
}

TEST(a_drill_may_ask_for_an_ali_note_in_words_of_its_own)
{
    write_file("d.yaml", DRILL GOAL("noted ali no record") "setup: [position police-a]");
    write_file("script", "call 555-0001\n" ANSWER "note ali No record\n");
    g_autoptr(Result) result = shell("e911sim console --drill d.yaml --script script");
    assert_status(result, 0);
}

/* Each of these gives 555-0001 the ESN 3, which is police-b's, after the drill has been graded. */
static const char *const changes[] = {
    "RC:TNESN:TN 205-555-0001,ESN 3!",
    "fault translation 205-555-0001 3",
    "wait 2h",
};

TEST_EACH(the_grade_follows_every_kind_of_change_to_the_office, changes)
{
    write_file("d.yaml",
               DRILL "set: ['events=[{at: 1h, tty: \"RC:TNESN:TN 205-555-0001,ESN 3!\"}]']\n"
                     "solution: [fault translation 205-555-0001 3]\n"
                     "goals: [{goal: g, check: [routes 555-0001 police-b, esn 555-0001 3]},\n"
                     "        {goal: h, check: unchanged, guard: true}]\n");
    g_autoptr(Result) result = shell(
        "printf 'RC:ESN:ESN 9,DN police-a!\\n%s\\n' | e911sim console --drill d.yaml", changes[_i]);
    assert_contains(result->out, "Score: 50 of 100 (1 of 2 goals");
    assert_contains(result->out, "But this has changed.");
}

TEST(a_range_may_have_ends_of_different_lengths)
{
    write_file("d.yaml", "title: House $n\nbriefing: b\ndebrief: d\nscenario: two-towns\n"
                         "vary: {n: [9..10]}\n" GOAL("no-faults"));
    g_autoptr(Result) result = shell(
        "echo restart | e911sim console --drill d.yaml --seed 1 | grep ^Drill: | LC_ALL=C sort");
    ck_assert_str_eq(result->out, "Drill: House 10\nDrill: House 9\n");
}

TEST(a_restart_never_repeats_the_last_values_and_survives_ones_that_do_not_work)
{
    write_file("d.yaml", DRILL GOAL("no-faults") "vary: {member: [1, 9]}\n"
                                                 "setup: [fault stuck 101.$member]");
    write_file("script", "repair 101.1\nrestart\n");
    /* Group 101 has no member 9, so a seed either cannot start, or cannot restart. */
    g_autoptr(Result) result = shell("for seed in 1 2 3 4 5 6; do e911sim console --drill d.yaml "
                                     "--seed $seed --script script; done");
    assert_contains(result->out, "the drill's next values do not work");
    assert_contains(result->out, "Score: 100 of 100 (1 of 1 goals, 0 hints)");
    ck_assert_ptr_null(strstr(result->out, "started again"));
}

#define CALLER(options)                                                                            \
    "setup: [position police-a]\ncallers: [{number: 205-555-0001, ali: [1 Elm Street], " options   \
    "}]\n"

static const struct {
    const char *caller, *script, *screen;
} look_ups[] = {
    {CALLER("at: 20s"), ANSWER, "1 Elm Street"},
    {CALLER("at: 20s, ani: failure"), ANSWER, "NO RECORD FOUND"},
    {CALLER("at: 20s, ani: garbled"), ANSWER, "NO RECORD FOUND"},
    {CALLER("at: 20s"), "fault psap-deaf 201.1\n" ANSWER, "NO RECORD FOUND"},
    /* The same seven digits come, but as a number in another area code. */
    {CALLER("at: 20s"), "RC:ESCO;CHG:ESCO 1,NPA 256!\nRC:ESN;CHG:ESN 4,DN police-a!\n" ANSWER,
     "NO RECORD FOUND"},
    {CALLER("at: 1h"), "call 555-0001\n" ANSWER, "1 Elm Street"},
    {CALLER("at: 1h"), "call 555-0002\n" ANSWER, "NO RECORD FOUND"},
};

TEST_EACH(the_ali_screen_follows_the_number_that_reached_the_psap, look_ups)
{
    g_autofree char *drill = g_strconcat(DRILL GOAL("no-faults"), look_ups[_i].caller, NULL);
    write_file("d.yaml", drill);
    write_file("script", look_ups[_i].script);
    g_autoptr(Result) result = shell("e911sim console --drill d.yaml --script script");
    assert_contains(result->out, look_ups[_i].screen);
}

TEST(a_student_cannot_be_rid_of_a_caller_whom_they_have_left_ringing)
{
    write_file("script", "wait 30s\nhangup 1\nanswer\n");
    g_autoptr(Result) result = shell("e911sim console --drill 10 --script script");
    assert_contains(result->out, "cannot: a drill's own caller");
    assert_contains(result->out, "Caller: Someone");
}

static Console *begin_drill(const char *name, SeatDevice *device)
{
    g_autoptr(Problems) problems = problems_new();
    Scenario *scenario = NULL;
    Drill *drill = drill_load(name, DRILL_NO_SEED, &scenario, problems);
    ck_assert_ptr_nonnull(drill);
    Console *console = console_new(scenario, drill);
    console_add_seat(console, device);
    ck_assert(drill_begin(console, problems));
    return console;
}

TEST(the_timeline_has_each_line_and_each_goal_that_is_met_or_lost)
{
    g_autoptr(Console) console = begin_drill("7", NULL);
    const char *const lines[] = {"OP:HAW!", "repair 999", "night police-a"};
    for (size_t i = 0; i < G_N_ELEMENTS(lines); i++)
        console_take(console->seats->pdata[0], lines[i]);
    const MomentKind kinds[] = {MOMENT_TYPED, MOMENT_GOAL_MET, MOMENT_REFUSED, MOMENT_TYPED,
                                MOMENT_GOAL_LOST};
    const GArray *timeline = grade_timeline(console);
    ck_assert_uint_eq(timeline->len, G_N_ELEMENTS(kinds));
    for (guint i = 0; i < timeline->len; i++)
        ck_assert_int_eq(g_array_index(timeline, Moment, i).kind, kinds[i]);
    g_autoptr(Grade) grade = grade_drill(console);
    ck_assert_str_eq(g_array_index(grade->goals, GoalResult, 3).reason, "police-a has been closed");
}

TEST(a_leaver_gets_credit_for_notes_and_calls_and_the_drill_goes_on_unmarked)
{
    g_autoptr(Console) console = begin_drill("11", NULL);
    const char *const lines[] = {"wait 30s", "answer", "note address 7 Mill Lane",
                                 "note ali wrong"};
    for (size_t i = 0; i < G_N_ELEMENTS(lines); i++)
        console_take(console->seats->pdata[0], lines[i]);
    g_autoptr(Grade) leavers = grade_leaver(console);
    ck_assert_uint_eq(leavers->score, 100);
    g_autoptr(Grade) teams = grade_drill(console);
    ck_assert_uint_eq(teams->score, 0);
}

TEST(an_instructors_repair_is_not_held_against_the_class)
{
    g_autoptr(Console) console = begin_drill("7", NULL);
    console->drill->supervised = true;
    const char *const lines[] = {"repair 101", "@1 OP:HAW!", "@1 repair 102"};
    for (size_t i = 0; i < G_N_ELEMENTS(lines); i++)
        console_take(console->seats->pdata[0], lines[i]);
    g_autoptr(Grade) grade = grade_finish(console);
    ck_assert(grade->all_met);
}

static bool ctrl_c;

static void press_ctrl_c_at_first_wait(SeatDevice *device, const char *line)
{
    (void)device;
    if (g_str_has_prefix(line, "> wait"))
        ctrl_c = true;
}

static bool take_ctrl_c(SeatDevice *device)
{
    (void)device;
    const bool pressed = ctrl_c;
    ctrl_c = false;
    return pressed;
}

TEST(ctrl_c_stops_a_solution_and_the_transcript_stops_there_too)
{
    SeatDevice device = {.write = press_ctrl_c_at_first_wait, .is_interrupted = take_ctrl_c};
    g_autoptr(Console) console = begin_drill("6", &device);
    console_take(console->seats->pdata[0], "solution play");
    const char *text = console->transcript.text->str;
    assert_contains(text, "\nsolution\n");
    assert_contains(text, "\nwait 30s\n");
    ck_assert_msg(!strstr(text, "repair 103"), "%s", text);
}
