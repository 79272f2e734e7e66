/* Runs one switch for its students: their lines, their long waits, and their grade. */
#include "tools/classroom/lab.h"

#include <string.h>

#include "base/duration.h"
#include "tools/trainer/drill.h"
#include "tools/trainer/position.h"
#include "tools/trainer/verbs.h"

/* When the ladder has the most calls, it forgets all but the latest. */
enum { MOST_LADDER_CALLS = 500, KEPT_LADDER_CALLS = 250 };
#define LONGEST_WAIT (24 * HOUR)
/* This much of a wait is done before the reply, so that the next line finds it over. */
#define IMMEDIATE_WAIT (2 * MINUTE)
/* The rest is done in turns of this much real time, between other people's requests. */
#define WAIT_TURN (2 * G_TIME_SPAN_MILLISECOND)

/* The instructor works on the switch, but does none of the drill for the student. */
static const char *const instructors_verbs[] = {
    "fault", "repair", "call", "hangup", "traffic", "night", "power-fail",
    "pause", "resume", "wait", "status", "restart", NULL};

typedef struct {
    SeatDevice device;
    FILE *stream;
} Reply;

static void record(Student *student, const Grade *grade, bool finished)
{
    const Lab *lab = student->lab;
    if (!grade)
        return;
    const Student *earlier = student->same_browser_as;
    const Attempt attempt = {.row = student->row,
                             .student = student->name,
                             .address = student->address,
                             .same_browser_as = earlier ? earlier->name : NULL,
                             .drill = lab->lesson->title,
                             .timeline = student->timeline->str,
                             .grade = grade,
                             .answers_known = lab->lesson->answers_known,
                             .finished = finished};
    student->row = gradebook_write(lab->gradebook, &attempt);
}

static void note_for_all(Lab *lab, Label time, const char *what, const char *text)
{
    for (guint i = 0; i < lab->students->len; i++)
        student_note(lab->students->pdata[i], time, what, text);
}

static bool have_same_marks(const Grade *one, const Grade *other)
{
    return one->met == other->met && one->total == other->total && one->hints == other->hints &&
           one->restarts == other->restarts && one->solution_shown == other->solution_shown;
}

static void take_grade(Lab *lab, Grade *grade)
{
    const bool changed = !lab->grade || !have_same_marks(lab->grade, grade);
    g_clear_pointer(&lab->grade, grade_free);
    lab->grade = grade;
    const GArray *moments = grade_timeline(lab->console);
    for (; lab->moments_noted < moments->len; lab->moments_noted++) {
        const Moment *moment = &g_array_index(moments, Moment, lab->moments_noted);
        if (moment->kind == MOMENT_GOAL_MET)
            note_for_all(lab, moment->time, "Goal met", moment->text);
        else if (moment->kind == MOMENT_GOAL_LOST)
            note_for_all(lab, moment->time, "Goal lost", moment->text);
    }
    for (guint i = 0; changed && i < lab->students->len; i++)
        record(lab->students->pdata[i], grade, false);
}

static void start_ladder(Lab *lab)
{
    lab->ladder = ladder_new(lab->console->simulation);
    ladder_keep_steps(lab->ladder);
    ladder_number_by_caller(lab->ladder);
}

/* No browser can save the transcript, and traffic would fill the ladder without end. */
static void trim_records(Lab *lab)
{
    g_string_truncate(lab->console->transcript.text, 0);
    const unsigned latest = ladder_call_count(lab->ladder);
    if (latest >= ladder_first_call(lab->ladder) + MOST_LADDER_CALLS)
        ladder_forget_through(lab->ladder, latest - KEPT_LADDER_CALLS);
}

static void regrade(Lab *lab)
{
    if (lab->finished)
        return;
    trim_records(lab);
    lab->graded_at = g_get_monotonic_time();
    if (lab->console->drill)
        take_grade(lab, grade_drill(lab->console));
}

void lab_refresh(Lab *lab)
{
    if (g_get_monotonic_time() - lab->graded_at > G_TIME_SPAN_SECOND)
        regrade(lab);
}

Lab *lab_new(Console *console, const Lesson *lesson, Gradebook *gradebook, bool shared)
{
    Lab *lab = g_new(Lab, 1);
    *lab = (Lab){.console = console,
                 .lesson = lesson,
                 .gradebook = gradebook,
                 .students = g_ptr_array_new(),
                 .shared = shared};
    start_ladder(lab);
    if (console->drill)
        console->drill->supervised = shared;
    if (shared)
        console_add_seat(console, NULL);
    console_start_clock(console, 1);
    regrade(lab);
    return lab;
}

