/* A YAML document as a tree that remembers where each node was written.
 * Every scalar is text. Aliases and merge keys are expanded; repeated keys are reported. */
#pragma once

#include "base/problems.h"

typedef enum { NODE_NULL, NODE_SCALAR, NODE_LIST, NODE_MAPPING } NodeKind;

typedef struct Node Node;
struct Node {
    NodeKind kind;
    Place place;
    char *text;       /* of a scalar; empty otherwise */
    GPtrArray *items; /* a list's items, or a mapping's values */
    bool merged;      /* it came into its mapping through << */
    Node *key;        /* the scalar that this value stands under in a mapping */
    /* A list of the keys that node_assign was to remove from this mapping and did not find, or
     * NULL. Only the mapping's reader can tell whether they are misspelt. */
    Node *absent_keys;
};

/* NULL if the text is not YAML. Lesser faults are reported and still give a tree.
 * `named_at` is where the user named the file; `origin` is where the text begins. */
Node *node_load(const char *path, Place named_at, Problems *problems);
Node *node_parse(const char *text, Place origin, Problems *problems);

Node *node_new(NodeKind kind, const char *text, Place place);
Node *node_copy(const Node *node);
void node_free(Node *node);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Node, node_free)

/* All three take NULL, and any kind of node, so that look-ups can be chained. */
guint node_count(const Node *node);
Node *node_at(const Node *node, guint index);
Node *node_get(const Node *mapping, const char *key);

/* Takes over `value`, which replaces whatever stood under `key`. */
void node_put(Node *mapping, const char *key, Node *value);

/* Splits the path that stops at `end` into strings, at dots and brackets. The two dots of a range
 * do not split it, nor does anything in quotation marks. */
GPtrArray *node_split_path(const char *path, const char *end);
/* Applies PATH=VALUE, such as office.psaps.police-a.trunks=6 or traffic.0.talk=90s.
 * The value is YAML; ~ removes the key. Missing mappings are made, and a list grows by one.
 * A step of * stands for every entry there. */
void node_assign(Node *root, const char *assignment, Place origin, Problems *problems);

/* Writes the tree as YAML that loads back to the same tree. Short collections take one line. */
void node_write(const Node *root, FILE *stream);
/* The node on one line, to show or to compare. NULL gives an empty text. */
char *node_summary(const Node *node);
