/* Keeps what a drill's goals need to know of the start, and of printouts and messages. */
#include "tools/trainer/evidence.h"

#include <string.h>

#include "tandem/terminal/help.h"
#include "tools/trainer/goals.h"

enum { CODE_LETTERS = 2, CODE_LENGTH = 4 }; /* as in EN01 */

const char *const note_field_names[] = {"address", "callback", "ali", NULL};

bool evidence_psap_is_closed(const Console *console, GroupId group)
{
    const Tandem *tandem = console_tandem(console, group_id_tandem(group));
    const Tgn tgn = group_id_tgn(group);
    return office_psap(tandem_office(tandem), tgn) &&
           (tandem_is_on(tandem, CONTROL_NIGHT, tgn) ||
            tandem_is_on(tandem, CONTROL_POWER_FAILURE, tgn));
}

uint64_t evidence_edit_count(const Console *console)
{
    uint64_t count = 0;
    for (unsigned i = 0; i < topology_count(&console->live); i++)
        count += terminal_edit_count(console_tandem(console, i));
    return count;
}

static void verdict_free(gpointer verdict)
{
    g_free(((Verdict *)verdict)->reason);
    g_free(verdict);
}

Evidence *evidence_new(const Console *console)
{
    Evidence *evidence = g_new(Evidence, 1);
    *evidence =
        (Evidence){.start = console->live,
                   .closed = g_hash_table_new(NULL, NULL),
                   .first_edit_count = evidence_edit_count(console),
                   .verdicts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, verdict_free),
                   .seen = g_hash_table_new(g_str_hash, g_str_equal),
                   .calls = g_array_new(FALSE, FALSE, sizeof(SeenCall)),
                   .transfers = g_array_new(FALSE, FALSE, sizeof(SeenTransfer)),
                   .cancels = g_array_new(FALSE, FALSE, sizeof(SeenCancel)),
                   .routed = g_hash_table_new_full(NULL, NULL, NULL, g_free),
                   .taken = g_hash_table_new(NULL, NULL),
                   .faulty = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                   .made_busy = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL)};
    evidence->start.offices = g_ptr_array_new_with_free_func((GDestroyNotify)office_free);
    for (unsigned i = 0; i < topology_count(&console->live); i++)
        g_ptr_array_add(evidence->start.offices, office_copy(topology_office(&console->live, i)));
    for (GroupId id = 0; id < topology_id_limit(&console->live); id++) {
        if (evidence_psap_is_closed(console, id))
            g_hash_table_add(evidence->closed, GUINT_TO_POINTER(id));
    }
    return evidence;
}

void evidence_free(Evidence *evidence)
{
    g_ptr_array_unref(evidence->start.offices);
    g_hash_table_unref(evidence->closed);
    g_hash_table_unref(evidence->verdicts);
    g_hash_table_unref(evidence->seen);
    g_array_unref(evidence->calls);
    g_array_unref(evidence->transfers);
    g_array_unref(evidence->cancels);
    g_hash_table_unref(evidence->routed);
    g_hash_table_unref(evidence->taken);
    g_hash_table_unref(evidence->faulty);
    g_hash_table_unref(evidence->made_busy);
    g_free(evidence->needless_work);
    g_free(evidence->needless_trunk);
    for (int field = 0; field < NOTE_FIELDS; field++)
        g_free(evidence->notes[field]);
    g_free(evidence);
}

Evidence *evidence_of(const Console *console)
{
    return console->drill ? console->drill->evidence : NULL;
}

/* A printout's first line begins with its code. No line begins with anything that was typed. */
static bool begins_with_code(const char *line)
{
    return strspn(line, G_CSET_A_2_Z) == CODE_LETTERS &&
           strspn(line + CODE_LETTERS, G_CSET_DIGITS) == CODE_LENGTH - CODE_LETTERS;
}

/* A student can name a group anything, and have the switch print that name back. */
static bool is_in_invented_name(const Console *console, const Office *office, const char *line,
                                const char *text)
{
    const Office *start = topology_office(&console->drill->evidence->start, office->tandem_index);
    for (unsigned tgn = 1; tgn <= HIGHEST_TGN; tgn++) {
        const char *name = office->groups[tgn] ? office->groups[tgn]->name : "";
        if (!strstr(name, text) || !strstr(line, name))
            continue;
        const bool is_old = start->groups[tgn] && strcmp(start->groups[tgn]->name, name) == 0;
        if (!is_old && !drill_lines_have(console->drill->tree, "solution", name))
            return true;
    }
    return false;
}

/* `words` are those of a check, which may be of any kind. */
static bool printout_meets(const Console *console, const Office *office, const char *line,
                           char **words)
{
    if (strcmp(words[0], "printed") == 0) {
        g_autofree char *text = g_strjoinv(" ", words + 1);
        g_autofree char *tidy = words_tidy(line);
        return strstr(tidy, text) && !is_in_invented_name(console, office, line, text);
    }
    if (strcmp(words[0], "printout") != 0 ||
        strcmp(words[1], console->drill->evidence->printout.text) != 0)
        return false;
    for (char **word = words + 2; *word; word++) {
        if (!strstr(line, *word) || is_in_invented_name(console, office, line, *word))
            return false;
    }
    return true;
}

void evidence_note_printout(Console *console, const Office *office, const char *line)
{
    static const char *const replies[] = {"OK", "PF", "NO", "NG", "NP", "?I", "?D", NULL};
    Evidence *evidence = evidence_of(console);
    if (!evidence)
        return;
    if (begins_with_code(line))
        evidence->printout = label_printf("%.*s", CODE_LENGTH, line);
    else if (g_strv_contains(replies, line))
        evidence->printout = (Label){""};
    g_autoptr(GPtrArray) checks = goal_list_checks(console->drill->tree);
    for (guint i = 0; i < checks->len; i++) {
        char *check = ((Node *)checks->pdata[i])->text;
        g_auto(GStrv) words = words_split(check);
        if (printout_meets(console, office, line, words))
            g_hash_table_add(evidence->seen, check);
    }
}

static bool message_meets(const char *message, char **words)
{
    if (strcmp(words[0], "asked") != 0)
        return false;
    const size_t length = strlen(words[1]);
    return g_ascii_strncasecmp(message, words[1], length) == 0 && !g_ascii_isalpha(message[length]);
}

void evidence_note_message(Console *console, const char *message)
{
    Evidence *evidence = evidence_of(console);
    if (!evidence)
        return;
    g_autoptr(GPtrArray) checks = goal_list_checks(console->drill->tree);
    for (guint i = 0; i < checks->len; i++) {
        char *check = ((Node *)checks->pdata[i])->text;
        g_auto(GStrv) words = words_split(check);
        if (message_meets(message, words))
            g_hash_table_add(evidence->seen, check);
    }
    evidence_note_change(console);
}

static bool has_check(const Drill *drill, const char *text)
{
    g_autoptr(GPtrArray) checks = goal_list_checks(drill->tree);
    for (guint i = 0; i < checks->len; i++) {
        g_autofree char *check = words_tidy(((Node *)checks->pdata[i])->text);
        if (strcmp(check, text) == 0)
            return true;
    }
    return false;
}

void evidence_note_change(Console *console)
{
    Evidence *evidence = evidence_of(console);
    if (!evidence || !has_check(console->drill, "never-changed"))
        return;
    g_autoptr(GString) reason = g_string_new(NULL);
    if (!goal_is_met(console, "unchanged", GRADING_SO_FAR, reason))
        evidence->was_changed = true;
}
