/* Reads typed values from a YAML tree, and reports each mistake at its place in the file. */
#include "scenario/loader.h"

#include "base/duration.h"
#include "base/text_reader.h"

G_GNUC_PRINTF(2, 0)
static char *format_message(const Node *node, const char *format, va_list arguments)
{
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    if (!node->key)
        return g_steal_pointer(&message);
    return g_strdup_printf("%s: %s", node->key->text, message);
}

void loader_error(Loader *loader, const Node *node, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = format_message(node, format, arguments);
    va_end(arguments);
    problems_error(loader->problems, node->place, "%s", message);
}

void loader_warn(Loader *loader, const Node *node, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = format_message(node, format, arguments);
    va_end(arguments);
    problems_warn(loader->problems, node->place, "%s", message);
}

bool loader_check(Loader *loader, const Node *node, bool valid, GError **error)
{
    if (!valid)
        problems_take(loader->problems, node->place, node->key ? node->key->text : NULL, error);
    return valid;
}

bool loader_has_errors(const Loader *loader)
{
    return problems_error_count(loader->problems) > 0;
}

/* Reports a node of another kind. A key that was left out gives false, and is no error. */
static bool check_kind(Loader *loader, const Node *node, NodeKind kind)
{
    static const char *const kinds[] = {[NODE_NULL] = "nothing",
                                        [NODE_SCALAR] = "a plain value",
                                        [NODE_LIST] = "a list",
                                        [NODE_MAPPING] = "a mapping"};
    if (!node)
        return false;
    const bool is_empty_collection = node->kind == NODE_NULL && kind != NODE_SCALAR;
    if (node->kind == kind || is_empty_collection)
        return true;
    if (node->kind == NODE_SCALAR)
        loader_error(loader, node, "found '%s'; expected %s", node->text, kinds[kind]);
    else
        loader_error(loader, node, "found %s; expected %s", kinds[node->kind], kinds[kind]);
    return false;
}

static void report_unknown_key(Loader *loader, const Node *key, Words keys)
{
    /* Finding the nearest key is slow, and by now the errors are only being counted. */
    if (problems_are_many(loader->problems)) {
        loader_error(loader, key, "unknown key '%s'", key->text);
        return;
    }
    g_autofree char *hint = words_suggest(keys, key->text);
    loader_error(loader, key, "unknown key '%s'; %s", key->text, hint);
}

/* To remove a key that is not there does nothing. But where the user chooses the keys, as with the
 * names of PSAPs, an absent one cannot be told from a misspelt one. */
static void check_absent_keys(Loader *loader, const Node *mapping, Words keys)
{
    for (guint i = 0; i < node_count(mapping->absent_keys); i++) {
        const Node *key = node_at(mapping->absent_keys, i);
        if (keys && !g_strv_contains(keys, key->text))
            report_unknown_key(loader, key, keys);
        else if (!keys && !node_get(mapping, key->text))
            loader_error(loader, key, "there is no entry '%s' to remove", key->text);
    }
}

bool loader_read_mapping(Loader *loader, const Node *node, Words keys)
{
    if (!check_kind(loader, node, NODE_MAPPING))
        return false;
    check_absent_keys(loader, node, keys);
    if (!keys)
        return true;
    for (guint i = 0; i < node_count(node); i++) {
        const Node *key = node_at(node, i)->key;
        if (!g_strv_contains(keys, key->text))
            report_unknown_key(loader, key, keys);
    }
    return true;
}

bool loader_read_list(Loader *loader, const Node *node)
{
    return check_kind(loader, node, NODE_LIST);
}

guint loader_count_entries(Loader *loader, const Node *mapping)
{
    if (!loader_read_mapping(loader, mapping, NULL))
        return 0;
    return node_count(mapping);
}

guint loader_count_items(Loader *loader, const Node *list)
{
    if (!loader_read_list(loader, list))
        return 0;
    return node_count(list);
}

