/* Finds a drill, built in or in a file, and loads it with its scenario. */
#include <string.h>

#include "base/table.h"
#include "base/text_reader.h"
#include "scenario/loader.h"
#include "tools/cli/builtin.h"
#include "tools/trainer/evidence.h"
#include "tools/trainer/grade.h"

#define DRILLS_FOLDER "drills/"
#define SCENARIOS_FOLDER "scenarios/"
#define EXTENSION ".yaml"

static Node *parse_builtin(const BuiltinFile *file, Problems *problems)
{
    return node_parse(file->text, (Place){.file = file->path, .line = 1, .column = 1}, problems);
}

static const BuiltinFile *find_builtin(const char *folder, const char *name)
{
    g_autofree char *path = g_strconcat(folder, name, EXTENSION, NULL);
    return builtin_find(path);
}

/* `name` holds the scenario itself, an example's name, or a path from the drill's own folder. */
static Node *read_scenario(const Node *name, Problems *problems)
{
    if (name->kind == NODE_MAPPING)
        return node_copy(name);
    const BuiltinFile *example = find_builtin(SCENARIOS_FOLDER, name->text);
    if (example)
        return parse_builtin(example, problems);
    g_autofree char *path = path_beside(name->place.file, name->text);
    return scenario_read_tree(path, name->place, problems);
}

/* The drill's callers as a scenario's `calls`. They stay on for as long as they are needed. */
static Node *calls_of(const Node *drill)
{
    const Node *callers = node_get(drill, "callers");
    Node *calls = node_new(NODE_LIST, NULL, drill->place);
    for (guint i = 0; i < node_count(callers); i++) {
        const Node *caller = node_at(callers, i);
        Node *call = node_new(NODE_MAPPING, NULL, caller->place);
        node_put(call, "talk", node_new(NODE_SCALAR, "1h", caller->place));
        for (guint each = 0; each < node_count(caller); each++) {
            const char *key = node_at(caller, each)->key->text;
            if (strcmp(key, "says") != 0 && strcmp(key, "ali") != 0)
                node_put(call, key, node_copy(node_at(caller, each)));
        }
        g_ptr_array_add(calls->items, call);
    }
    return calls;
}

static Scenario *load_scenario(const Node *drill, Problems *problems)
{
    const Node *name = node_get(drill, "scenario");
    g_autoptr(Node) tree = read_scenario(name, problems);
    if (!tree)
        return NULL;
    /* The scenario's own calls are dropped, because one could meet a goal by itself. */
    node_put(tree, "calls", calls_of(drill));
    const Node *settings = node_get(drill, "set");
    for (guint i = 0; i < node_count(settings); i++) {
        const Node *setting = node_at(settings, i);
        scenario_set(tree, setting->text, setting->place, problems);
    }
    /* If the scenario loads, its warnings are dropped, because they could give its faults away. */
    g_autoptr(Problems) dropped = problems_new();
    Scenario *scenario = NULL;
    if (problems_error_count(problems) == 0)
        scenario = scenario_build(tree, LOAD_EVERYTHING, dropped);
    if (scenario)
        return scenario;
    return scenario_build(tree, LOAD_EVERYTHING, problems);
}

/* The name is tried as a built-in drill's whole name, then as a file, and then as its number. */
static Node *read_drill(const char *name, Problems *problems)
{
    const BuiltinFile *named = find_builtin(DRILLS_FOLDER, name);
    if (named)
        return parse_builtin(named, problems);
    const Place place = {.file = name};
    if (strpbrk(name, "./") || g_file_test(name, G_FILE_TEST_EXISTS))
        return node_load(name, place, problems);
    g_autofree char *numbered = g_strconcat(DRILLS_FOLDER, name, "-", NULL);
    for (const BuiltinFile *file = builtin_files; file->path; file++) {
        if (g_str_has_prefix(file->path, numbered))
            return parse_builtin(file, problems);
    }
    problems_error(problems, place, "found no drill or file of that name; --drills lists them");
    return NULL;
}

static void moment_clear(gpointer moment)
{
    g_free(((Moment *)moment)->text);
}

static GArray *read_guards(const Node *tree, Problems *problems)
{
    Loader loader = {.problems = problems};
    GArray *guards = g_array_new(FALSE, FALSE, sizeof(bool));
    const Node *goals = node_get(tree, "goals");
    for (guint i = 0; i < node_count(goals); i++) {
        bool is_guard = false;
        loader_read_flag(&loader, node_get(node_at(goals, i), "guard"), &is_guard);
        g_array_append_val(guards, is_guard);
    }
    return guards;
}

