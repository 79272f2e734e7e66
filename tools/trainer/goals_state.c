/* The checks that the equipment works, and that the student has not changed what was right. */
#include "scenario/diff/diff.h"
#include "tools/trainer/goals.h"

/* The group's first trunk that does not work, or NULL. */
static const Port *first_bad_trunk(const TrunkGroup *group)
{
    for (unsigned i = 0; i < group->size; i++) {
        if (!evidence_trunk_works(group->members[i]))
            return group->members[i];
    }
    return NULL;
}

bool goal_in_service(const Check *check)
{
    const GroupId id = names_find_group(check->console, 0, check->words[0], GROUPS_ALL);
    if (!id)
        return false;
    const TrunkGroup *group = simulation_group(check->console->simulation, id);
    return !first_bad_trunk(group) && group->size >= g_ascii_strtoull(check->words[1], NULL, 10);
}

static bool tandem_is_sound(const Check *check, unsigned index)
{
    Tandem *tandem = console_tandem(check->console, index);
    for (PoolId pool = 0; pool < POOL_COUNT; pool++) {
        if (tandem_pool(tandem, pool)->failed)
            return goal_fail(check, "the %s are out of service", pool_names[pool]);
    }
    if (tandem_is_on(tandem, CONTROL_PDSP_FAILURE, 0))
        return goal_fail(check, "the PDSP is out of service");
    const EsnEntry *esns = tandem_office(tandem)->translators->esns;
    for (unsigned esn = 1; esn <= MOST_ESNS; esn++) {
        if (esns[esn].assigned && !esns[esn].primary)
            return goal_fail(check, "ESN %u has no primary number", esn);
    }
    return true;
}

/* A facility, link or tandem that is down shows in its trunks. */
bool goal_no_faults(const Check *check)
{
    const Console *console = check->console;
    for (GroupId id = 0; id < topology_id_limit(&console->live); id++) {
        const TrunkGroup *group = simulation_group(console->simulation, id);
        if (!group)
            continue;
        const Port *trunk = first_bad_trunk(group);
        if (trunk)
            return goal_fail(check, "trunk %s is not working", simulation_port_label(trunk).text);
        if (network_ani_is_spoilt(console->network, id))
            return goal_fail(check, "group %s does not send good ANI",
                             topology_group_label(&console->live, id).text);
    }
    for (unsigned tandem = 0; tandem < topology_count(&console->live); tandem++) {
        if (!tandem_is_sound(check, tandem))
            return false;
    }
    return true;
}

bool goal_no_needless_work(const Check *check)
{
    const bool per_trunk = check->words[0] != NULL;
    const char *name = check->evidence->needless_work;
    if (!name && per_trunk)
        name = check->evidence->needless_trunk;
    if (name)
        return goal_fail(check, "work was done on %s, which had no fault of its own", name);
    return true;
}

/* What the student was asked to change. */
typedef struct {
    NumberSet *numbers;
    GHashTable *psaps; /* the GroupId of each of their groups */
} Exceptions;

static void exceptions_clear(Exceptions *exceptions)
{
    number_set_unref(exceptions->numbers);
    g_hash_table_unref(exceptions->psaps);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Exceptions, exceptions_clear)

/* The words are none, or `except` and the rest. */
static Exceptions read_exceptions(const Check *check)
{
    const Exceptions exceptions = {number_set_new(), g_hash_table_new(NULL, NULL)};
    for (guint i = 1; i < g_strv_length(check->words); i++) {
        const char *word = check->words[i];
        TnPattern numbers;
        if (goal_read_numbers(&check->console->live, names_split(check->console, 0, word).local,
                              &numbers, NULL))
            number_set_add(exceptions.numbers, numbers.first, numbers.last);
        g_autoptr(GArray) groups = names_find_groups(check->console, 0, word, GROUPS_TO_PSAPS);
        for (guint each = 0; each < groups->len; each++)
            g_hash_table_add(exceptions.psaps,
                             GUINT_TO_POINTER(g_array_index(groups, GroupId, each)));
    }
    number_set_seal(exceptions.numbers);
    return exceptions;
}

static bool touches_only(const Difference *difference, const NumberSet *numbers)
{
    for (guint i = 0; i < difference->callers->len; i++) {
        const Callers *callers = difference->callers->pdata[i];
        if (callers->kind != CALLERS_NUMBERS)
            return false;
        for (guint each = 0; each < callers->patterns->len; each++) {
            const TnPattern *pattern = &g_array_index(callers->patterns, TnPattern, each);
            for (Tn number = pattern->first; number <= pattern->last; number++) {
                if (!number_set_contains(numbers, number))
                    return false;
            }
        }
    }
    return difference->callers->len > 0;
}

