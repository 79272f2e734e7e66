/* Makes, searches and changes the tree of a YAML document, including by PATH=VALUE. */
#include "base/yaml.h"

#include <string.h>

#include "base/words.h"

Node *node_new(NodeKind kind, const char *text, Place place)
{
    Node *node = g_new0(Node, 1);
    node->kind = kind;
    node->place = place;
    node->place.file = g_ref_string_new_intern(place.file);
    node->text = g_strdup(text ? text : "");
    if (kind == NODE_LIST || kind == NODE_MAPPING)
        node->items = g_ptr_array_new_with_free_func((GDestroyNotify)node_free);
    return node;
}

Node *node_copy(const Node *node)
{
    Node *copy = node_new(node->kind, node->text, node->place);
    copy->merged = node->merged;
    if (node->key)
        copy->key = node_copy(node->key);
    if (node->absent_keys)
        copy->absent_keys = node_copy(node->absent_keys);
    for (guint i = 0; i < node_count(node); i++)
        g_ptr_array_add(copy->items, node_copy(node_at(node, i)));
    return copy;
}

void node_free(Node *node)
{
    if (!node)
        return;
    node_free(node->key);
    node_free(node->absent_keys);
    g_clear_pointer(&node->items, g_ptr_array_unref);
    g_ref_string_release((char *)(guintptr)node->place.file);
    g_free(node->text);
    g_free(node);
}

guint node_count(const Node *node)
{
    if (!node || !node->items)
        return 0;
    return node->items->len;
}

Node *node_at(const Node *node, guint index)
{
    if (index >= node_count(node))
        return NULL;
    return g_ptr_array_index(node->items, index);
}

/* 010 and 10 name the same ESN. */
static bool same_key(const char *a, const char *b)
{
    if (strcmp(a, b) == 0)
        return true;
    uint64_t left = 0, right = 0;
    if (!whole_parse(a, 0, UINT64_MAX, &left, NULL) || !whole_parse(b, 0, UINT64_MAX, &right, NULL))
        return false;
    return left == right;
}

/* The index of the value under `key`. If there is none, the index at which it would be added. */
static guint index_of(const Node *mapping, const char *key)
{
    guint index = 0;
    while (index < node_count(mapping) && !same_key(node_at(mapping, index)->key->text, key))
        index++;
    return index;
}

Node *node_get(const Node *mapping, const char *key)
{
    if (!mapping || mapping->kind != NODE_MAPPING)
        return NULL;
    return node_at(mapping, index_of(mapping, key));
}

/* Replaces the item at `index`, or adds one if that is the index after the last. */
static void put_at(Node *parent, guint index, Node *value)
{
    if (index < node_count(parent))
        g_ptr_array_remove_index(parent->items, index);
    g_ptr_array_insert(parent->items, (gint)index, value);
}

void node_put(Node *mapping, const char *key, Node *value)
{
    Node *name = node_new(NODE_SCALAR, key, value->place);
    const guint index = index_of(mapping, key);
    node_free(value->key);
    value->key = name;
    put_at(mapping, index, value);
}

enum { DEEPEST_PATH = 32 };

GPtrArray *node_split_path(const char *path, const char *end)
{
    GPtrArray *steps = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GString) step = g_string_new(NULL);
    bool quoted = false;
    for (const char *at = path; at <= end; at++) {
        const bool in_range = *at == '.' && (at[1] == '.' || (at > path && at[-1] == '.'));
        if (at == end || (!quoted && !in_range && (*at == '.' || *at == '['))) {
            g_ptr_array_add(steps, g_strstrip(g_strdup(step->str)));
            g_string_truncate(step, 0);
        } else if (*at == '"') {
            quoted = !quoted;
        } else if (quoted || *at != ']') {
            g_string_append_c(step, *at);
        }
    }
    return steps;
}

