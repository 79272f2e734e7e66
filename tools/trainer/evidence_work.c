/* Tells work that was needed from work on healthy equipment, which is the mark of a student who
 * mends everything without finding the fault. Whatever has once been faulty may be worked on any
 * number of times, so the order of right work does not matter. */
#include "tools/trainer/evidence.h"

/* Ignores whether it has been made busy, which is someone's choice and not a fault. */
static bool is_faulty(const Port *trunk)
{
    if (network_trunk_is_spoilt(trunk))
        return true;
    const PortStatus status = port_status(trunk);
    return status != STATUS_IDLE && status != STATUS_BUSY && !trunk->made_busy;
}

bool evidence_trunk_works(const Port *trunk)
{
    return !is_faulty(trunk) && !trunk->made_busy;
}

static char *name_trunk(const Port *trunk)
{
    return g_strconcat("trunk ", simulation_port_label(trunk).text, NULL);
}

static char *name_group(const Console *console, GroupId id)
{
    return g_strconcat("group ", topology_group_label(&console->live, id).text, NULL);
}

void evidence_note_faults(Console *console)
{
    Evidence *evidence = evidence_of(console);
    if (!evidence)
        return;
    for (GroupId id = 0; id < topology_id_limit(&console->live); id++) {
        const TrunkGroup *group = simulation_group(console->simulation, id);
        if (!group)
            continue;
        /* Bad ANI shows on each of the group's trunks, and its printouts name them. */
        const bool has_bad_ani = network_ani_is_spoilt(console->network, id);
        for (unsigned i = 0; i < group->size; i++) {
            const Port *trunk = group->members[i];
            if (trunk->made_busy)
                g_hash_table_add(evidence->made_busy, name_trunk(trunk));
            if (!is_faulty(trunk) && !has_bad_ani)
                continue;
            g_hash_table_add(evidence->faulty, name_trunk(trunk));
            g_hash_table_add(evidence->faulty, name_group(console, id));
        }
    }
}

/* Only the first such piece of work is kept in `*record`. */
static void blame(const Seat *seat, char **record, const char *name)
{
    if (!*record && drill_is_student(seat))
        *record = g_strdup(name);
}

void evidence_note_repair(const Seat *seat, const char *name, bool is_faulty_now)
{
    Evidence *evidence = evidence_of(seat->console);
    if (!evidence)
        return;
    if (is_faulty_now)
        g_hash_table_add(evidence->faulty, g_strdup(name));
    if (!g_hash_table_contains(evidence->faulty, name))
        blame(seat, &evidence->needless_work, name);
}

void evidence_note_trunk_repair(const Seat *seat, const Port *trunk)
{
    g_autofree char *name = name_trunk(trunk);
    evidence_note_repair(seat, name, is_faulty(trunk));
}

void evidence_note_group_repair(const Seat *seat, const GArray *groups)
{
    const Console *console = seat->console;
    Evidence *evidence = evidence_of(console);
    if (!evidence)
        return;
    bool is_needed = false;
    for (guint each = 0; each < groups->len; each++) {
        const GroupId id = g_array_index(groups, GroupId, each);
        g_autofree char *group_name = name_group(console, id);
        if (g_hash_table_contains(evidence->faulty, group_name))
            is_needed = true;
        const TrunkGroup *group = simulation_group(console->simulation, id);
        for (unsigned i = 0; i < group->size; i++) {
            g_autofree char *trunk_name = name_trunk(group->members[i]);
            if (!g_hash_table_contains(evidence->faulty, trunk_name))
                blame(seat, &evidence->needless_trunk, trunk_name);
        }
    }
    if (is_needed)
        return;
    g_autofree char *first = name_group(console, g_array_index(groups, GroupId, 0));
    blame(seat, &evidence->needless_work, first);
}

/* A link is the same equipment as the groups at its ends, so its name costs no more than theirs. */
void evidence_note_link_repair(const Seat *seat, const Link *link)
{
    g_autoptr(GArray) groups = g_array_new(FALSE, FALSE, sizeof(GroupId));
    g_array_append_vals(groups, link->ends, G_N_ELEMENTS(link->ends));
    evidence_note_group_repair(seat, groups);
}

/* The trunk that an accepted message restores, or NULL. The trunk is all that TRK:RST takes. */
static const Port *trunk_restored_by(Tandem *tandem, const char *message)
{
    g_autoptr(GRegex) form =
        g_regex_new("^\\s*TRK:RST.*?(\\d+\\.\\d+)\\W*$", G_REGEX_CASELESS, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(form, message, 0, &match))
        return NULL;
    g_autofree char *name = g_match_info_fetch(match, 1);
    return tandem_port_named(tandem, name, NULL);
}

void evidence_note_restore(const Seat *seat, Tandem *tandem, const char *message)
{
    const Evidence *evidence = evidence_of(seat->console);
    if (!evidence)
        return;
    const Port *trunk = trunk_restored_by(tandem, message);
    if (!trunk)
        return;
    /* Making a trunk busy, to send a test call to another, is honest probing. */
    g_autofree char *name = name_trunk(trunk);
    if (!g_hash_table_contains(evidence->made_busy, name))
        evidence_note_trunk_repair(seat, trunk);
}
