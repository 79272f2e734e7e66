/* The checks of the calls that have been made, and of what a call-taker has noted. */
#include <string.h>

#include "base/duration.h"
#include "scenario/origin.h"
#include "scenario/routing.h"
#include "tools/trainer/goals.h"
#include "tools/trainer/origins.h"

enum { RIGHT_QUOTATION_MARK = 0x2019 }; /* which a tablet types for an apostrophe */

/* The PSAP's first group, or 0. */
static GroupId find_psap(const Check *check, const char *name)
{
    const GroupId group = goal_find_group(check, name, GROUPS_TO_PSAPS);
    return group ? console_psap_of(check->console, group) : 0;
}

/* The check's first word is NUMBER. */
static Tn number_of(const Check *check)
{
    TnPattern number;
    goal_read_numbers(&check->console->live, check->words[0], &number, NULL);
    return number.first;
}

/* An array of SeenCall, which the caller must unref. */
static GArray *list_calls(const Check *check)
{
    if (check->grading == GRADING_FINAL)
        return evidence_calls_until_now(check->console);
    return g_array_ref(check->evidence->calls);
}

static bool origin_has_group(const Topology *topology, Origin origin, GroupId group)
{
    g_autoptr(GArray) groups = origins_groups(topology, origin);
    for (guint i = 0; i < groups->len; i++) {
        if (g_array_index(groups, GroupId, i) == group)
            return true;
    }
    return false;
}

/* Whether the subscriber's own call could have come in that way. It goes by the offices as the
 * set-up left them, so that a student cannot build a way round the broken end office. */
static bool came_by_real_path(const Check *check, const SeenCall *call)
{
    const Console *console = check->console;
    const Topology *start = &check->evidence->start;
    if (drill_caller_with(console->drill, call->number))
        return call->scripted;
    const Label from = label_printf("from %s", topology_group_label(start, call->from).text);
    if (drill_lines_have(console->drill->tree, "solution", from.text))
        return true;
    Origin origin = {0};
    if (origins_in_traffic(console->scenario, start, call->number, &origin))
        return origin_has_group(start, origin, call->from);
    /* With nothing to serve the NPA, building its group is the student's job. */
    if (!origin_usual(start, call->number, &origin) || origin_has_group(start, origin, call->from))
        return true;
    const Office *office = topology_office(start, group_id_tandem(call->from));
    const Tgn tgn = group_id_tgn(call->from);
    return office_incoming(office, tgn) && origin_npa(office, tgn) == tn_npa(call->number);
}

/* Otherwise a student could turn the traffic on, and wait for it to make the call. A drill with no
 * solution does not show what it expects. */
static bool expects_traffic(const Node *drill)
{
    return node_count(node_get(drill, "solution")) == 0 ||
           drill_lines_have(drill, "setup", "traffic") ||
           drill_lines_have(drill, "solution", "traffic");
}

/* Whether the PSAP has answered such a call from the number. The words begin NUMBER PSAP. */
static bool any_call(const Check *check, bool (*counts)(const Check *check, const SeenCall *call))
{
    const Tn number = number_of(check);
    const GroupId psap = find_psap(check, check->words[1]);
    g_autoptr(GArray) calls = list_calls(check);
    for (guint i = 0; i < calls->len; i++) {
        const SeenCall *call = &g_array_index(calls, SeenCall, i);
        if (call->number != number || call->visit.psap != psap || call->visit.answered == NEVER)
            continue;
        if (call->background && !expects_traffic(check->console->drill->tree))
            continue;
        if (came_by_real_path(check, call) && counts(check, call))
            return true;
    }
    return false;
}

/* Only seven digits are compared, as a display may have no area code. */
static bool is_first_and_showed_number(const Check *check, const SeenCall *call)
{
    (void)check;
    return !call->visit.transfer && tn_local(call->visit.display.number) == tn_local(call->number);
}

bool goal_answered(const Check *check)
{
    return any_call(check, is_first_and_showed_number);
}

