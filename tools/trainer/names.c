/* Finds what a typed name stands for, and completes a half-typed one. */
#include "tools/trainer/names.h"

#include <string.h>

#include "tandem/terminal/help.h"
#include "tools/trainer/verbs.h"

typedef int (*Comparison)(const char *a, const char *b);

static int find_name(const GPtrArray *names, const char *name)
{
    int found = -1;
    for (guint i = 0; *name && i < names->len; i++) {
        if (strcmp(names->pdata[i], name) == 0)
            return (int)i;
        if (found < 0 && g_ascii_strcasecmp(names->pdata[i], name) == 0)
            found = (int)i;
    }
    return found;
}

int names_find_tandem(const Console *console, const char *name)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (unsigned i = 0; i < topology_count(&console->live); i++)
        g_ptr_array_add(names, topology_office(&console->live, i)->tandem_name.text);
    return find_name(names, name);
}

int names_find_facility(const Console *console, const char *name)
{
    return find_name(console->live.facilities, name);
}

int names_find_link(const Console *console, const char *name)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    for (guint i = 0; i < console->live.links->len; i++)
        g_ptr_array_add(names, g_array_index(console->live.links, Link, i).name);
    return find_name(names, name);
}

Qualified names_split(const Console *console, unsigned home, const char *text)
{
    const char *slash = strchr(text, '/');
    if (slash) {
        g_autofree char *name = g_strndup(text, (gsize)(slash - text));
        const int tandem = names_find_tandem(console, name);
        if (tandem >= 0)
            return (Qualified){(unsigned)tandem, slash + 1};
    }
    return (Qualified){home, text};
}

static bool is_of_kind(const GroupSpec *spec, GroupKinds kinds)
{
    if (!spec)
        return false;
    if (spec->is_link)
        return kinds & GROUPS_OF_LINKS;
    return kinds & (spec->to_psap ? GROUPS_TO_PSAPS : GROUPS_INCOMING);
}

GArray *names_find_groups(const Console *console, unsigned home, const char *text, GroupKinds kinds)
{
    static const Comparison comparisons[] = {strcmp, g_ascii_strcasecmp};
    const Topology *live = &console->live;
    const Qualified name = names_split(console, home, text);
    const bool is_bare = name.local == text;
    GArray *groups = g_array_new(FALSE, FALSE, sizeof(GroupId));
    uint64_t tgn = 0;
    if (whole_parse(name.local, 1, HIGHEST_TGN, &tgn, NULL)) {
        const GroupId id = group_id(name.tandem, (Tgn)tgn);
        if (is_of_kind(topology_group(live, id), kinds))
            g_array_append_val(groups, id);
    }
    for (size_t i = 0; *name.local && i < G_N_ELEMENTS(comparisons) && groups->len == 0; i++) {
        for (GroupId id = 0; id < topology_id_limit(live); id++) {
            const GroupSpec *spec = topology_group(live, id);
            if (is_of_kind(spec, kinds) && (is_bare || group_id_tandem(id) == name.tandem) &&
                comparisons[i](spec->name, name.local) == 0)
                g_array_append_val(groups, id);
        }
    }
    return groups;
}

GroupId names_find_group(const Console *console, unsigned home, const char *text, GroupKinds kinds)
{
    g_autoptr(GArray) groups = names_find_groups(console, home, text, kinds);
    return groups->len > 0 ? g_array_index(groups, GroupId, 0) : 0;
}

GPtrArray *names_of_groups(const Console *console, GroupKinds kinds)
{
    GPtrArray *names = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (GroupId id = 0; id < topology_id_limit(&console->live); id++) {
        const GroupSpec *spec = topology_group(&console->live, id);
        if (is_of_kind(spec, kinds) && *spec->name && g_hash_table_add(seen, spec->name))
            g_ptr_array_add(names, spec->name);
    }
    return names;
}

typedef struct {
    const Console *console;
    const char *word;
    GPtrArray *matches;
} Completion;

/* With an office, the name is offered after its tandem's. */
static void offer(const Completion *completion, const Office *office, const char *name)
{
    g_autofree char *whole = office ? office_qualify(office, name) : g_strdup(name);
    if (g_ascii_strncasecmp(whole, completion->word, strlen(completion->word)) == 0)
        g_ptr_array_add(completion->matches, g_steal_pointer(&whole));
}

static void offer_each(const Completion *completion, const GPtrArray *names)
{
    for (guint i = 0; i < names->len; i++)
        offer(completion, NULL, names->pdata[i]);
}

static void offer_messages(const Completion *completion, const Office *office)
{
    for (size_t i = 0; terminal_message(i); i++)
        offer(completion, office, terminal_message(i)->name);
}

static void offer_tandems(const Completion *completion)
{
    const Topology *live = &completion->console->live;
    for (unsigned i = 0; topology_is_named(live) && i < topology_count(live); i++)
        offer(completion, NULL, topology_office(live, i)->tandem_name.text);
}

/* A group's trunks are offered only once its dot has been typed. */
static void offer_groups_of(const Completion *completion, const Office *office, GroupKinds kinds)
{
    const bool wants_trunk = strchr(completion->word, '.') != NULL;
    for (unsigned tgn = 1; tgn <= HIGHEST_TGN; tgn++) {
        const GroupSpec *spec = office->groups[tgn];
        if (!is_of_kind(spec, kinds))
            continue;
        offer(completion, office, number_label(tgn).text);
        if (spec->to_psap)
            offer(completion, office, spec->name);
        for (unsigned member = 1; wants_trunk && member <= spec->trunks; member++)
            offer(completion, office, label_printf("%u.%u", tgn, member).text);
    }
}

static bool begins_with(const char *typed, const char *verb)
{
    return g_ascii_strncasecmp(typed, verb, strlen(verb)) == 0;
}

static GroupKinds kinds_wanted_by(const char *typed)
{
    if (begins_with(typed, "call "))
        return GROUPS_INCOMING;
    if (begins_with(typed, "fault ") || begins_with(typed, "repair ") ||
        begins_with(typed, "status "))
        return GROUPS_ALL;
    return GROUPS_TO_PSAPS;
}

GPtrArray *names_complete(const Seat *seat, const char *typed)
{
    const Console *console = seat->console;
    const char *space = strrchr(typed, ' ');
    const Completion completion = {.console = console,
                                   .word = space ? space + 1 : typed,
                                   .matches = g_ptr_array_new_null_terminated(1, g_free, TRUE)};
    const Qualified name = names_split(console, seat->tandem, completion.word);
    const Office *office = NULL;
    if (name.local != completion.word)
        office = topology_office(&console->live, name.tandem);

    const GroupKinds kinds = kinds_wanted_by(typed);
    if (!space || begins_with(typed, "help ")) {
        g_autoptr(GPtrArray) verbs = verb_names();
        offer_each(&completion, verbs);
        offer_messages(&completion, office);
    } else if (begins_with(typed, "tandem ")) {
        offer_tandems(&completion);
    } else if (office) {
        offer_groups_of(&completion, office, kinds);
    } else {
        g_autoptr(GPtrArray) groups = names_of_groups(console, kinds);
        offer_each(&completion, groups);
        offer_tandems(&completion);
        if (kinds == GROUPS_ALL)
            offer_each(&completion, console->live.facilities);
    }
    return completion.matches;
}
