/* Describes a switch, a position, a grade and the class to the pages. */
#include "tools/classroom/views.h"

#include "tools/classroom/picture.h"
#include "tools/trainer/names.h"
#include "tools/trainer/panel.h"

static void write_texts(JsonWriter *json, const char *key, char *const *texts)
{
    json_begin_array(json, key);
    for (size_t i = 0; texts && texts[i]; i++)
        json_text(json, NULL, texts[i]);
    json_end_array(json);
}

static void write_grade(JsonWriter *json, const Grade *grade)
{
    json_begin_object(json, "grade");
    json_text(json, "briefing", grade->briefing);
    json_whole(json, "score", grade->score);
    json_begin_array(json, "goals");
    for (guint i = 0; i < grade->goals->len; i++) {
        const GoalResult *goal = &g_array_index(grade->goals, GoalResult, i);
        json_begin_object(json, NULL);
        json_text(json, "text", goal->text);
        json_flag(json, "met", goal->met);
        json_flag(json, "guard", goal->is_guard);
        json_text(json, "reason", goal->reason);
        json_end_object(json);
    }
    json_end_array(json);
    json_end_object(json);
}

static void write_result(JsonWriter *json, const AttemptResult *result)
{
    json_begin_object(json, "result");
    json_text(json, "lesson", result->lesson->title);
    json_whole(json, "score", result->score);
    json_text(json, "timeline", result->timeline);
    if (result->lesson->answers_released) {
        json_begin_object(json, "answers");
        json_text(json, "debrief", result->debrief);
        json_text(json, "solution", result->solution);
        json_end_object(json);
    }
    json_end_object(json);
}

static void write_call(JsonWriter *json, const Console *console, const Port *call)
{
    const AniDisplay display = desk_display(call);
    const bool lit = call->group->spec->out.ani != ANI_NO_DISPLAY;
    g_auto(GStrv) screen = panel_ali_screen(console, call);
    json_begin_object(json, "call");
    json_text(json, "trunk", simulation_port_label(call).text);
    json_text(json, "number", lit ? panel_display_label(&display).text : "");
    json_flag(json, "flashing", lit && display.flash);
    json_text(json, "callback", display.callback ? tn_label(display.callback).text : "");
    json_text(json, "tone", tone_names[call->tone == TONE_QUIET ? TONE_NONE : call->tone]);
    write_texts(json, "ali", screen);
    json_end_object(json);
}

static void write_position(JsonWriter *json, const Seat *seat)
{
    const Console *console = seat->console;
    const GroupSpec *psap = topology_group(&console->live, seat->psap);
    json_begin_object(json, "position");
    json_text(json, "psap", psap ? psap->name : "");
    json_flag(json, "ringing", network_ringing_trunk(console->network, seat->psap) != NULL);
    json_flag(json, "alarm", seat->alarm);
    json_flag(json, "database", network_ali_counts(console->network) != NULL);
    PanelKey keys[PANEL_KEYS] = {0};
    const unsigned count = panel_assign_keys(seat, keys);
    json_begin_array(json, "keys");
    for (unsigned i = 0; i < count; i++)
        json_text(json, NULL, *keys[i].label.text ? keys[i].label.text : keys[i].code);
    json_end_array(json);
    if (seat->trunk && desk_is_talking(seat->trunk))
        write_call(json, console, seat->trunk);
    json_end_object(json);
}

static void write_heading(JsonWriter *json, const Student *student)
{
    const Lab *lab = student->lab;
    json_text(json, "name", student->name);
    json_flag(json, "finished", lab->finished);
    json_flag(json, "shared", lab->shared);
    json_begin_array(json, "partners");
    for (guint i = 0; i < lab->students->len; i++) {
        const Student *other = lab->students->pdata[i];
        if (other != student)
            json_text(json, NULL, other->name);
    }
    json_end_array(json);
}

void view_switch(FILE *stream, Student *student, uint64_t since, Reader reader)
{
    Lab *lab = student->lab;
    lab_refresh(lab);
    if (lab->console->pacer)
        pacer_catch_up(lab->console->pacer);
    JsonWriter json = {.stream = stream};
    json_begin_object(&json, NULL);
    write_heading(&json, student);
    json_text(&json, "lesson", lab->lesson->title);
    json_text(&json, "time", console_now_label(lab->console).text);
    json_flag(&json, "paused", lab->console->paused);
    json_flag(&json, "waiting", lab->wait_left > 0);
    json_text(&json, "prompt", seat_prompt(student->seat).text);
    json_text(&json, "message", student->message);
    json_whole(&json, "first_call", ladder_first_call(lab->ladder));
    json_whole(&json, "last_call", ladder_call_count(lab->ladder));
    /* Until the end, the timeline would give away the faults that the instructor has caused. */
    if (reader == FOR_INSTRUCTOR)
        json_text(&json, "timeline", student->timeline->str);
    if (lab->grade)
        write_grade(&json, lab->grade);
    if (student->result.lesson)
        write_result(&json, &student->result);
    if (student->seat->psap)
        write_position(&json, student->seat);
    picture_write(&json, lab);
    scroll_write(&student->terminal, since, &json);
    json_end_object(&json);
}

static void write_progress(JsonWriter *json, const Student *student)
{
    lab_refresh(student->lab);
    const Grade *grade = student->lab->grade;
    json_begin_object(json, NULL);
    write_heading(json, student);
    json_whole(json, "id", student->id);
    json_text(json, "secret", student->secret);
    json_text(json, "address", student->address);
    json_whole(json, "same_browser_as",
               student->same_browser_as ? student->same_browser_as->id : 0);
    json_text(json, "command", student->last_command);
    if (grade) {
        json_begin_object(json, "grade");
        json_whole(json, "score", grade->score);
        json_whole(json, "met", grade->met);
        json_whole(json, "total", grade->total);
        json_whole(json, "hints", grade->hints);
        json_whole(json, "restarts", grade->restarts);
        json_flag(json, "solution", grade->solution_shown);
        json_end_object(json);
    }
    json_end_object(json);
}

void view_class(FILE *stream, const Classroom *classroom, uint64_t since)
{
    JsonWriter json = {.stream = stream};
    json_begin_object(&json, NULL);
    json_text(&json, "link", classroom->students_url);
    json_text(&json, "failure", gradebook_failure(classroom->gradebook));
    json_flag(&json, "locked", classroom->locked);
    json_flag(&json, "ended", classroom->ended);
    json_flag(&json, "drill", classroom->lesson->is_drill);
    json_flag(&json, "released", classroom->lesson->answers_released);
    json_begin_array(&json, "lessons");
    for (guint i = 0; i < classroom->lessons->len; i++) {
        const Lesson *lesson = classroom->lessons->pdata[i];
        json_begin_object(&json, NULL);
        json_text(&json, "title", lesson->title);
        json_flag(&json, "present", lesson == classroom->lesson);
        json_end_object(&json);
    }
    json_end_array(&json);
    json_begin_array(&json, "students");
    for (guint i = 0; i < classroom->students->len; i++)
        write_progress(&json, classroom_student_at(classroom, i));
    json_end_array(&json);
    scroll_write(&classroom->activity, since, &json);
    json_end_object(&json);
}

void view_completions(FILE *stream, const Student *student, const char *typed)
{
    g_autoptr(GPtrArray) words = names_complete(student->seat, typed);
    JsonWriter json = {.stream = stream};
    write_texts(&json, NULL, (char **)words->pdata);
}