guint loader_count_values(Loader *loader, const Node *node)
{
    if (node && node->kind == NODE_SCALAR)
        return 1;
    return loader_count_items(loader, node);
}

const Node *loader_value_at(const Node *node, guint index)
{
    if (node->kind == NODE_SCALAR)
        return node;
    return node_at(node, index);
}

const Node *loader_require(Loader *loader, const Node *mapping, const char *key)
{
    const Node *value = node_get(mapping, key);
    if (!value)
        loader_error(loader, mapping, "the key '%s' is missing, and is required here", key);
    return value;
}

const Node *loader_require_unless(Loader *loader, const Node *mapping, const char *key,
                                  bool optional)
{
    if (optional)
        return node_get(mapping, key);
    return loader_require(loader, mapping, key);
}

void loader_require_one_of(Loader *loader, const Node *mapping, const char *first,
                           const char *second, const char *owner)
{
    const bool has_first = node_get(mapping, first) != NULL;
    const bool has_second = node_get(mapping, second) != NULL;
    if (has_first == has_second)
        loader_error(loader, mapping, "found %s of %s and %s; %s has exactly one",
                     has_first ? "both" : "neither", first, second, owner);
}

bool loader_read_text(Loader *loader, const Node *node, const char **text)
{
    if (!check_kind(loader, node, NODE_SCALAR))
        return false;
    *text = node->text;
    return true;
}

bool loader_read_whole(Loader *loader, const Node *node, unsigned low, unsigned high,
                       unsigned *value)
{
    if (!check_kind(loader, node, NODE_SCALAR))
        return false;
    GError *error = NULL;
    uint64_t number = 0;
    const bool valid = whole_parse(node->text, low, high, &number, &error);
    if (valid)
        *value = (unsigned)number;
    return loader_check(loader, node, valid, &error);
}

bool loader_read_real(Loader *loader, const Node *node, double low, double high, double *value)
{
    if (!check_kind(loader, node, NODE_SCALAR))
        return false;
    GError *error = NULL;
    const bool valid = real_parse(node->text, low, high, value, &error);
    return loader_check(loader, node, valid, &error);
}

bool loader_read_duration(Loader *loader, const Node *node, Msec *value)
{
    if (!check_kind(loader, node, NODE_SCALAR))
        return false;
    GError *error = NULL;
    const bool valid = duration_parse(node->text, value, &error);
    return loader_check(loader, node, valid, &error);
}

bool loader_read_tn(Loader *loader, const Node *node, Tn *tn)
{
    if (!check_kind(loader, node, NODE_SCALAR))
        return false;
    GError *error = NULL;
    const bool valid = tn_parse(node->text, loader->translators->home_npa, tn, &error);
    return loader_check(loader, node, valid, &error);
}

bool loader_read_pattern(Loader *loader, const Node *node, TnPattern *pattern)
{
    if (!check_kind(loader, node, NODE_SCALAR))
        return false;
    GError *error = NULL;
    const bool valid = tn_pattern_parse(node->text, loader->translators->home_npa, pattern, &error);
    return loader_check(loader, node, valid, &error);
}

int loader_read_choice(Loader *loader, const Node *node, Words words, int fallback)
{
    if (!check_kind(loader, node, NODE_SCALAR))
        return fallback;
    const int index = words_find(words, node->text);
    if (index >= 0)
        return index;
    g_autofree char *hint = words_suggest(words, node->text);
    loader_error(loader, node, "found '%s'; %s", node->text, hint);
    return fallback;
}

bool loader_read_flag(Loader *loader, const Node *node, bool *value)
{
    /* The words are in pairs, so an odd index means true. */
    static const char *const words[] = {"false", "true", "no", "yes", "off", "on", NULL};
    const int index = loader_read_choice(loader, node, words, -1);
    if (index < 0)
        return false;
    *value = index % 2 == 1;
    return true;
}