/* Gives the PSAP the alternate that it had at the start, so that a diff sees no change there. */
static void put_back_alternate(Office *office, const Office *start, Tgn tgn)
{
    const char *name = office->groups[tgn]->name;
    const DnEntry *now = translators_dn_named(office->translators, name);
    const DnEntry *then = translators_dn_named(start->translators, name);
    if (!now || !then)
        return;
    DnEntry entry = *now;
    entry.forward_to = then->forward_to;
    entry.alternate_on = then->alternate_on;
    translators_put_dn(office->translators, &entry);
}

static bool routing_is_unchanged(const Check *check)
{
    g_auto(Exceptions) exceptions = read_exceptions(check);
    const Topology *start = &check->evidence->start;
    g_autoptr(GPtrArray) offices = g_ptr_array_new_with_free_func((GDestroyNotify)office_free);
    for (unsigned i = 0; i < topology_count(start); i++)
        g_ptr_array_add(offices, office_copy(topology_office(&check->console->live, i)));
    Topology now = check->console->live;
    now.offices = offices;
    for (GroupId id = 0; id < topology_id_limit(start); id++) {
        const unsigned tandem = group_id_tandem(id);
        if (g_hash_table_contains(exceptions.psaps, GUINT_TO_POINTER(id)))
            put_back_alternate(offices->pdata[tandem], topology_office(start, tandem),
                               group_id_tgn(id));
    }
    g_autoptr(Diff) diff = diff_new(start, &now);
    for (guint i = 0; i < diff->differences->len; i++) {
        const Difference *difference = diff->differences->pdata[i];
        if (touches_only(difference, exceptions.numbers))
            continue;
        g_autofree char *text = diff_describe(difference);
        return goal_fail(check, "this has changed. %s", text);
    }
    return true;
}

static bool have_same_signalling(const GroupSpec *one, const GroupSpec *other)
{
    if (one->to_psap)
        return one->out.supervision == other->out.supervision;
    return one->in.signalling == other->in.signalling && one->in.digits == other->in.digits;
}

/* A diff is of routing alone. This and the next look at what else can harm callers. */
static bool group_is_unharmed(const Check *check, GroupId id)
{
    const GroupSpec *then = topology_group(&check->evidence->start, id);
    const GroupSpec *now = topology_group(&check->console->live, id);
    const bool was_closed = g_hash_table_contains(check->evidence->closed, GUINT_TO_POINTER(id));
    if (now && evidence_psap_is_closed(check->console, id) != was_closed)
        return goal_fail(check, "%s has been %s", now->name, was_closed ? "opened" : "closed");
    if (!then)
        return true;
    const Label label = topology_group_label(&check->console->live, id);
    if (!now || now->trunks < then->trunks)
        return goal_fail(check, "group %s has lost trunks", label.text);
    if (then->to_psap && now->out.ani != then->out.ani)
        return goal_fail(check, "%s is sent other ANI than before", then->name);
    if (!have_same_signalling(then, now))
        return goal_fail(check, "group %s has other signalling than before", label.text);
    return true;
}

static bool flashing_is_unchanged(const Check *check, unsigned tandem)
{
    const EsnEntry *then = topology_office(&check->evidence->start, tandem)->translators->esns;
    const EsnEntry *now = topology_office(&check->console->live, tandem)->translators->esns;
    for (unsigned esn = 1; esn <= MOST_ESNS; esn++) {
        if (then[esn].assigned && now[esn].assigned && then[esn].flash != now[esn].flash)
            return goal_fail(check, "the FCLD of ESN %u has changed", esn);
    }
    return true;
}

bool goal_unchanged(const Check *check)
{
    for (GroupId id = 0; id < topology_id_limit(&check->console->live); id++) {
        if (!group_is_unharmed(check, id))
            return false;
    }
    if (evidence_edit_count(check->console) == check->evidence->first_edit_count)
        return true;
    for (unsigned tandem = 0; tandem < topology_count(&check->console->live); tandem++) {
        if (!flashing_is_unchanged(check, tandem))
            return false;
    }
    return goal_judge_offices(check, routing_is_unchanged);
}

bool goal_never_changed(const Check *check)
{
    if (!goal_unchanged(check))
        return false;
    if (check->evidence->was_changed)
        return goal_fail(check, "something was changed for a time");
    return true;
}
