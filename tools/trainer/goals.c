/* The kinds of check that a goal can make, and the reading of their arguments. */
#include "tools/trainer/goals.h"

#include <string.h>

#include "base/duration.h"
#include "base/error.h"
#include "tandem/terminal/help.h"

static bool was_seen(const Check *check)
{
    return g_hash_table_contains(check->evidence->seen, check->text);
}

typedef struct {
    const char *name;
    /* The words that may follow. One in brackets may be left out, and one with dots may be
     * repeated. A word in lower case stands for itself, or for one of those between its bars. */
    const char *form;
    bool (*is_met)(const Check *check);
} GoalKind;

static const GoalKind goal_kinds[] = {
    {"routes", "NUMBERS PSAP", goal_routes},
    {"transfers", "NUMBERS CODE PSAP", goal_transfers},
    {"esn", "NUMBERS ESN", goal_esn},
    {"alternate", "PSAP PSAP [busy|night]", goal_alternate},
    {"psap", "PSAP NUMBER TGN", goal_psap},
    {"answered", "NUMBER PSAP", goal_answered},
    {"proved", "NUMBER PSAP [TGN]", goal_proved},
    {"took", "NUMBER PSAP", goal_took},
    {"transferred", "NUMBER PSAP [only]", goal_transferred},
    {"handed-over", "NUMBER PSAP", goal_handed_over},
    {"not-transferred", "NUMBER", goal_not_transferred},
    {"answered-within", "DURATION PSAP", goal_answered_within},
    {"noted", "address|callback|ali TEXT...", goal_noted},
    {"in-service", "TGN COUNT", goal_in_service},
    {"no-faults", "", goal_no_faults},
    {"no-needless-work", "[per-trunk]", goal_no_needless_work},
    {"unchanged", "[except] [NUMBERS|PSAP...]", goal_unchanged},
    {"never-changed", "", goal_never_changed},
    {"printout", "KIND [TEXT...]", was_seen},
    {"printed", "TEXT...", was_seen},
    {"asked", "MESSAGE", was_seen},
};

GPtrArray *goal_list_checks(const Node *drill)
{
    static const char *const keys[] = {"check", "or"};
    const Node *goals = node_get(drill, "goals");
    GPtrArray *all = g_ptr_array_new();
    for (guint goal = 0; goal < node_count(goals); goal++) {
        for (size_t key = 0; key < G_N_ELEMENTS(keys); key++) {
            Node *checks = node_get(node_at(goals, goal), keys[key]);
            if (checks && checks->kind == NODE_SCALAR)
                g_ptr_array_add(all, checks);
            for (guint i = 0; i < node_count(checks); i++)
                g_ptr_array_add(all, node_at(checks, i));
        }
    }
    return all;
}

static const GoalKind *kind_named(const char *name)
{
    for (size_t i = 0; name && i < G_N_ELEMENTS(goal_kinds); i++) {
        if (strcmp(goal_kinds[i].name, name) == 0)
            return &goal_kinds[i];
    }
    return NULL;
}

static const char *without_tandem(const Topology *topology, const char *text)
{
    unsigned tandem = 0;
    const char *local = topology_split_name(topology, text, &tandem);
    return local ? local : text;
}

bool goal_fail(const Check *check, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_string_vprintf(check->reason, format, arguments);
    va_end(arguments);
    return false;
}

bool goal_judge_offices(const Check *check, bool (*is_met)(const Check *check))
{
    const uint64_t edit_count = evidence_edit_count(check->console);
    Verdict *verdict = g_hash_table_lookup(check->evidence->verdicts, check->text);
    if (!verdict || verdict->edit_count != edit_count) {
        Check fresh = *check;
        fresh.reason = g_string_new(NULL);
        verdict = g_new(Verdict, 1);
        verdict->edit_count = edit_count;
        verdict->is_met = is_met(&fresh);
        verdict->reason = g_string_free(fresh.reason, FALSE);
        g_hash_table_insert(check->evidence->verdicts, g_strdup(check->text), verdict);
    }
    if (*verdict->reason)
        g_string_assign(check->reason, verdict->reason);
    return verdict->is_met;
}

bool goal_read_numbers(const Topology *topology, const char *text, TnPattern *numbers,
                       GError **error)
{
    return tn_pattern_parse(text, topology_office(topology, 0)->translators->home_npa, numbers,
                            error);
}

/* The student may be about to build the PSAP. Then the solution builds it too, or, in a drill with
 * no solution, the briefing names it. */
