/* Loads a lesson, afresh for each switch. */
#include "tools/classroom/lesson.h"

#include "tools/trainer/drill.h"

Console *lesson_open(const Lesson *lesson, uint64_t seed, Problems *problems)
{
    Scenario *scenario = NULL;
    if (!lesson->is_drill) {
        scenario = scenario_load(lesson->source, NULL, LOAD_EVERYTHING, problems);
        return scenario ? console_new(scenario, NULL) : NULL;
    }
    Drill *drill = drill_load(lesson->source, seed, &scenario, problems);
    if (!drill)
        return NULL;
    g_autoptr(Console) console = console_new(scenario, drill);
    if (!drill_begin(console, problems))
        return NULL;
    return g_steal_pointer(&console);
}

Lesson *lesson_new(const char *source, bool is_drill, Problems *problems)
{
    Lesson *lesson = g_new(Lesson, 1);
    *lesson = (Lesson){.source = g_strdup(source), .is_drill = is_drill};
    g_autoptr(Console) console = lesson_open(lesson, DRILL_NO_SEED, problems);
    if (!console) {
        lesson_free(lesson);
        return NULL;
    }
    const char *title = is_drill ? drill_text(console->drill->tree, "title") : "Free practice";
    lesson->title = g_strdup(title);
    return lesson;
}

void lesson_free(Lesson *lesson)
{
    g_free(lesson->source);
    g_free(lesson->title);
    g_free(lesson);
}
