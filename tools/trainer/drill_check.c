/* Checks a drill by playing it: its solution must pass, and doing nothing must fail. */
#include "tools/trainer/drill.h"
#include "tools/trainer/grade.h"

/* A drill that varies is played with the seeds from 1 to this too. */
enum { SEEDS_TRIED = 8 };

bool drill_is_in_file(const char *path)
{
    /* A pipe could not be read a second time. */
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return false;
    g_autoptr(Problems) ignored = problems_new();
    g_autoptr(Node) tree = node_load(path, (Place){.file = path}, ignored);
    if (node_get(tree, "office") || node_get(tree, "tandems"))
        return false;
    return node_get(tree, "goals") || node_get(tree, "briefing");
}

/* Returns NULL after an error. */
static Console *begin(const char *path, uint64_t seed, Problems *problems)
{
    Scenario *scenario = NULL;
    Drill *drill = drill_load(path, seed, &scenario, problems);
    if (!drill)
        return NULL;
    g_autoptr(Console) console = console_new(scenario, drill);
    console_add_seat(console, NULL);
    if (!drill_begin(console, problems))
        return NULL;
    return g_steal_pointer(&console);
}

static Label seed_remark(uint64_t seed)
{
    if (seed == DRILL_NO_SEED)
        return (Label){""};
    return label_printf(" with --seed %" G_GUINT64_FORMAT, seed);
}

static void check_solution(Console *console, uint64_t seed, Problems *problems)
{
    const Node *tree = console->drill->tree;
    const Node *solution = node_get(tree, "solution");
    for (guint i = 0; i < node_count(solution); i++) {
        const Node *line = node_at(solution, i);
        const bool accepted = console_run_drills_line(console->seats->pdata[0], line->text);
        if (!accepted && seed == DRILL_NO_SEED)
            problems_warn(problems, line->place, "solution: '%s' is refused: %s", line->text,
                          console->refusal);
    }
    g_autoptr(Grade) grade = grade_finish(console);
    for (guint i = 0; i < grade->goals->len; i++) {
        const GoalResult *goal = &g_array_index(grade->goals, GoalResult, i);
        if (goal->met)
            continue;
        g_autofree char *why = goal->reason ? g_strconcat(": ", goal->reason, NULL) : g_strdup("");
        problems_error(problems, node_at(node_get(tree, "goals"), i)->place,
                       "goals: the solution does not meet '%s'%s%s", goal->text,
                       seed_remark(seed).text, why);
    }
}

static void check_doing_nothing(const char *path, uint64_t seed, const char *idling,
                                Problems *problems)
{
    g_autoptr(Console) console = begin(path, seed, problems);
    if (!console)
        return;
    console_take(console->seats->pdata[0], idling);
    g_autoptr(Grade) grade = grade_finish(console);
    if (grade->all_met)
        problems_error(problems, node_get(console->drill->tree, "goals")->place,
                       "goals: a student who types only '%s' meets them all%s", idling,
                       seed_remark(seed).text);
}

unsigned drill_check(const char *path, Problems *problems)
{
    static const char *const idlings[] = {"quit", "wait 1h"};
    unsigned goals = 0;
    uint64_t last_seed = DRILL_NO_SEED;
    for (uint64_t seed = DRILL_NO_SEED; seed <= last_seed; seed++) {
        g_autoptr(Console) console = begin(path, seed, problems);
        if (!console)
            return 0;
        const Node *tree = console->drill->tree;
        goals = node_count(node_get(tree, "goals"));
        if (node_count(node_get(tree, "vary")) > 0)
            last_seed = SEEDS_TRIED;
        if (node_count(node_get(tree, "solution")) > 0)
            check_solution(console, seed, problems);
        else if (seed == DRILL_NO_SEED)
            problems_warn(problems, tree->place,
                          "the drill has no solution, so nothing shows that it can be passed");
        for (size_t i = 0; i < G_N_ELEMENTS(idlings) && problems_error_count(problems) == 0; i++)
            check_doing_nothing(path, seed, idlings[i], problems);
        if (problems_error_count(problems) > 0)
            return 0;
    }
    return goals;
}
