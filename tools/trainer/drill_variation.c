/* A drill's `vary`: values that are chosen by the seed, so that neighbours cannot copy. */
#include <string.h>

#include "scenario/loader.h"
#include "tools/trainer/drill.h"

#define NAME_CHARACTERS G_CSET_a_2_z G_CSET_A_2_Z "_"
enum { LONGEST_RANGE_END = 9 };
/* If this many draws all give the same values, the drill is taken to have no others. */
enum { MOST_DRAWS = 100 };

/* Whether the text is a range such as 10..199 or 0100..0999. */
static bool read_range(const char *text, uint64_t *low, uint64_t *high)
{
    g_auto(GStrv) ends = g_strsplit(text, "..", -1);
    return g_strv_length(ends) == 2 && strlen(ends[0]) <= LONGEST_RANGE_END &&
           whole_parse(ends[0], 0, UINT_MAX, low, NULL) &&
           whole_parse(ends[1], *low, UINT_MAX, high, NULL);
}

static uint64_t count_values(const Node *item)
{
    uint64_t low = 0, high = 0;
    return read_range(item->text, &low, &high) ? high - low + 1 : 1;
}

/* Every value is as likely as any other, whether it stands alone or in a range. */
static char *choose(const Node *entry, Variation variation)
{
    uint64_t total = 0;
    for (guint i = 0; i < node_count(entry); i++)
        total += count_values(node_at(entry, i));
    uint64_t place = 0;
    if (variation.seed != DRILL_NO_SEED)
        place = key_below(key_for_stream(variation.seed, variation.draw, entry->key->text), total);
    guint index = 0;
    for (; place >= count_values(node_at(entry, index)); index++)
        place -= count_values(node_at(entry, index));
    const char *text = node_at(entry, index)->text;
    uint64_t low = 0, high = 0;
    if (!read_range(text, &low, &high))
        return g_strdup(text);
    const int least_digits = (int)strcspn(text, ".");
    return g_strdup_printf("%0*" G_GUINT64_FORMAT, least_digits, low + place);
}

/* Several names in one key take values that go together, which commas divide. */
static GStrv split_values(const char *text, guint most)
{
    GStrv parts = g_strsplit(text, ",", (gint)most);
    for (char **part = parts; *part; part++)
        g_strstrip(*part);
    return parts;
}

static bool check_entry(Loader *loader, const Node *entry, GStrv names)
{
    const size_t errors = problems_error_count(loader->problems);
    for (char **name = names; *name; name++) {
        if (!**name || strspn(*name, NAME_CHARACTERS) != strlen(*name))
            loader_error(loader, entry->key, "found '%s'; a name has only letters and _", *name);
    }
    if (loader_read_list(loader, entry) && node_count(entry) == 0)
        loader_error(loader, entry, "found no values; the first is for a drill with no seed");
    for (guint i = 0; i < node_count(entry); i++) {
        const char *text = NULL;
        if (!loader_read_text(loader, node_at(entry, i), &text))
            continue;
        g_auto(GStrv) values = split_values(text, g_strv_length(names));
        if (g_strv_length(values) != g_strv_length(names))
            loader_error(loader, node_at(entry, i),
                         "found '%s'; expected a value for each of '%s', with commas between", text,
                         entry->key->text);
    }
    return problems_error_count(loader->problems) == errors;
}

static void substitute_text(Loader *loader, Node *node, GHashTable *values)
{
    GString *text = g_string_new(NULL);
    for (const char *at = node->text; *at; at++) {
        const size_t length = *at == '$' ? strspn(at + 1, NAME_CHARACTERS) : 0;
        if (length == 0) {
            g_string_append_c(text, *at);
            continue;
        }
        g_autofree char *name = g_strndup(at + 1, length);
        const char *value = g_hash_table_lookup(values, name);
        if (value)
            g_string_append(text, value);
        else
            loader_error(loader, node, "found $%s, which is not under vary", name);
        at += length;
    }
    g_free(node->text);
    node->text = g_string_free(text, FALSE);
}

static void substitute(Loader *loader, Node *node, GHashTable *values)
{
    if (node->key)
        substitute_text(loader, node->key, values);
    if (node->kind == NODE_SCALAR)
        substitute_text(loader, node, values);
    for (guint i = 0; i < node_count(node); i++)
        substitute(loader, node_at(node, i), values);
}

void drill_vary(Node *tree, Variation variation, Problems *problems)
{
    Loader loader = {.problems = problems};
    const Node *vary = node_get(tree, "vary");
    const guint count = loader_count_entries(&loader, vary);
    g_autoptr(GHashTable) values = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    for (guint i = 0; i < count; i++) {
        const Node *entry = node_at(vary, i);
        g_auto(GStrv) names = split_values(entry->key->text, 0);
        if (!check_entry(&loader, entry, names))
            return;
        g_autofree char *chosen = choose(entry, variation);
        g_auto(GStrv) parts = split_values(chosen, g_strv_length(names));
        for (guint each = 0; names[each]; each++)
            g_hash_table_insert(values, g_strdup(names[each]), g_strdup(parts[each]));
    }
    /* In a drill that does not vary, a $ is just a character. */
    if (count > 0)
        substitute(&loader, tree, values);
}

static bool have_same_values(const Node *vary, Variation one, Variation other)
{
    for (guint i = 0; i < node_count(vary); i++) {
        g_autofree char *first = choose(node_at(vary, i), one);
        g_autofree char *second = choose(node_at(vary, i), other);
        if (strcmp(first, second) != 0)
            return false;
    }
    return true;
}

bool drill_draw_again(const Node *source, Variation *variation)
{
    Variation next = *variation;
    for (unsigned i = 0; i < MOST_DRAWS; i++) {
        next.draw++;
        if (!have_same_values(node_get(source, "vary"), *variation, next)) {
            *variation = next;
            return true;
        }
    }
    return false;
}