static GArray *read_callers(const Node *tree, const Scenario *scenario)
{
    GArray *callers = g_array_new(FALSE, FALSE, sizeof(DrillCaller));
    const Node *list = node_get(tree, "callers");
    const Npa home = topology_office(scenario->topology, 0)->translators->home_npa;
    for (guint i = 0; i < node_count(list); i++) {
        const Node *node = node_at(list, i);
        DrillCaller caller = {.says = drill_text(node, "says"), .ali = node_get(node, "ali")};
        tn_parse(drill_text(node, "number"), home, &caller.number, NULL);
        g_array_append_val(callers, caller);
    }
    return callers;
}

static Drill *load_variation(const char *name, const Node *source, Variation variation,
                             Scenario **scenario, Problems *problems)
{
    g_autoptr(Node) tree = node_copy(source);
    drill_vary(tree, variation, problems);
    drill_check_form(tree, problems);
    if (problems_error_count(problems) > 0)
        return NULL;
    g_autoptr(Scenario) loaded = load_scenario(tree, problems);
    if (!loaded)
        return NULL;
    drill_check_goals(tree, loaded, problems);
    if (problems_error_count(problems) > 0)
        return NULL;
    /* As one of the inputs, the drill's file cannot be overwritten by `save` or `transcript`. */
    g_ptr_array_add(loaded->inputs, g_strdup(name));

    Drill *drill = g_new(Drill, 1);
    *drill = (Drill){.name = g_strdup(name),
                     .source = node_copy(source),
                     .variation = variation,
                     .callers = read_callers(tree, loaded),
                     .guards = read_guards(tree, problems),
                     .timeline = g_array_new(FALSE, FALSE, sizeof(Moment))};
    g_array_set_clear_func(drill->timeline, moment_clear);
    /* At the start the guards hold, and nothing else does. */
    drill->were_met = g_array_copy(drill->guards);
    drill->tree = g_steal_pointer(&tree);
    *scenario = g_steal_pointer(&loaded);
    return drill;
}

Drill *drill_load(const char *name, uint64_t seed, Scenario **scenario, Problems *problems)
{
    g_autoptr(Node) source = read_drill(name, problems);
    if (!source)
        return NULL;
    return load_variation(name, source, (Variation){.seed = seed}, scenario, problems);
}

Drill *drill_load_again(const Drill *drill, Scenario **scenario, Problems *problems)
{
    return load_variation(drill->name, drill->source, drill->variation, scenario, problems);
}

void drill_take_values(Drill *drill, Drill *fresh)
{
    const Drill old = *drill;
    drill->tree = fresh->tree;
    drill->callers = fresh->callers;
    drill->guards = fresh->guards;
    fresh->tree = old.tree;
    fresh->callers = old.callers;
    fresh->guards = old.guards;
    drill_free(fresh);
}

void drill_free(Drill *drill)
{
    g_clear_pointer(&drill->evidence, evidence_free);
    g_array_unref(drill->callers);
    g_array_unref(drill->guards);
    g_array_unref(drill->were_met);
    g_array_unref(drill->timeline);
    node_free(drill->tree);
    node_free(drill->source);
    g_free(drill->name);
    g_free(drill);
}

static int by_number(gconstpointer a, gconstpointer b)
{
    return int64_compare(g_ascii_strtoll(*(char *const *)a, NULL, 10),
                         g_ascii_strtoll(*(char *const *)b, NULL, 10));
}

GStrv drill_builtin_names(void)
{
    GPtrArray *names = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    for (const BuiltinFile *file = builtin_files; file->path; file++) {
        if (!g_str_has_prefix(file->path, DRILLS_FOLDER))
            continue;
        const char *file_name = file->path + strlen(DRILLS_FOLDER);
        g_ptr_array_add(names, g_strndup(file_name, strlen(file_name) - strlen(EXTENSION)));
    }
    g_ptr_array_sort(names, by_number);
    return (GStrv)g_ptr_array_free(names, FALSE);
}

void drill_list(FILE *stream)
{
    g_autoptr(Table) table = table_new("ll");
    g_autoptr(Problems) problems = problems_new();
    g_auto(GStrv) names = drill_builtin_names();
    for (char **name = names; *name; name++) {
        g_autoptr(Node) tree = parse_builtin(find_builtin(DRILLS_FOLDER, *name), problems);
        drill_vary(tree, (Variation){.seed = DRILL_NO_SEED}, problems);
        table_cell(table, "%s", *name);
        table_cell(table, "%s", drill_text(tree, "title"));
    }
    table_print(table, stream);
}
