/* The verbs that show what the switch is doing: `watch`, `status`, `explain`
 * and `tandem`. */
#include <string.h>

#include "tools/trainer/console.h"
#include "tools/trainer/explain.h"
#include "tools/trainer/names.h"
#include "tools/trainer/verbs.h"

/* A large group's marks get a space after this many, so that the line can be folded there. */
enum { MARKS_IN_A_ROW = 40 };
enum { ANY_FACILITY = -1 };
#define LEGEND ". idle  B busy  H high and wet  M maintenance  X out of service"

static void run_watch(Seat *seat, char **words)
{
    if (!seat_read_on_or_off(seat, words[0], &seat->watching))
        return;
    if (seat->watching)
        seat_say(seat, "Watching every signal and translation step.");
    else
        seat_say(seat, "No longer watching.");
}

static bool passes_through(const Topology *topology, const Port *trunk, int facility)
{
    const Path *path =
        topology_path_of(topology, simulation_group_of(trunk), trunk->member, trunk->group->size);
    for (guint i = 0; path && i < path->via->len; i++) {
        if ((int)g_array_index(path->via, unsigned, i) == facility)
            return true;
    }
    return false;
}

static const char *direction_of(const GroupSpec *spec)
{
    if (spec->is_link)
        return "link";
    return spec->to_psap ? "to" : "from";
}

/* Room for the longest tandem's name, a slash and a TGN. */
static int label_width(const Topology *topology)
{
    size_t width = 0;
    for (unsigned i = 0; i < topology_count(topology); i++)
        width = MAX(width, strlen(topology_group_label(topology, group_id(i, HIGHEST_TGN)).text));
    return (int)width;
}

/* With a facility, only the trunks that pass through it are marked, and a group that has none is
 * left out. */
static void show_group(Seat *seat, GroupId id, int facility)
{
    const Topology *live = &seat->console->live;
    const Tandem *tandem = console_tandem(seat->console, group_id_tandem(id));
    const TrunkGroup *group = tandem_group(tandem, group_id_tgn(id));
    if (!group)
        return;
    const GroupSpec *spec = group->spec;
    bool shown = facility == ANY_FACILITY;
    g_autoptr(GString) state = g_string_new(NULL);
    for (unsigned i = 0; i < group->size; i++) {
        if (i > 0 && i % MARKS_IN_A_ROW == 0)
            g_string_append_c(state, ' ');
        if (facility == ANY_FACILITY || passes_through(live, group->members[i], facility)) {
            g_string_append_c(state, port_status_marks[port_status(group->members[i])]);
            shown = true;
        } else {
            g_string_append_c(state, '-');
        }
    }
    if (tandem_is_on(tandem, CONTROL_NIGHT, spec->tgn))
        g_string_append(state, "  night service");
    if (tandem_is_on(tandem, CONTROL_POWER_FAILURE, spec->tgn))
        g_string_append(state, "  power failure");
    if (shown)
        seat_say(seat, "%*s %-4s %-18s %s", label_width(live), topology_group_label(live, id).text,
                 direction_of(spec), spec->name, state->str);
}

static void show_failed_equipment(Seat *seat, unsigned index)
{
    Tandem *tandem = console_tandem(seat->console, index);
    const char *name = tandem_office(tandem)->tandem_name.text;
    const Label where = *name ? label_printf(" of %s", name) : (Label){""};
    if (network_tandem_is_down(seat->console->network, index))
        seat_say(seat, "The tandem %s is down.", name);
    for (PoolId pool = 0; pool < POOL_COUNT; pool++) {
        if (tandem_pool(tandem, pool)->failed)
            seat_say(seat, "The %s%s are out of service.", pool_names[pool], where.text);
    }
    if (tandem_is_on(tandem, CONTROL_PDSP_FAILURE, 0))
        seat_say(seat, "The PDSP%s is out of service.", where.text);
}

