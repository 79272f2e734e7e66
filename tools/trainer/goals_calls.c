/* The checks of the calls that have been made. */
#include "base/duration.h"
#include "scenario/origin.h"
#include "scenario/routing.h"
#include "tools/trainer/goals.h"
#include "tools/trainer/origins.h"

/* The PSAP's first group, or 0. */
static GroupId find_psap(const Check *check, const char *name)
{
    const GroupId group = names_find_group(check->console, 0, name, GROUPS_TO_PSAPS);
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
    if (wanted &&
        (!tgn || names_find_group(check->console, 0, wanted, GROUPS_INCOMING) != call->from))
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

static bool was_cancelled(const Check *check, const VisitRecord *transfer)
{
    const GArray *cancels = check->evidence->cancels;
    for (guint i = 0; i < cancels->len; i++) {
        const SeenCancel *cancel = &g_array_index(cancels, SeenCancel, i);
        if (cancel->caller == transfer->caller && cancel->time >= transfer->rang &&
            cancel->time <= transfer->ended)
            return true;
    }
    return false;
}

/* The caller was never left alone with the ringing, and was not taken from the agency again. */
static bool is_hand_over(const Check *check, const SeenCall *call)
{
    const VisitRecord *transfer = &call->visit;
    if (!transfer->transfer || was_cancelled(check, transfer))
        return false;
    g_autoptr(GArray) calls = list_calls(check);
    for (guint i = 0; i < calls->len; i++) {
        const VisitRecord *other = &g_array_index(calls, SeenCall, i).visit;
        if (other->caller == transfer->caller && other->answered < transfer->rang &&
            other->ended >= transfer->answered)
            return true;
    }
    return false;
}

bool goal_handed_over(const Check *check)
{
    return any_call(check, is_hand_over);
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