/* Finds the index that `step` names within `parent`. It may be the one after the last. */
static bool find_step(const Node *parent, const char *step, guint *index, Place origin,
                      Problems *problems)
{
    if (!*step) {
        problems_error(problems, origin, "the path has an empty step; write it as a.b.c=VALUE");
        return false;
    }
    if (parent->kind == NODE_MAPPING) {
        *index = index_of(parent, step);
        return true;
    }
    if (parent->kind != NODE_LIST) {
        problems_error(problems, origin, "cannot set '%s' inside '%s', which is a plain value",
                       step, parent->key ? parent->key->text : parent->text);
        return false;
    }
    uint64_t position = 0;
    if (!whole_parse(step, 0, node_count(parent), &position, NULL)) {
        problems_error(problems, origin,
                       "found '%s' where the path enters a list; expected a position from 0 to %u",
                       step, node_count(parent));
        return false;
    }
    *index = (guint)position;
    return true;
}

static void put_step(Node *parent, const char *step, guint index, Node *value)
{
    if (parent->kind == NODE_MAPPING)
        node_put(parent, step, value);
    else
        put_at(parent, index, value);
}

typedef struct {
    const GPtrArray *steps;
    const Node *value;
    bool removes; /* the value was written as ~ */
    Place origin;
    Problems *problems;
} Assignment;

static void note_absent_key(Node *mapping, const char *key, Place place)
{
    if (!mapping->absent_keys)
        mapping->absent_keys = node_new(NODE_LIST, "", place);
    g_ptr_array_add(mapping->absent_keys->items, node_new(NODE_SCALAR, key, place));
}

static void assign_from(const Assignment *assignment, Node *parent, guint depth);

static void assign_step(const Assignment *assignment, Node *parent, guint depth, const char *step,
                        guint index)
{
    const Node *child = node_at(parent, index);
    if (depth + 1 < assignment->steps->len) {
        if (!child || child->kind == NODE_NULL) {
            /* A step of 0 starts a list at the top, as in traffic.0. Deeper down it is a key, as in
             * office.npds.0. */
            NodeKind kind = NODE_MAPPING;
            if (depth == 0 && strcmp(assignment->steps->pdata[1], "0") == 0)
                kind = NODE_LIST;
            put_step(parent, step, index, node_new(kind, "", assignment->origin));
        }
        assign_from(assignment, node_at(parent, index), depth + 1);
    } else if (assignment->removes && child) {
        g_ptr_array_remove_index(parent->items, index);
    } else if (assignment->removes && parent->kind == NODE_MAPPING) {
        note_absent_key(parent, step, assignment->origin);
    } else {
        put_step(parent, step, index, node_copy(assignment->value));
    }
}

static void assign_from(const Assignment *assignment, Node *parent, guint depth)
{
    const char *step = assignment->steps->pdata[depth];
    guint index = 0;
    if (strcmp(step, "*") != 0) {
        if (find_step(parent, step, &index, assignment->origin, assignment->problems))
            assign_step(assignment, parent, depth, step, index);
        return;
    }
    if (node_count(parent) == 0)
        problems_error(assignment->problems, assignment->origin,
                       "found * where the scenario has no entries for it to stand for");
    /* Go backwards, so that removing an entry does not move those still to come. */
    for (guint remaining = node_count(parent); remaining > 0; remaining--) {
        index = remaining - 1;
        const Node *key = node_at(parent, index)->key;
        assign_step(assignment, parent, depth, key ? key->text : "", index);
    }
}

void node_assign(Node *root, const char *assignment, Place origin, Problems *problems)
{
    const char *equals = strchr(assignment, '=');
    g_autoptr(GPtrArray) steps = NULL;
    if (equals)
        steps = node_split_path(assignment, equals);
    if (!steps || steps->len > DEEPEST_PATH) {
        problems_error(problems, origin,
                       "found '%s'; expected PATH=VALUE, such as office.psaps.police-a.trunks=6",
                       assignment);
        return;
    }
    Place value_origin = origin;
    value_origin.column += (unsigned)(equals + 1 - assignment);
    g_autoptr(Node) value = node_parse(equals + 1, value_origin, problems);
    if (!value)
        return;
    const Assignment parsed = {.steps = steps,
                               .value = value,
                               .removes = value->kind == NODE_NULL && equals[1] != '\0',
                               .origin = origin,
                               .problems = problems};
    assign_from(&parsed, root, 0);
}