void lab_sit_out(Lab *lab)
{
    lab->finished = true;
    console_stop_clock(lab->console);
    g_clear_pointer(&lab->grade, grade_free);
}

void lab_add(Lab *lab, Student *student)
{
    g_ptr_array_add(lab->students, student);
    student->lab = lab;
    student->seat = console_add_seat(lab->console, &student->device);
    student->row = 0;
    g_string_truncate(student->timeline, 0);
    g_clear_pointer(&student->last_command, g_free);
    if (student->terminal.count > 0)
        scroll_add(&student->terminal, "");
    if (lab->finished)
        seat_say(student->seat, "This drill has ended. You will take part in the next.");
    else if (lab->console->drill)
        drill_welcome(student->seat);
    else
        seat_say(student->seat, "Try: call NUMBER, status, watch, help.");
    record(student, lab->grade, false);
}

void lab_note_team(Lab *lab)
{
    g_autoptr(GString) names = g_string_new(NULL);
    for (guint i = 0; i < lab->students->len; i++) {
        const Student *student = lab->students->pdata[i];
        g_string_append_printf(names, "%s%s", i > 0 ? ", " : "", student->name);
    }
    note_for_all(lab, console_now_label(lab->console), "Team", names->str);
}

static void stop_waiting(Lab *lab)
{
    g_clear_handle_id(&lab->wait_source, g_source_remove);
    lab->wait_left = 0;
}

static char *solution_of(const Drill *drill)
{
    const Node *lines = node_get(drill->tree, "solution");
    GString *text = g_string_new(NULL);
    for (guint i = 0; i < node_count(lines); i++)
        g_string_append_printf(text, "%s\n", node_at(lines, i)->text);
    return g_string_free(text, FALSE);
}

static void end_attempt(Student *student, const Grade *grade)
{
    const Lab *lab = student->lab;
    student_note(student, console_now_label(lab->console), "Ended",
                 label_printf("score %u", grade->score).text);
    record(student, grade, true);
    student_set_result(student, (AttemptResult){.lesson = lab->lesson,
                                                .score = grade->score,
                                                .timeline = g_strdup(student->timeline->str),
                                                .debrief = g_strdup(grade->debrief),
                                                .solution = solution_of(lab->console->drill)});
    drill_show_score(student->seat, grade);
    if (lab->lesson->answers_released)
        lab_debrief(student);
}

void lab_debrief(Student *student)
{
    const Grade *grade = student->lab->grade;
    if (grade)
        seat_say(student->seat, "\n%s", grade->debrief);
}

void lab_finish(Lab *lab)
{
    if (lab->finished || !lab->console->drill)
        return;
    lab->finished = true;
    stop_waiting(lab);
    console_stop_clock(lab->console);
    take_grade(lab, grade_finish(lab->console));
    for (guint i = 0; i < lab->students->len; i++)
        end_attempt(lab->students->pdata[i], lab->grade);
}

void lab_remove(Student *student)
{
    Lab *lab = student->lab;
    if (lab->students->len == 1)
        lab_finish(lab);
    if (lab->grade && !lab->finished) {
        regrade(lab);
        g_autoptr(Grade) grade = grade_leaver(lab->console);
        end_attempt(student, grade);
    }
    position_leave(student->seat);
    student->seat->device = NULL;
    student->seat->gone = true;
    student->lab = NULL;
    g_ptr_array_remove(lab->students, student);
    if (lab->students->len > 0)
        return;
    stop_waiting(lab);
    ladder_free(lab->ladder);
    g_clear_pointer(&lab->grade, grade_free);
    console_free(lab->console);
    g_ptr_array_unref(lab->students);
    g_free(lab);
}

static void advance(Lab *lab, Msec most)
{
    const Msec step = MIN(most, lab->wait_left);
    console_advance(lab->console, step);
    lab->wait_left -= step;
}

static gboolean continue_wait(gpointer data)
{
    Lab *lab = data;
    const int64_t end = g_get_monotonic_time() + WAIT_TURN;
    while (lab->wait_left > 0 && g_get_monotonic_time() < end)
        advance(lab, SECOND);
    trim_records(lab);
    if (lab->wait_left > 0)
        return G_SOURCE_CONTINUE;
    lab->wait_source = 0;
    return G_SOURCE_REMOVE;
}

