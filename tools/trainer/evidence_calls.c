/* Keeps what a drill's goals need to know of calls and transfers. */
#include "tools/trainer/evidence.h"

void evidence_note_selection(Console *console, uint64_t caller, const Office *office, Esn esn)
{
    Evidence *evidence = evidence_of(console);
    if (!evidence || !caller)
        return;
    const SeenCall call = {.esn = esn, .primary = office->translators->esns[esn].primary};
    g_hash_table_insert(evidence->routed, GSIZE_TO_POINTER(caller), g_memdup2(&call, sizeof call));
}

void evidence_note_answer(Console *console, Port *trunk)
{
    Evidence *evidence = evidence_of(console);
    if (!evidence)
        return;
    g_hash_table_add(evidence->taken, trunk);
    if (console->drill->callers->len == 0 || drill_caller_of(console, network_caller_on(trunk)))
        evidence->has_heard_caller = true;
}

void evidence_note_transfer(Console *console, uint64_t caller, const Port *seized)
{
    Evidence *evidence = evidence_of(console);
    if (!evidence)
        return;
    const AttemptRecord *attempt = network_attempt_of(console->network, caller);
    if (!attempt)
        return;
    SeenTransfer transfer = {.number = attempt->number};
    if (seized->group)
        transfer.psap = console_psap_of(console, simulation_group_of(seized));
    g_array_append_val(evidence->transfers, transfer);
}

void evidence_note_flash(Console *console, const Port *trunk)
{
    Evidence *evidence = evidence_of(console);
    const Parties parties = tandem_parties(trunk);
    if (!evidence || !parties.added || parties.called != trunk)
        return;
    const SeenCancel cancel = {.caller = network_caller_on(trunk), .time = console_now(console)};
    g_array_append_val(evidence->cancels, cancel);
}

static SeenCall describe_visit(const Console *console, const Port *trunk, const VisitRecord *visit)
{
    const Evidence *evidence = evidence_of(console);
    const SeenCall *routed = g_hash_table_lookup(evidence->routed, GSIZE_TO_POINTER(visit->caller));
    SeenCall call = routed ? *routed : (SeenCall){0};
    call.visit = *visit;
    call.visit.ended = console_now(console);
    call.by_person = g_hash_table_contains(evidence->taken, trunk);
    const AttemptRecord *attempt = network_attempt_of(console->network, visit->caller);
    if (attempt) {
        call.number = attempt->number;
        call.from = attempt->from;
        call.scripted = attempt->script != NOT_SCRIPTED;
        call.background = attempt->traffic != NOT_TRAFFIC;
    }
    return call;
}

void evidence_note_visit(Console *console, const VisitRecord *visit)
{
    Evidence *evidence = evidence_of(console);
    if (!evidence)
        return;
    const Port *trunk = tandem_trunk(console_tandem(console, group_id_tandem(visit->group)),
                                     group_id_tgn(visit->group), visit->member);
    const SeenCall call = describe_visit(console, trunk, visit);
    g_array_append_val(evidence->calls, call);
    g_hash_table_remove(evidence->taken, trunk);
}

void evidence_note_end_of_call(Console *console, uint64_t caller)
{
    Evidence *evidence = evidence_of(console);
    if (evidence)
        g_hash_table_remove(evidence->routed, GSIZE_TO_POINTER(caller));
}

GArray *evidence_calls_until_now(const Console *console)
{
    GArray *calls = g_array_copy(evidence_of(console)->calls);
    for (GroupId id = 0; id < topology_id_limit(&console->live); id++) {
        const TrunkGroup *group = simulation_group(console->simulation, id);
        if (!group || !group->spec->to_psap)
            continue;
        for (unsigned i = 0; i < group->size; i++) {
            const VisitRecord *visit = desk_visit(group->members[i]);
            if (!visit)
                continue;
            const SeenCall call = describe_visit(console, group->members[i], visit);
            g_array_append_val(calls, call);
        }
    }
    return calls;
}