/* A call proves nothing if the translators that it went through have been changed since. */
static bool is_proof(const Check *check, const SeenCall *call)
{
    const Topology *live = &check->console->live;
    const Office *office = topology_office(live, group_id_tandem(call->from));
    const Tgn tgn = group_id_tgn(call->from);
    if (!is_first_and_showed_number(check, call) || (tgn && !office_incoming(office, tgn)))
        return false;
    const char *wanted = check->words[2];
    if (wanted && (!tgn || goal_find_group(check, wanted, GROUPS_INCOMING) != call->from))
        return false;
    const GroupSpec *psap = topology_group(live, call->visit.group);
    if (!psap || psap->out.ani == ANI_NO_DISPLAY)
        return false;
    const Routing now = routing_look_up(office, tgn, call->number);
    return now.selection.esn == call->esn &&
           office->translators->esns[call->esn].primary == call->primary;
}

bool goal_proved(const Check *check)
{
    return any_call(check, is_proof);
}

static bool was_taken_by_person(const Check *check, const SeenCall *call)
{
    (void)check;
    return call->by_person;
}

bool goal_took(const Check *check)
{
    return any_call(check, was_taken_by_person);
}

static bool is_transfer(const Check *check, const SeenCall *call)
{
    (void)check;
    return call->visit.transfer;
}

/* A transfer counts here even if it was cancelled before anyone answered. `allowed` may be 0. */
static bool has_tried_other_transfer(const Check *check, GroupId allowed)
{
    const Tn number = number_of(check);
    const GArray *transfers = check->evidence->transfers;
    for (guint i = 0; i < transfers->len; i++) {
        const SeenTransfer *transfer = &g_array_index(transfers, SeenTransfer, i);
        if (transfer->number == number && (!allowed || transfer->psap != allowed))
            return true;
    }
    return false;
}

bool goal_transferred(const Check *check)
{
    const bool only = check->words[2] != NULL;
    if (only && has_tried_other_transfer(check, find_psap(check, check->words[1])))
        return false;
    return any_call(check, is_transfer);
}

bool goal_not_transferred(const Check *check)
{
    if (has_tried_other_transfer(check, 0))
        return goal_fail(check, "a transfer of the call was tried");
    return true;
}

/* A caller who hangs up sooner than the limit does not count either way. */
bool goal_answered_within(const Check *check)
{
    const GroupId psap = find_psap(check, check->words[1]);
    Msec limit = 0;
    duration_parse(check->words[0], &limit, NULL);
    g_autoptr(GArray) calls = list_calls(check);
    bool any = false;
    for (guint i = 0; i < calls->len; i++) {
        const VisitRecord *visit = &g_array_index(calls, SeenCall, i).visit;
        if (visit->psap != psap)
            continue;
        const Msec rang_for = MIN(visit->answered, visit->ended) - visit->rang;
        if (rang_for > limit)
            return goal_fail(check, "a call rang for %s", duration_label(rang_for).text);
        if (visit->answered != NEVER)
            any = true;
    }
    return any;
}

/* The form in which notes are compared: the words in lower case, with one space between them. The
 * breaks matter in an address, since 1 8 Church Road is not number 18. They do not in a telephone
 * number, which people group as they please. */
static char *essence_of(const char *text, NoteField field)
{
    g_autofree char *folded = g_utf8_casefold(text, -1);
    g_autofree char *normal = g_utf8_normalize(folded, -1, G_NORMALIZE_ALL_COMPOSE);
    g_autoptr(GString) words = g_string_new(NULL);
    for (const char *at = normal; *at; at = g_utf8_next_char(at)) {
        const gunichar letter = g_utf8_get_char(at);
        const bool is_apostrophe = letter == '\'' || letter == RIGHT_QUOTATION_MARK;
        if (g_unichar_isalnum(letter) || g_unichar_ismark(letter))
            g_string_append_unichar(words, letter);
        else if (field != NOTE_CALLBACK && !is_apostrophe)
            g_string_append_c(words, ' ');
    }
    return words_tidy(words->str);
}

bool goal_noted(const Check *check)
{
    const NoteField field = (NoteField)words_find(note_field_names, check->words[0]);
    const char *note = check->evidence->notes[field];
    /* A goal that was ticked at once would let a student try each answer in turn. */
    if (!note || check->grading != GRADING_FINAL)
        return false;
    g_autofree char *text = g_strjoinv(" ", check->words + 1);
    g_autofree char *wanted = essence_of(text, field);
    g_autofree char *noted = essence_of(note, field);
    return strcmp(wanted, noted) == 0;
}
