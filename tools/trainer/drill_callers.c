/* A drill's own callers, and the ALI records that it has for their numbers. */
#include "tools/trainer/drill.h"

const DrillCaller *drill_caller_with(const Drill *drill, Tn number)
{
    for (guint i = 0; i < drill->callers->len; i++) {
        const DrillCaller *caller = &g_array_index(drill->callers, DrillCaller, i);
        if (caller->number == number)
            return caller;
    }
    return NULL;
}

const DrillCaller *drill_caller_of(const Console *console, uint64_t serial)
{
    if (!console->drill)
        return NULL;
    const AttemptRecord *attempt = network_attempt_of(console->network, serial);
    if (!attempt || attempt->script == NOT_SCRIPTED)
        return NULL;
    return drill_caller_with(console->drill, attempt->number);
}

/* The number for which the PSAP would ask the database, or 0 if none came. */
static Tn number_received(const Port *trunk)
{
    return desk_display(trunk).kind == DISPLAY_NUMBER ? desk_full_number(trunk) : 0;
}

static GStrv lines_of(const Node *record)
{
    g_autoptr(GStrvBuilder) lines = g_strv_builder_new();
    for (guint i = 0; i < node_count(record); i++)
        g_strv_builder_add(lines, node_at(record, i)->text);
    return g_strv_builder_end(lines);
}

GStrv drill_ali_screen(const Console *console, const Port *trunk)
{
    if (!console->drill)
        return NULL;
    const Tn number = number_received(trunk);
    const GArray *callers = console->drill->callers;
    bool has_records = false;
    for (guint i = 0; i < callers->len; i++) {
        const DrillCaller *caller = &g_array_index(callers, DrillCaller, i);
        if (!caller->ali)
            continue;
        if (caller->number == number)
            return lines_of(caller->ali);
        has_records = true;
    }
    const bool has_database = network_ali_counts(console->network) != NULL;
    if (has_database || !has_records)
        return NULL;
    return g_strsplit("NO RECORD FOUND", "\n", -1);
}
