/* Runs a drill: its set-up, its verbs, and what is printed of its grade. */
#include "tools/trainer/drill.h"

#include <string.h>

#include "tools/trainer/goals.h"
#include "tools/trainer/grade.h"
#include "tools/trainer/position.h"
#include "tools/trainer/verbs.h"

/* Refuses the command, and returns NULL, if no drill is running. */
static Drill *require_drill(Seat *seat)
{
    if (!seat->console->drill)
        seat_refuse(seat, "no drill is running; start one with: e911sim console --drill NAME");
    return seat->console->drill;
}

static void show_goals(Seat *seat, const Grade *grade)
{
    for (guint i = 0; i < grade->goals->len; i++) {
        const GoalResult *goal = &g_array_index(grade->goals, GoalResult, i);
        seat_say(seat, "  [%c] %s", goal->met ? 'x' : ' ', goal->text);
        if (goal->reason)
            seat_say(seat, "      But %s.", goal->reason);
    }
}

static void show_briefing(Seat *seat)
{
    g_autoptr(Grade) grade = grade_drill(seat->console);
    seat_say(seat, "Drill: %s\n\n%s", grade->title, grade->briefing);
    show_goals(seat, grade);
    seat_say(seat,
             "Type goals to see how you stand, hint if you are stuck, and quit for your score.");
}

void drill_show_score(Seat *seat, const Grade *grade)
{
    show_goals(seat, grade);
    g_autoptr(GString) details = g_string_new(NULL);
    g_string_printf(details, "%u of %u goals, %u hint%s", grade->met, grade->total, grade->hints,
                    words_plural(grade->hints));
    if (grade->restarts > 0)
        g_string_append_printf(details, ", %u restart%s", grade->restarts,
                               words_plural(grade->restarts));
    if (grade->solution_shown)
        g_string_append(details, ", solution shown");
    seat_say(seat, "Score: %u of %d (%s)", grade->score, GRADE_FULL_MARKS, details->str);
}

/* While the set-up runs there is nothing to grade, and what is said is not shown anyway. */
static bool require_grading(Seat *seat)
{
    return require_drill(seat) && !seat->console->setting_up;
}

static void run_briefing(Seat *seat, char **words)
{
    (void)words;
    if (require_grading(seat))
        show_briefing(seat);
}

static void run_goals(Seat *seat, char **words)
{
    (void)words;
    if (!require_grading(seat))
        return;
    g_autoptr(Grade) grade = grade_drill(seat->console);
    show_goals(seat, grade);
    const bool calls_are_up = g_hash_table_size(seat->console->followed) > 0;
    if (!grade->all_met && calls_are_up)
        seat_say(seat, "A call counts once it is over; hangup ends it.");
}

static void run_hint(Seat *seat, char **words)
{
    (void)words;
    if (!require_grading(seat))
        return;
    Drill *drill = seat->console->drill;
    const Node *hints = node_get(drill->tree, "hints");
    if (drill->hints_given >= node_count(hints)) {
        seat_say(seat, "There are no more hints.");
        return;
    }
    seat_say(seat, "Hint: %s", node_at(hints, drill->hints_given)->text);
    drill->hints_given++;
}

static void run_solution(Seat *seat, char **words)
{
    Drill *drill = require_drill(seat);
    if (!drill)
        return;
    const bool play = words[0] != NULL;
    if (play && g_ascii_strcasecmp(words[0], "play") != 0) {
        seat_refuse(seat, "found '%s'; the form is: solution [play]", words[0]);
        return;
    }
    const Node *solution = node_get(drill->tree, "solution");
    if (node_count(solution) == 0)
        seat_say(seat, "This drill has no solution to show.");
    /* The transcript gets each line as it is played, so it stops wherever Ctrl-C does. */
    transcript_replace_command(&seat->console->transcript, "solution");
    seat->interrupted = false;
    for (guint i = 0; i < node_count(solution) && !seat->gone; i++) {
        if (seat_is_interrupted(seat)) {
            seat_say(seat, "The rest of the solution was not played.");
            return;
        }
        /* An instructor who only reads it has given the class nothing. */
        if (play || !drill->supervised)
            drill->solution_shown = true;
        seat_say(seat, "> %s", node_at(solution, i)->text);
        if (play)
            console_run_drills_line(seat, node_at(solution, i)->text);
    }
}

/* The variation is first set up on a switch of its own, so that a bad one costs the student
 * nothing. Returns its scenario, or NULL if the drill is left as it was. */
static Scenario *change_variation(Drill *drill, Problems *problems)
{
    Scenario *scenario = NULL;
    Drill *fresh = drill_load_again(drill, &scenario, problems);
    if (!fresh)
        return NULL;
    g_autoptr(Console) trial = console_new(scenario, fresh);
    if (!drill_begin(trial, problems))
        return NULL;
    fresh = drill_load_again(drill, &scenario, problems);
    if (!fresh)
        return NULL;
    g_clear_pointer(&drill->evidence, evidence_free);
    drill_take_values(drill, fresh);
    return scenario;
}

