/* The checks of where the translators send calls now. One that names something that the office does
 * not have is simply not met, because the student may be about to build it. */
#include <string.h>

#include "scenario/routing.h"
#include "tools/trainer/goals.h"
#include "tools/trainer/origins.h"

/* Whether the office's number leads to the PSAP or line of that name. A name such as north/city
 * means that tandem's alone. */
static bool leads_to(const Console *console, const Office *office, Tn dn, const char *text)
{
    const Destination reached = topology_resolve(&console->live, office, dn);
    const Qualified name = names_split(console, reached.tandem, text);
    const DnEntry *entry = translators_dn_typed(
        topology_office(&console->live, reached.tandem)->translators, name.local);
    return name.tandem == reached.tandem && entry && entry->dn == reached.dn;
}

/* The next number that the translators could treat otherwise. Only an index list tells the numbers
 * of a number group apart. */
static Tn next_unlike(const DnEsn *table, Tn number)
{
    if (dn_esn_look_up(table, number).list)
        return number + 1;
    return number - number % NUMBERS_IN_GROUP + NUMBERS_IN_GROUP;
}

/* Each of the tandem's own lines may be screened, or billed to another number. */
static Tn next_to_try(const Office *office, Tgn from, Tn number)
{
    return from ? next_unlike(office->translators->dn_esn, number) : number + 1;
}

enum { PRIMARY = -1 };

/* `slot` is that of a transfer code, or PRIMARY. */
static bool group_sends(const Console *console, GroupId group, TnPattern numbers, int slot,
                        const char *psap)
{
    const Office *office = topology_office(&console->live, group_id_tandem(group));
    const Tgn from = group_id_tgn(group);
    Tn known_good = 0;
    for (Tn number = numbers.first; number <= numbers.last;
         number = next_to_try(office, from, number)) {
        const Routing routing = routing_look_up(office, from, number);
        Tn dn = routing.destination;
        if (slot != PRIMARY)
            dn = office->translators->esns[routing.selection.esn].transfer[slot];
        if (!dn || routing.selection.cause != DEFAULT_NONE)
            return false;
        if (dn != known_good && !leads_to(console, office, dn, psap))
            return false;
        known_good = dn;
    }
    return true;
}

/* Each number is tried on every group that it can come in on, or on those of the named tandem. */
static bool sends(const Check *check, int slot, const char *psap)
{
    const Console *console = check->console;
    const Qualified name = names_split(console, 0, check->words[0]);
    const bool has_tandem = name.local != check->words[0];
    TnPattern numbers;
    goal_read_numbers(&console->live, name.local, &numbers, NULL);
    for (TnPattern part = numbers; part.first <= numbers.last; part.first = part.last + 1) {
        part.last = origins_alike_until(console->scenario, part.first, numbers.last);
        Origin from = {0};
        if (!origins_of_number(console->scenario, &console->live, part.first, &from))
            return false;
        g_autoptr(GArray) groups = origins_groups(&console->live, from);
        bool tried = false;
        for (guint i = 0; i < groups->len; i++) {
            const GroupId group = g_array_index(groups, GroupId, i);
            if (has_tandem && group_id_tandem(group) != name.tandem)
                continue;
            if (!group_sends(console, group, part, slot, psap))
                return false;
            tried = true;
        }
        if (!tried)
            return false;
    }
    return true;
}

static bool sends_calls(const Check *check)
{
    return sends(check, PRIMARY, check->words[1]);
}

bool goal_routes(const Check *check)
{
    return goal_judge_offices(check, sends_calls);
}

static bool sends_transfers(const Check *check)
{
    const char *code = check->words[1];
    const int slot = code[strlen("*1")] - '1';
    return sends(check, slot, check->words[2]);
}

bool goal_transfers(const Check *check)
{
    return goal_judge_offices(check, sends_transfers);
}

static bool numbers_have_esn(const Check *check)
{
    const Topology *live = &check->console->live;
    const Qualified name = names_split(check->console, 0, check->words[0]);
    const DnEsn *table = topology_office(live, name.tandem)->translators->dn_esn;
    const uint64_t esn = g_ascii_strtoull(check->words[1], NULL, 10);
    TnPattern numbers;
    goal_read_numbers(live, name.local, &numbers, NULL);
    for (Tn number = numbers.first; number <= numbers.last; number = next_unlike(table, number)) {
        if (dn_esn_look_up(table, number).esn != esn)
            return false;
    }
    return true;
}

bool goal_esn(const Check *check)
{
    return goal_judge_offices(check, numbers_have_esn);
}

/* The PSAP's directory number, or NULL if it has not been given one. */
static const DnEntry *entry_of(const Topology *live, GroupId psap)
{
    return translators_dn_named(topology_office(live, group_id_tandem(psap))->translators,
                                topology_group(live, psap)->name);
}

bool goal_alternate(const Check *check)
{
    const Topology *live = &check->console->live;
    unsigned wanted = ALTERNATE_ON_BUSY | ALTERNATE_ON_NIGHT;
    if (check->words[2])
        wanted = strcmp(check->words[2], "busy") == 0 ? ALTERNATE_ON_BUSY : ALTERNATE_ON_NIGHT;
    g_autoptr(GArray) groups =
        names_find_groups(check->console, 0, check->words[0], GROUPS_TO_PSAPS);
    for (guint i = 0; i < groups->len; i++) {
        const GroupId id = g_array_index(groups, GroupId, i);
        const DnEntry *psap = entry_of(live, id);
        if (!psap || !(psap->alternate_on & wanted) ||
            !leads_to(check->console, topology_office(live, group_id_tandem(id)), psap->forward_to,
                      check->words[1]))
            return false;
    }
    return groups->len > 0;
}

bool goal_psap(const Check *check)
{
    const Topology *live = &check->console->live;
    const GroupId id = names_find_group(check->console, 0, check->words[2], GROUPS_TO_PSAPS);
    if (!id)
        return false;
    const DnEntry *psap = entry_of(live, id);
    TnPattern number;
    goal_read_numbers(live, check->words[1], &number, NULL);
    return psap && psap->dn == number.first &&
           leads_to(check->console, topology_office(live, group_id_tandem(id)), psap->dn,
                    check->words[0]);
}
