#include "base/yaml.h"

#include <string.h>
#include <yaml.h>

enum { WIDEST_FLOW = 72, LINE_WIDTH = 120 };

/* Roughly how wide the node is on one line; counting stops once that is too wide. */
static size_t flow_width(const Node *node)
{
    size_t width = strlen(node->text) + 2 + (node->key ? strlen(node->key->text) + 2 : 0);
    for (guint i = 0; i < node_count(node) && width <= WIDEST_FLOW; i++)
        width += flow_width(node_at(node, i));
    return width;
}

static void emit_scalar(yaml_emitter_t *emitter, const Node *node)
{
    const bool null = node->kind == NODE_NULL;
    const bool looks_null = !null && (!*node->text || strcmp(node->text, "~") == 0);
    g_autofree char *text = g_utf8_make_valid(null ? "~" : node->text, -1);
    yaml_event_t event;
    yaml_scalar_event_initialize(&event, NULL, NULL, (yaml_char_t *)text, -1, 1, 1,
                                 looks_null ? YAML_DOUBLE_QUOTED_SCALAR_STYLE
                                            : YAML_ANY_SCALAR_STYLE);
    yaml_emitter_emit(emitter, &event);
}

static void emit_node(yaml_emitter_t *emitter, const Node *node, unsigned depth)
{
    if (!node->items) {
        emit_scalar(emitter, node);
        return;
    }
    const bool mapping = node->kind == NODE_MAPPING;
    const bool flow = depth > 0 && flow_width(node) <= WIDEST_FLOW;
    yaml_event_t event;
    if (mapping)
        yaml_mapping_start_event_initialize(
            &event, NULL, NULL, 1, flow ? YAML_FLOW_MAPPING_STYLE : YAML_BLOCK_MAPPING_STYLE);
    else
        yaml_sequence_start_event_initialize(
            &event, NULL, NULL, 1, flow ? YAML_FLOW_SEQUENCE_STYLE : YAML_BLOCK_SEQUENCE_STYLE);
    yaml_emitter_emit(emitter, &event);
    for (guint i = 0; i < node_count(node); i++) {
        if (mapping)
            emit_scalar(emitter, node_at(node, i)->key);
        emit_node(emitter, node_at(node, i), depth + 1);
    }
    (mapping ? yaml_mapping_end_event_initialize : yaml_sequence_end_event_initialize)(&event);
    yaml_emitter_emit(emitter, &event);
}

void node_write(const Node *root, FILE *stream)
{
    yaml_emitter_t emitter;
    yaml_event_t event;
    yaml_emitter_initialize(&emitter);
    yaml_emitter_set_output_file(&emitter, stream);
    yaml_emitter_set_unicode(&emitter, 1);
    yaml_emitter_set_width(&emitter, LINE_WIDTH);
    yaml_emitter_open(&emitter);
    yaml_document_start_event_initialize(&event, NULL, NULL, NULL, 1);
    yaml_emitter_emit(&emitter, &event);
    emit_node(&emitter, root, 0);
    yaml_document_end_event_initialize(&event, 1);
    yaml_emitter_emit(&emitter, &event);
    yaml_emitter_close(&emitter);
    yaml_emitter_delete(&emitter);
}

static void summarise(const Node *node, GString *text)
{
    const char *brackets = node->kind == NODE_MAPPING ? "{}" : "[]";
    g_string_append(text, node->kind == NODE_NULL ? "~" : node->text);
    if (!node->items)
        return;
    g_string_append_c(text, brackets[0]);
    for (guint i = 0; i < node_count(node); i++) {
        g_string_append(text, i > 0 ? ", " : "");
        if (node->kind == NODE_MAPPING)
            g_string_append_printf(text, "%s: ", node_at(node, i)->key->text);
        summarise(node_at(node, i), text);
    }
    g_string_append_c(text, brackets[1]);
}

char *node_summary(const Node *node)
{
    GString *text = g_string_new(NULL);
    if (node)
        summarise(node, text);
    return g_string_free(text, FALSE);
}