/* In a drill, finding the one that is cut is the student's job. */
static void show_facilities(Seat *seat)
{
    const Console *console = seat->console;
    const GPtrArray *facilities = console->live.facilities;
    g_autoptr(GString) list = g_string_new(NULL);
    for (guint i = 0; i < facilities->len; i++) {
        const char *name = facilities->pdata[i];
        g_string_append_printf(list, "%s %s", i > 0 ? "," : "Facilities:", name);
        if (!console->drill && network_facility_is_down(console->network, i))
            g_string_append(list, " (down)");
    }
    if (facilities->len > 0)
        seat_say(seat, "%s", list->str);
}

static void show_heading(Seat *seat)
{
    seat_say(seat, "%s, background traffic %s", console_now_label(seat->console).text,
             seat->console->traffic ? "on" : "off");
}

/* Shows the tandems from `first` up to, but not including, `end`. */
static void show_tandems(Seat *seat, unsigned first, unsigned end, int facility)
{
    show_heading(seat);
    for (GroupId id = group_id(first, 0); id < group_id(end, 0); id++)
        show_group(seat, id, facility);
    seat_say(seat, LEGEND "%s", facility == ANY_FACILITY ? "" : "  - elsewhere");
    for (unsigned tandem = first; tandem < end; tandem++)
        show_failed_equipment(seat, tandem);
}

static void show_named_groups(Seat *seat, const char *name)
{
    g_autoptr(GArray) groups = names_find_groups(seat->console, seat->tandem, name, GROUPS_ALL);
    if (groups->len == 0) {
        seat_refuse(seat,
                    "found '%s'; expected a TGN, or the name of an end office, a PSAP, a "
                    "tandem, a link or a facility",
                    name);
        return;
    }
    show_heading(seat);
    for (guint i = 0; i < groups->len; i++)
        show_group(seat, g_array_index(groups, GroupId, i), ANY_FACILITY);
    seat_say(seat, LEGEND);
}

static void run_status(Seat *seat, char **words)
{
    const unsigned count = topology_count(&seat->console->live);
    g_autofree char *name = g_strjoinv(" ", words);
    const int tandem = names_find_tandem(seat->console, name);
    const int facility = names_find_facility(seat->console, name);
    if (!*name) {
        show_tandems(seat, 0, count, ANY_FACILITY);
        show_facilities(seat);
    } else if (tandem >= 0) {
        show_tandems(seat, (unsigned)tandem, (unsigned)tandem + 1, ANY_FACILITY);
    } else if (facility >= 0) {
        show_tandems(seat, 0, count, facility);
    } else {
        show_named_groups(seat, name);
    }
}

static void run_tandem(Seat *seat, char **words)
{
    const Topology *live = &seat->console->live;
    if (!topology_is_named(live)) {
        seat_refuse(seat, "the scenario has one office, so there is only one terminal");
        return;
    }
    g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    for (unsigned i = 0; i < topology_count(live); i++)
        g_ptr_array_add(names, topology_office(live, i)->tandem_name.text);
    g_autofree char *choices = words_join((Words)names->pdata);
    if (!words[0]) {
        seat_say(seat, "You are at the terminal of %s. After tandem, give %s.",
                 topology_office(live, seat->tandem)->tandem_name.text, choices);
        return;
    }
    const int tandem = names_find_tandem(seat->console, words[0]);
    if (tandem < 0) {
        seat_refuse(seat, "found '%s'; expected %s", words[0], choices);
        return;
    }
    seat->tandem = (unsigned)tandem;
    seat->continuing = false;
    seat_say(seat, "You are at the terminal of %s.",
             topology_office(live, seat->tandem)->tandem_name.text);
}

static void run_explain(Seat *seat, char **words)
{
    (void)words;
    explain_printout(seat);
}

const Verb status_verbs[] = {
    {"watch", "[on|off]", "show signals and translation steps", .most_words = 1, .run = run_watch},
    {"status", "[NAME]", "show every trunk, or those of one thing",
     .most_words = MOST_WORDS_IN_NAME, .run = run_status},
    {"tandem", "[NAME]", "move to that tandem's terminal", .most_words = 1, .run = run_tandem},
    {"explain", "", "say what the last printout means", .run = run_explain},
    {0},
};
