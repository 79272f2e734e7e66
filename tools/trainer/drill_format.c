/* The form of a drill's file: its keys, the checking of their values, and the reading of its texts.
 */
#include <string.h>

#include "scenario/loader.h"
#include "tools/trainer/goals.h"

static const char *const drill_keys[] = {"format", "title",   "scenario", "set",     "briefing",
                                         "setup",  "hints",   "goals",    "debrief", "solution",
                                         "vary",   "callers", NULL};
static const char *const goal_keys[] = {"goal", "check", "or", "guard", NULL};
static const char *const caller_keys[] = {"number",   "at",   "from", "ani", "talk",
                                          "patience", "says", "ali",  NULL};

const char *drill_text(const Node *mapping, const char *key)
{
    const Node *value = node_get(mapping, key);
    return value ? value->text : "";
}

guint drill_count_texts(const Node *texts)
{
    if (texts && texts->kind == NODE_SCALAR)
        return 1;
    return node_count(texts);
}

const char *drill_text_at(const Node *texts, guint index)
{
    return loader_value_at(texts, index)->text;
}

/* Lower case, with a space before and after each word, and none of a message's punctuation. */
static char *space_out(const char *text)
{
    g_autofree char *lower = g_strdelimit(g_ascii_strdown(text, -1), ",!:;\n", ' ');
    g_autofree char *tidy = words_tidy(lower);
    g_autoptr(GString) spaced = g_string_new(NULL);
    g_string_printf(spaced, " %s ", tidy);
    g_string_replace(spaced, ". ", " ", 0);
    return g_strdup(spaced->str);
}

bool drill_lines_have(const Node *tree, const char *list, const char *words)
{
    const Node *lines = node_get(tree, list);
    g_autofree char *wanted = space_out(words);
    for (guint i = 0; i < drill_count_texts(lines); i++) {
        g_autofree char *line = space_out(drill_text_at(lines, i));
        if (strstr(line, wanted))
            return true;
    }
    return false;
}

static void check_list_of_texts(Loader *loader, const Node *list)
{
    if (!loader_read_list(loader, list))
        return;
    const char *text = NULL;
    for (guint i = 0; i < node_count(list); i++)
        loader_read_text(loader, node_at(list, i), &text);
}

static void check_goal(Loader *loader, const Node *goal)
{
    if (!loader_read_mapping(loader, goal, goal_keys))
        return;
    const char *text = NULL;
    loader_read_text(loader, loader_require(loader, goal, "goal"), &text);
    loader_read_flag(loader, node_get(goal, "guard"), &(bool){false});
    const Node *const lists[] = {loader_require(loader, goal, "check"), node_get(goal, "or")};
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++) {
        if (lists[i] && lists[i]->kind == NODE_LIST && node_count(lists[i]) > 0)
            check_list_of_texts(loader, lists[i]);
        else
            loader_read_text(loader, lists[i], &text);
    }
}

void drill_check_goals(const Node *tree, const Scenario *scenario, Problems *problems)
{
    Loader loader = {.problems = problems};
    g_autoptr(GPtrArray) checks = goal_list_checks(tree);
    for (guint i = 0; i < checks->len; i++) {
        const Node *check = checks->pdata[i];
        if (check->kind != NODE_SCALAR)
            continue;
        GError *error = NULL;
        const bool valid = goal_is_valid(check->text, tree, scenario, &error);
        loader_check(&loader, check, valid, &error);
    }
}

/* The keys that go to the scenario's `calls` are checked there. */
static void check_caller(Loader *loader, const Node *caller)
{
    if (!loader_read_mapping(loader, caller, caller_keys))
        return;
    const char *text = NULL;
    loader_require(loader, caller, "number");
    loader_read_text(loader, node_get(caller, "says"), &text);
    check_list_of_texts(loader, node_get(caller, "ali"));
}

void drill_check_form(const Node *tree, Problems *problems)
{
    static const char *const texts[] = {"title", "briefing", "debrief"};
    static const char *const lists[] = {"set", "setup", "hints", "solution"};
    Loader loader = {.problems = problems};
    if (!loader_read_mapping(&loader, tree, drill_keys))
        return;
    unsigned format = 0;
    loader_read_whole(&loader, node_get(tree, "format"), 1, 1, &format);
    const char *text = NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        loader_read_text(&loader, loader_require(&loader, tree, texts[i]), &text);
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++)
        check_list_of_texts(&loader, node_get(tree, lists[i]));
    const Node *scenario = loader_require(&loader, tree, "scenario");
    if (scenario && scenario->kind != NODE_MAPPING)
        loader_read_text(&loader, scenario, &text);
    const Node *callers = node_get(tree, "callers");
    const guint caller_count = loader_count_items(&loader, callers);
    for (guint i = 0; i < caller_count; i++)
        check_caller(&loader, node_at(callers, i));

    const Node *goals = loader_require(&loader, tree, "goals");
    if (loader_read_list(&loader, goals) && node_count(goals) == 0)
        loader_error(&loader, goals, "found none; a drill needs at least one");
    for (guint i = 0; i < node_count(goals); i++)
        check_goal(&loader, node_at(goals, i));
    drill_check_goals(tree, NULL, problems);
}