static void run_restart(Seat *seat, char **words)
{
    (void)words;
    Console *console = seat->console;
    Drill *drill = console->drill;
    g_autoptr(Problems) problems = problems_new();
    Scenario *varied = NULL;
    /* With the same values, a student could answer from memory. */
    if (drill && drill_draw_again(drill->source, &drill->variation)) {
        varied = change_variation(drill, problems);
        if (!varied) {
            g_autofree char *reason = problems_text(problems);
            seat_refuse(seat, "the drill's next values do not work, so nothing has changed:\n%s",
                        reason);
            return;
        }
    }
    console_restart(console, varied);
    for (guint i = 0; i < console->seats->len; i++)
        seat_say(console->seats->pdata[i], "The switch has started again from the beginning.%s",
                 varied ? " The drill's details are new, so read the briefing again." : "");
    if (!drill)
        return;
    drill->restarts++;
    /* This set-up has already run once, so it cannot be refused. */
    drill_begin(console, problems);
}

bool drill_is_student(const Seat *seat)
{
    const Drill *drill = seat->console->drill;
    if (!drill || seat->console->setting_up)
        return false;
    return !seat_is_instructor(seat) || !drill->supervised;
}

void drill_welcome(Seat *seat)
{
    const Drill *drill = seat->console->drill;
    seat->tandem = drill->first_tandem;
    show_briefing(seat);
    if (drill->first_psap && drill_is_student(seat))
        position_take(seat, drill->first_psap);
}

static bool run_setup(Seat *seat, Problems *problems)
{
    const Node *setup = node_get(seat->console->drill->tree, "setup");
    for (guint i = 0; i < node_count(setup); i++) {
        const Node *line = node_at(setup, i);
        if (!console_run_drills_line(seat, line->text)) {
            problems_error(problems, line->place, "setup: the console refuses '%s': %s", line->text,
                           seat->console->refusal);
            return false;
        }
    }
    return true;
}

bool drill_begin(Console *console, Problems *problems)
{
    Drill *drill = console->drill;
    g_clear_pointer(&drill->evidence, evidence_free);
    /* The set-up has a seat of its own, so that its `watch` does not outlast it. */
    g_autoptr(Seat) setup_seat = seat_new(console, SEAT_INSTRUCTOR, NULL);
    console->setting_up = true;
    const bool complete = run_setup(setup_seat, problems);
    drill->first_psap = setup_seat->psap;
    drill->first_tandem = setup_seat->tandem;
    position_leave(setup_seat);
    console->setting_up = false;
    drill->evidence = evidence_new(console);
    for (guint i = 0; complete && i < console->seats->len; i++) {
        Seat *seat = console->seats->pdata[i];
        if (!seat->gone)
            drill_welcome(seat);
    }
    return complete;
}

bool drill_end(Console *console)
{
    g_autoptr(Grade) grade = grade_finish(console);
    for (guint i = 0; i < console->seats->len; i++) {
        Seat *seat = console->seats->pdata[i];
        if (seat->gone && !seat_is_instructor(seat))
            continue;
        drill_show_score(seat, grade);
        seat_say(seat, "\n%s", grade->debrief);
    }
    return grade->all_met;
}

void drill_see_off(Seat *seat)
{
    g_autoptr(Grade) grade = grade_drill(seat->console);
    drill_show_score(seat, grade);
    seat_say(seat, "That is the score so far. The final score and the debrief come when the "
                   "instructor ends the drill.");
}

bool drill_allows_fault(const Seat *seat, const char *kind)
{
    if (!drill_is_student(seat))
        return true;
    const Drill *drill = seat->console->drill;
    /* Some drills ask the student to cause a fault, and see what it does. */
    if (node_count(node_get(drill->tree, "solution")) == 0)
        return strcmp(kind, "translation") != 0 && strcmp(kind, "esn") != 0;
    return drill_lines_have(drill->tree, "solution", label_printf("fault %s", kind).text);
}

static void run_note(Seat *seat, char **words)
{
    if (!require_grading(seat))
        return;
    Evidence *evidence = seat->console->drill->evidence;
    const int field = words_find(note_field_names, words[0]);
    if (field < 0) {
        seat_refuse(seat, "found '%s'; expected address, callback or ali", words[0]);
        return;
    }
    if (!evidence->has_heard_caller) {
        seat_refuse(seat, "there is nothing to note until the drill's call has been answered");
        return;
    }
    g_autofree char *note = g_strjoinv(" ", words + 1);
    if (field == NOTE_ALI && !goal_can_mark_ali_note(seat->console->drill->tree, note)) {
        seat_refuse(seat, "found '%s'; expected right or wrong", note);
        return;
    }
    g_free(evidence->notes[field]);
    evidence->notes[field] = g_steal_pointer(&note);
    seat_say(seat, "Noted, in place of any earlier %s: %s", note_field_names[field],
             evidence->notes[field]);
    seat_say(seat, "Notes are marked only when the drill ends.");
}

const Verb drill_verbs[] = {
    {"briefing", "", "show the drill's briefing again", .run = run_briefing},
    {"goals", "", "show which goals are met", .run = run_goals},
    {"hint", "", "show the next hint, which costs five points", .run = run_hint},
    {"note", "address|callback|ali TEXT", "write down what a caller has told you", .least_words = 2,
     .most_words = 2 * MOST_WORDS_IN_NAME, .run = run_note},
    {"restart", "", "start again from the beginning", .instructor_only = true,
     .not_in_drills = true, .not_live = true, .run = run_restart},
    {"solution", "[play]", "show or run the solution, and score nothing", .most_words = 1,
     .instructor_only = true, .not_in_drills = true, .run = run_solution},
    {0},
};