static void start_wait(Lab *lab, Seat *seat, const char *length)
{
    GError *error = NULL;
    Msec duration = 0;
    if (!duration_parse(length, &duration, &error)) {
        seat_refuse_error(seat, &error);
        return;
    }
    if (duration > LONGEST_WAIT) {
        seat_refuse(seat, "the longest wait in a classroom is %s",
                    duration_label(LONGEST_WAIT).text);
        return;
    }
    pacer_catch_up(lab->console->pacer);
    lab->wait_left = duration;
    advance(lab, IMMEDIATE_WAIT);
    if (lab->wait_left > 0)
        lab->wait_source = g_idle_add(continue_wait, lab);
}

static bool is_verb(const Verb *verb, const char *name)
{
    return verb && strcmp(verb->name, name) == 0;
}

/* Refuses a line that the console would take, but that a classroom does not. */
static bool may_carry_out(const Lab *lab, Seat *seat, const char *line, const Verb *verb)
{
    if (lab->finished)
        return seat_refuse(seat, "this drill is over; the instructor starts the next");
    if (*line == '@' || (verb && verb->writes_file))
        return seat_refuse(seat, "a browser may not write a file, or type for another seat");
    if (lab->wait_left > 0)
        return seat_refuse(seat, "a wait has %s to go; pause stops it",
                           duration_label(lab->wait_left).text);
    if (is_verb(verb, "quit") && (lab->shared || !lab->grade))
        return seat_refuse(seat, "only the instructor can end this lesson");
    if (is_verb(verb, "solution") && lab->grade && !lab->lesson->answers_released)
        return seat_refuse(seat, "the instructor has not released the solution yet");
    return true;
}

static void carry_out(Lab *lab, Seat *seat, const char *line)
{
    g_auto(GStrv) words = words_split(line);
    const Verb *verb = verb_named(words[0]);
    const bool runs_clock = seat_is_instructor(seat);
    g_clear_pointer(&lab->console->refusal, g_free);
    if (runs_clock && is_verb(verb, "pause"))
        stop_waiting(lab);
    if (!may_carry_out(lab, seat, line, verb))
        return;

    if (is_verb(verb, "quit")) {
        lab_finish(lab);
    } else if (is_verb(verb, "wait") && runs_clock && g_strv_length(words) == 2) {
        start_wait(lab, seat, words[1]);
    } else if (is_verb(verb, "restart") && runs_clock && !words[1]) {
        /* The ladder listens to the simulation that this replaces. */
        ladder_free(lab->ladder);
        console_take(seat, line);
        start_ladder(lab);
    } else {
        console_take(seat, line);
    }
}

void lab_take(Student *student, const char *line)
{
    Lab *lab = student->lab;
    const Label began = console_now_label(lab->console);
    g_free(student->last_command);
    student->last_command = g_strdup(line);
    carry_out(lab, student->seat, line);
    if (!lab->finished)
        student_note(student, began, lab->console->refusal ? "Refused" : "Typed", line);
    regrade(lab);
}

static void write_reply(SeatDevice *device, const char *line)
{
    fprintf(CONTAINER_OF(device, Reply, device)->stream, "%s\n", line);
}

void lab_take_from_instructor(Lab *lab, const char *line, FILE *reply)
{
    Reply screen = {.device = {.write = write_reply}, .stream = reply};
    g_autoptr(Seat) seat = seat_new(lab->console, SEAT_INSTRUCTOR, &screen.device);
    g_auto(GStrv) words = words_split(line);
    if (words_find(instructors_verbs, words[0]) < 0) {
        g_autofree char *choices = words_join(instructors_verbs);
        seat_refuse(seat, "found '%s'; expected %s", words[0], choices);
        return;
    }
    /* Only a supervised drill allows every fault. A restart must seat a lone student again. */
    const Verb *verb = verb_named(words[0]);
    Drill *drill = lab->console->drill;
    if (drill && !is_verb(verb, "restart"))
        drill->supervised = true;
    const Label began = console_now_label(lab->console);
    carry_out(lab, seat, line);
    if (drill)
        drill->supervised = lab->shared;
    const bool only_looks = is_verb(verb, "status") || (is_verb(verb, "fault") && !words[1]);
    if (!lab->console->refusal && !only_looks)
        note_for_all(lab, began, "Instructor", line);
    regrade(lab);
}
