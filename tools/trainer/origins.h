/* Where a call that is placed by hand comes in. */
#pragma once

#include "tools/trainer/console.h"

/* The origin of the traffic whose `numbers` have this one, or else the one that `e911sim route`
 * would pick. The offices are those of `topology`: the console's live ones, or the scenario's.
 * Returns false if nothing serves the number's NPA. */
bool origins_of_number(const Scenario *scenario, const Topology *topology, Tn number,
                       Origin *origin);
/* The first half of that. Returns false if no traffic says where the number is. */
bool origins_in_traffic(const Scenario *scenario, const Topology *topology, Tn number,
                        Origin *origin);
/* The highest number, up to `last`, to which the traffic says the same as it does of `first`. */
Tn origins_alike_until(const Scenario *scenario, Tn first, Tn last);
/* Those of the origin's groups that no recent change has removed, as an array of GroupId. */
GArray *origins_groups(const Topology *topology, Origin origin);
/* Whether there is such a group, and each can present the number. */
bool origins_serve(const Topology *topology, Origin origin, Tn number, GError **error);
/* Such as "on group 101" or "from Elm Street". Free it with g_free. */
char *origins_describe(const Topology *topology, Origin from);