static bool check_psap(const char *text, const Node *drill, const Topology *topology,
                       GError **error)
{
    unsigned named = 0;
    const bool has_tandem = topology_split_name(topology, text, &named) != NULL;
    const char *name = without_tandem(topology, text);
    g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    for (unsigned tandem = 0; tandem < topology_count(topology); tandem++) {
        const GArray *dns = topology_office(topology, tandem)->translators->dns;
        for (guint i = 0; (!has_tandem || tandem == named) && i < dns->len; i++)
            g_ptr_array_add(names, g_array_index(dns, DnEntry, i).name);
    }
    g_autofree char *built = g_strconcat("NAME ", name, NULL);
    if (words_find((Words)names->pdata, name) >= 0 || drill_lines_have(drill, "setup", built) ||
        drill_lines_have(drill, "solution", built))
        return true;
    /* A line that a message builds is named by its number. */
    if (tn_parse(name, 0, &(Tn){0}, NULL))
        return true;
    if (node_count(node_get(drill, "solution")) == 0 && drill_lines_have(drill, "briefing", name))
        return true;
    g_autofree char *hint = words_suggest((Words)names->pdata, name);
    return fail_input(error,
                      "found '%s', which the scenario lacks and the solution does not build; %s",
                      text, hint);
}

static bool check_message(const char *name, GError **error)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    for (size_t i = 0; terminal_message(i); i++)
        g_ptr_array_add(names, (gpointer)(guintptr)terminal_message(i)->name);
    if (words_find((Words)names->pdata, name) >= 0)
        return true;
    g_autofree char *hint = words_suggest((Words)names->pdata, name);
    return fail_input(error, "found '%s' for a message; %s", name, hint);
}

static bool check_choice(const char *form, const char *word, GError **error)
{
    g_auto(GStrv) choices = g_strsplit(form, "|", -1);
    if (g_strv_contains((Words)choices, word))
        return true;
    g_autofree char *allowed = words_join((Words)choices);
    return fail_input(error, "found '%s'; expected %s", word, allowed);
}

/* `what` is a word of a kind's form, without its brackets and dots. */
static bool check_argument(const char *what, const char *word, const Node *drill,
                           const Topology *topology, GError **error)
{
    const char *local = without_tandem(topology, word);
    const Npa home = topology_office(topology, 0)->translators->home_npa;
    uint64_t whole = 0;
    TnPattern numbers;
    if (strcmp(what, "NUMBERS|PSAP") == 0)
        what = g_ascii_isdigit(*local) ? "NUMBERS" : "PSAP";
    if (g_ascii_islower(*what))
        return check_choice(what, word, error);
    if (strcmp(what, "NUMBERS") == 0)
        return goal_read_numbers(topology, local, &numbers, error);
    if (strcmp(what, "NUMBER") == 0)
        return tn_parse(word, home, &numbers.first, error);
    if (strcmp(what, "PSAP") == 0)
        return check_psap(word, drill, topology, error);
    if (strcmp(what, "TGN") == 0)
        return whole_parse(local, 1, HIGHEST_TGN, &whole, error);
    if (strcmp(what, "ESN") == 0 || strcmp(what, "COUNT") == 0)
        return whole_parse(word, 0, UINT_MAX, &whole, error);
    if (strcmp(what, "DURATION") == 0)
        return duration_parse(word, &(Msec){0}, error);
    if (strcmp(what, "CODE") == 0)
        return check_choice("*11|*12|*13|*14|*15|*16", word, error);
    if (strcmp(what, "KIND") == 0)
        return check_choice(
            "EN01|EN02|EN03|RC18|TC01|TC02|TN01|TN02|TN03|TN04|TR01|TR02|TR03|TR04|TR05|TW02", word,
            error);
    if (strcmp(what, "MESSAGE") == 0)
        return check_message(word, error);
    return true;
}

static bool fits_form(char **form, guint count)
{
    guint least = 0;
    for (char **word = form; *word; word++) {
        if (**word != '[')
            least++;
        if (strstr(*word, "..."))
            return count >= least;
    }
    return count >= least && count <= g_strv_length(form);
}

static bool refuse_form(const char *check, GError **error)
{
    g_autoptr(GString) forms = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(goal_kinds); i++) {
        g_autofree char *form = g_strjoin(" ", goal_kinds[i].name, goal_kinds[i].form, NULL);
        g_string_append_printf(forms, "%s%s", i > 0 ? "; " : "", g_strchomp(form));
    }
    return fail_input(error, "found '%s'; allowed: %s", check, forms->str);
}

bool goal_is_valid(const char *check, const Node *drill, const Scenario *scenario, GError **error)
{
    g_auto(GStrv) words = words_split(check);
    const GoalKind *kind = kind_named(words[0]);
    if (!kind)
        return refuse_form(check, error);
    g_auto(GStrv) form = words_split(kind->form);
    if (!fits_form(form, g_strv_length(words + 1)))
        return fail_input(error, "found '%s'; the form is: %s %s", check, kind->name, kind->form);
    for (guint i = 0; scenario && words[i + 1]; i++) {
        g_autofree char *what = g_strdup(form[MIN(i, g_strv_length(form) - 1)]);
        g_strstrip(g_strdelimit(what, "[].", ' '));
        if (!check_argument(what, words[i + 1], drill, scenario->topology, error))
            return false;
    }
    return true;
}

bool goal_is_met(const Console *console, const char *check, Grading grading, GString *reason)
{
    g_auto(GStrv) words = words_split(check);
    return kind_named(words[0])->is_met(&(Check){.console = console,
                                                 .evidence = console->drill->evidence,
                                                 .text = check,
                                                 .words = words + 1,
                                                 .grading = grading,
                                                 .reason = reason});
}