bool loader_read_choices(Loader *loader, const Node *node, Words words, unsigned *bits)
{
    if (!node)
        return false;
    *bits = 0;
    const guint count = loader_count_values(loader, node);
    for (guint i = 0; i < count; i++) {
        const int index = loader_read_choice(loader, loader_value_at(node, i), words, -1);
        if (index >= 0)
            *bits |= 1U << index;
    }
    return true;
}

NumberSet *loader_read_numbers(Loader *loader, const Node *node)
{
    if (!node)
        return NULL;
    NumberSet *set = number_set_new();
    const guint count = loader_count_values(loader, node);
    for (guint i = 0; i < count; i++) {
        TnPattern pattern;
        if (loader_read_pattern(loader, loader_value_at(node, i), &pattern))
            number_set_add(set, pattern.first, pattern.last);
    }
    number_set_seal(set);
    return set;
}

static bool read_fixed(Loader *loader, const Node *node, Distribution *value)
{
    Msec duration = 0;
    if (!loader_read_duration(loader, node, &duration))
        return false;
    *value = distribution_fixed(duration);
    return true;
}

static bool read_exponential(Loader *loader, const Node *node, Distribution *value)
{
    Msec mean = 0;
    if (!loader_read_duration(loader, node, &mean))
        return false;
    *value = distribution_exponential(mean);
    return true;
}

static bool read_lognormal(Loader *loader, const Node *node, Distribution *value)
{
    static const char *const keys[] = {"mean", "sd", NULL};
    if (!loader_read_mapping(loader, node, keys))
        return false;
    Msec mean = 0, deviation = 0;
    const bool has_mean = loader_read_duration(loader, loader_require(loader, node, "mean"), &mean);
    const bool has_deviation =
        loader_read_duration(loader, loader_require(loader, node, "sd"), &deviation);
    if (has_mean && mean == 0)
        loader_error(loader, node_get(node, "mean"), "found 0; a lognormal mean must be above 0");
    if (mean == 0 || !has_deviation)
        return false;
    *value = distribution_lognormal(mean, deviation);
    return true;
}

static bool read_uniform(Loader *loader, const Node *node, Distribution *value)
{
    if (node->kind == NODE_LIST && node_count(node) == 2) {
        Msec shortest = 0, longest = 0;
        if (!loader_read_duration(loader, node_at(node, 0), &shortest))
            return false;
        if (!loader_read_duration(loader, node_at(node, 1), &longest))
            return false;
        if (shortest <= longest) {
            *value = distribution_uniform(shortest, longest);
            return true;
        }
    }
    loader_error(loader, node,
                 "expected the shortest and then the longest duration, as in [2s, 6s]");
    return false;
}

static bool read_shape(Loader *loader, const Node *node, Distribution *value)
{
    if (node_get(node, "exponential"))
        return read_exponential(loader, node_get(node, "exponential"), value);
    if (node_get(node, "lognormal"))
        return read_lognormal(loader, node_get(node, "lognormal"), value);
    if (node_get(node, "uniform"))
        return read_uniform(loader, node_get(node, "uniform"), value);
    return false;
}

bool loader_read_distribution(Loader *loader, const Node *node, Distribution *value)
{
    static const char *const keys[] = {"exponential", "lognormal", "uniform", "plus", NULL};
    if (!node || node->kind != NODE_MAPPING)
        return read_fixed(loader, node, value);
    loader_read_mapping(loader, node, keys);
    const Node *plus = node_get(node, "plus");
    const guint shapes = node_count(node) - (plus ? 1 : 0);
    if (shapes != 1) {
        loader_error(loader, node,
                     "found %u distributions; expected one of exponential, lognormal or uniform",
                     shapes);
        return false;
    }
    if (!read_shape(loader, node, value))
        return false;
    loader_read_duration(loader, plus, &value->plus);
    return true;
}

const char *loader_read_path(Loader *loader, const Node *node)
{
    if (!check_kind(loader, node, NODE_SCALAR))
        return NULL;
    char *path = path_beside(node->place.file, node->text);
    g_ptr_array_add(loader->scenario->inputs, path);
    return path;
}
