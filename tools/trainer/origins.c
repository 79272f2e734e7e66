/* Chooses the group or the end office for a call that is placed by hand. Unlike scenario/origin.c,
 * it allows for the groups that recent changes have built and removed. */
#include "tools/trainer/origins.h"

#include "base/error.h"
#include "scenario/origin.h"

GArray *origins_groups(const Topology *topology, Origin origin)
{
    g_autoptr(GArray) all = origin_groups(topology, origin);
    GArray *groups = g_array_new(FALSE, FALSE, sizeof(GroupId));
    for (guint i = 0; i < all->len; i++) {
        const GroupId id = g_array_index(all, GroupId, i);
        if (!group_id_tgn(id) || topology_group(topology, id))
            g_array_append_val(groups, id);
    }
    return groups;
}

bool origins_serve(const Topology *topology, Origin origin, Tn number, GError **error)
{
    g_autoptr(GArray) groups = origins_groups(topology, origin);
    if (groups->len == 0)
        return fail_input(error, "that end office has no group");
    for (guint i = 0; i < groups->len; i++) {
        const GroupId id = g_array_index(groups, GroupId, i);
        if (!origin_serves(topology_office(topology, group_id_tandem(id)), group_id_tgn(id), number,
                           error))
            return false;
    }
    return true;
}

/* Traffic with no `numbers` draws from all that are routed, which says nothing of where one is. */
static bool names_numbers(const Scenario *scenario, const Traffic *traffic, guint zone)
{
    const Node *entry = node_at(node_get(scenario->tree, "traffic"), (guint)traffic->index);
    const Node *zones = node_get(node_get(entry, "log"), "zones");
    if (zone > 0 && node_get(node_at(zones, zone - 1), "numbers"))
        return true;
    /* With zones, the entry's own numbers may be only a default for them all. */
    return !traffic->to && !zones && node_get(entry, "numbers");
}

/* Where several have the number, the one with the fewest numbers says the most about it. */
bool origins_in_traffic(const Scenario *scenario, const Topology *topology, Tn number,
                        Origin *origin)
{
    uint64_t fewest = UINT64_MAX;
    for (guint i = 0; i < scenario->plan->traffic->len; i++) {
        const Traffic *traffic = scenario->plan->traffic->pdata[i];
        for (guint each = 0; each < traffic->zones->len; each++) {
            const Zone *zone = &g_array_index(traffic->zones, Zone, each);
            if (number_set_contains(zone->numbers, number) &&
                number_set_size(zone->numbers) < fewest && names_numbers(scenario, traffic, each) &&
                origins_serve(topology, zone->from, number, NULL)) {
                fewest = number_set_size(zone->numbers);
                *origin = zone->from;
            }
        }
    }
    return fewest != UINT64_MAX;
}

Tn origins_alike_until(const Scenario *scenario, Tn first, Tn last)
{
    for (guint i = 0; i < scenario->plan->traffic->len; i++) {
        const Traffic *traffic = scenario->plan->traffic->pdata[i];
        for (guint zone = 0; zone < traffic->zones->len; zone++) {
            size_t count = 0;
            const NumberRange *ranges = NULL;
            if (names_numbers(scenario, traffic, zone))
                ranges =
                    number_set_ranges(g_array_index(traffic->zones, Zone, zone).numbers, &count);
            for (size_t range = 0; range < count; range++) {
                if (ranges[range].first > first)
                    last = MIN(last, ranges[range].first - 1);
                else if (ranges[range].last >= first)
                    last = MIN(last, ranges[range].last);
            }
        }
    }
    return last;
}

bool origins_of_number(const Scenario *scenario, const Topology *topology, Tn number,
                       Origin *origin)
{
    if (origins_in_traffic(scenario, topology, number, origin))
        return true;
    return origin_usual(topology, number, origin);
}

char *origins_describe(const Topology *topology, Origin from)
{
    if (from.hunt != HUNT_NO_OTHER) {
        const int end_office = topology->places[from.group].end_office;
        return g_strdup_printf("from %s", topology_end_office(topology, end_office)->name);
    }
    if (group_id_tgn(from.group))
        return g_strdup_printf("on group %s", topology_group_label(topology, from.group).text);
    const char *tandem = topology_office(topology, group_id_tandem(from.group))->tandem_name.text;
    return g_strdup_printf("on one of %s's own lines", *tandem ? tandem : "the tandem");
}
