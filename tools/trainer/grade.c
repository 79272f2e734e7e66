/* Scores a drill, and keeps its timeline. */
#include "tools/trainer/grade.h"

#include "tools/trainer/goals.h"

/* Time for trunks to clear, and for a far end that has just been repaired to be seen on-hook. */
#define SETTLING_TIME (2 * SECOND)

static void goal_result_clear(gpointer result)
{
    g_free(((GoalResult *)result)->reason);
}

static bool all_hold(const Console *console, const Node *checks, Grading grading, GString *reason)
{
    for (guint i = 0; i < drill_count_texts(checks); i++) {
        if (!goal_is_met(console, drill_text_at(checks, i), grading, reason))
            return false;
    }
    return checks != NULL;
}

static GoalResult judge(const Console *console, guint index, Grading grading)
{
    const Node *goal = node_at(node_get(console->drill->tree, "goals"), index);
    GoalResult result = {.text = drill_text(goal, "goal"),
                         .is_guard = g_array_index(console->drill->guards, bool, index)};
    g_autoptr(GString) reason = g_string_new(NULL);
    result.met = all_hold(console, node_get(goal, "check"), grading, reason) ||
                 all_hold(console, node_get(goal, "or"), grading, reason);
    /* For any other goal, the reason would give the answer away. */
    if (result.is_guard && !result.met && reason->len > 0)
        result.reason = g_strdup(reason->str);
    return result;
}

static void note_change(Console *console, guint index, const GoalResult *result)
{
    Drill *drill = console->drill;
    bool *was_met = &g_array_index(drill->were_met, bool, index);
    if (*was_met == result->met)
        return;
    *was_met = result->met;
    const Moment moment = {.kind = result->met ? MOMENT_GOAL_MET : MOMENT_GOAL_LOST,
                           .time = console_now_label(console),
                           .text = g_strdup(result->text)};
    g_array_append_val(drill->timeline, moment);
}

static unsigned score_of(const Grade *grade)
{
    if (grade->solution_shown)
        return 0;
    unsigned earned = GRADE_FULL_MARKS;
    if (grade->total > 0)
        earned = GRADE_FULL_MARKS * grade->met / grade->total;
    return earned - MIN(earned, GRADE_HINT_COST * grade->hints);
}

static Grade *grade_new(const Console *console, Grading grading)
{
    const Drill *drill = console->drill;
    Grade *grade = g_new(Grade, 1);
    *grade = (Grade){.title = drill_text(drill->tree, "title"),
                     .briefing = drill_text(drill->tree, "briefing"),
                     .debrief = drill_text(drill->tree, "debrief"),
                     .goals = g_array_new(FALSE, FALSE, sizeof(GoalResult)),
                     .hints = drill->hints_given,
                     .restarts = drill->restarts,
                     .solution_shown = drill->solution_shown};
    g_array_set_clear_func(grade->goals, goal_result_clear);
    for (guint i = 0; i < drill->guards->len; i++) {
        const GoalResult result = judge(console, i, grading);
        g_array_append_val(grade->goals, result);
        if (result.is_guard && result.met)
            continue;
        grade->total++;
        if (result.met)
            grade->met++;
    }
    grade->all_met = grade->met == grade->total;
    grade->score = score_of(grade);
    return grade;
}

Grade *grade_drill(Console *console)
{
    Grade *grade = grade_new(console, console->drill->ended ? GRADING_FINAL : GRADING_SO_FAR);
    for (guint i = 0; i < grade->goals->len; i++)
        note_change(console, i, &g_array_index(grade->goals, GoalResult, i));
    return grade;
}

Grade *grade_leaver(const Console *console)
{
    return grade_new(console, GRADING_FINAL);
}

Grade *grade_finish(Console *console)
{
    console->drill->ended = true;
    console->traffic = false;
    network_pause_traffic(console->network, true);
    network_hang_up_everyone(console->network);
    console_advance(console, SETTLING_TIME);
    return grade_drill(console);
}

void grade_free(Grade *grade)
{
    g_array_unref(grade->goals);
    g_free(grade);
}

const GArray *grade_timeline(const Console *console)
{
    return console->drill->timeline;
}

void grade_note_line(Seat *seat, const char *line, Label began, bool refused)
{
    GArray *timeline = seat->console->drill->timeline;
    if (timeline->len >= MOST_MOMENTS)
        return;
    const Moment moment = {.kind = refused ? MOMENT_REFUSED : MOMENT_TYPED,
                           .time = began,
                           .seat = seat->number,
                           .text = g_strdup(line)};
    g_array_append_val(timeline, moment);
    grade_free(grade_drill(seat->console));
}
