/* Which callers' numbers can come from an incoming group, or from the tandem's own lines. */
#include "scenario/origin.h"

#include "base/error.h"

Npa origin_npa(const Office *office, Tgn from)
{
    const Esco esco = from ? office->groups[from]->in.esco : office->local.escos[0];
    const Npa npa = office->translators->escos[esco].npa;
    if (npa)
        return npa;
    return office->translators->home_npa;
}

bool origin_serves(const Office *office, Tgn from, Tn tn, GError **error)
{
    const bool knows_ten_digits = !from || office->groups[from]->in.signalling == SIGNALLING_FGD;
    if (knows_ten_digits || tn_npa(tn) == origin_npa(office, from))
        return true;
    /* A diff asks this of every NPA on every group, and the message would be most of its work. */
    if (!error)
        return false;
    return fail_input(error,
                      "found %s, but group %u sends seven digits and serves NPA %u; give another "
                      "NPA a group and an ESCO of its own",
                      tn_label(tn).text, from, origin_npa(office, from));
}

GArray *origin_groups(const Topology *topology, Origin origin)
{
    if (origin.hunt != HUNT_NO_OTHER)
        return g_array_ref(
            topology_end_office(topology, topology->places[origin.group].end_office)->groups);
    GArray *groups = g_array_new(FALSE, FALSE, sizeof(GroupId));
    return g_array_append_val(groups, origin.group);
}

bool origin_serves_on_each_group(const Topology *topology, Origin origin, Tn tn, GError **error)
{
    g_autoptr(GArray) groups = origin_groups(topology, origin);
    for (guint i = 0; i < groups->len; i++) {
        const GroupId id = g_array_index(groups, GroupId, i);
        if (!origin_serves(topology_office(topology, group_id_tandem(id)), group_id_tgn(id), tn,
                           error))
            return false;
    }
    return true;
}

Origin origin_of_end_office(const Topology *topology, GroupId group)
{
    /* Own lines, and a group that a recent change has built, are in no end office's list. */
    for (int i = 0; i < (int)topology->end_offices->len; i++) {
        const GArray *groups = topology_end_office(topology, i)->groups;
        for (guint each = 0; groups->len > 1 && each < groups->len; each++) {
            if (g_array_index(groups, GroupId, each) == group)
                return (Origin){g_array_index(groups, GroupId, 0), HUNT_EVEN};
        }
    }
    return (Origin){group, HUNT_NO_OTHER};
}

bool origin_usual(const Topology *topology, Tn tn, Origin *origin)
{
    bool found = false;
    for (unsigned tandem = 0; tandem < topology_count(topology); tandem++) {
        const Office *office = topology_office(topology, tandem);
        Tgn tgn = 0;
        if (!office_usual_origin(office, tn, &tgn))
            continue;
        const bool routes_it = dn_esn_look_up(office->translators->dn_esn, tn).esn != 0;
        if (!found || routes_it)
            *origin = (Origin){group_id(tandem, tgn), HUNT_NO_OTHER};
        found = true;
        if (routes_it)
            break;
    }
    if (found && topology_is_named(topology))
        *origin = origin_of_end_office(topology, origin->group);
    return found;
}
