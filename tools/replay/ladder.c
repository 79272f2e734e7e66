/* Collects the rows of a ladder, and tells which call each belongs to. */
#include "tools/replay/ladder.h"

#include "network/hands.h"
#include "network/link.h"
#include "network/recording/tap.h"

enum { STRING_CHUNK_SIZE = 4096 };

struct Ladder {
    Tap tap;
    GArray *watchers;
    GArray *rows; /* LadderRow */
    GStringChunk *strings;
    GHashTable *calls; /* by Port: the call that it has, or last had */
    GArray *numbers;   /* Tn: for each call after those forgotten, the caller's number, or 0 */
    unsigned forgotten;
    const Clock *clock;
    bool keeps_steps, numbers_by_caller;
};

unsigned ladder_call_on(const Ladder *ladder, const Port *port)
{
    const unsigned call = GPOINTER_TO_UINT(g_hash_table_lookup(ladder->calls, port));
    return call > ladder->forgotten ? call : 0;
}

static Tn *number_of(const Ladder *ladder, unsigned call)
{
    return &g_array_index(ladder->numbers, Tn, call - ladder_first_call(ladder));
}

static void put_in_call(Ladder *ladder, Port *port, unsigned call)
{
    g_hash_table_insert(ladder->calls, port, GUINT_TO_POINTER(call));
}

/* The switch has not yet acted on the signal. */
static void on_received(Listener *listener, Port *port, const Signal *signal)
{
    Ladder *ladder = watcher_of(listener)->owner;
    if (port_status(port) == STATUS_BUSY || signal->kind == SIGNAL_ON_HOOK)
        return;
    if (signal->kind != SIGNAL_OFF_HOOK || port->to_psap) {
        put_in_call(ladder, port, 0);
        return;
    }
    unsigned call = ladder_call_count(ladder) + 1;
    if (ladder->numbers_by_caller)
        call = (unsigned)network_caller_seizing(port);
    put_in_call(ladder, port, call);
    if (call > ladder_call_count(ladder))
        g_array_set_size(ladder->numbers, call - ladder->forgotten);
    if (!port->group && call > ladder->forgotten)
        *number_of(ladder, call) = port->tn;
}

static void on_sent(Listener *listener, Port *port, const Signal *signal)
{
    Ladder *ladder = watcher_of(listener)->owner;
    if (port->is_link && signal->kind == SIGNAL_WINK)
        put_in_call(ladder, port, ladder_call_on(ladder, link_peer(port)));
}

/* NULL for a step that does not decide where the call goes. */
static char *describe_step(const Office *office, const Step *step)
{
    g_autofree char *name = office_describe(office, step->number);
    g_autofree char *next = office_describe(office, step->forward_to);
    const char *cause = cause_meanings[step->cause];
    switch (step->kind) {
    case STEP_SELECTED:
        return g_strdup_printf("ESN %u, by %s", step->selection->esn,
                               level_names[step->selection->level]);
    case STEP_FORWARDED:
        return g_strdup_printf("from %s to %s: %s", name, next, cause);
    case STEP_SEIZED:
        return g_strdup_printf("%s to %s", step->transfer ? "transfer" : "route", name);
    case STEP_REFUSED:
        return g_strdup_printf("refused: %s", cause);
    default:
        return NULL;
    }
}

static void add_step(Ladder *ladder, const Office *office, const Step *step)
{
    g_autofree char *words = describe_step(office, step);
    if (!words)
        return;
    const LadderRow row = {.at = ladder->clock->now,
                           .call = ladder_call_on(ladder, step->port),
                           .side = LADDER_PSAP,
                           .is_step = true,
                           .tandem = office->tandem_index,
                           .port = "",
                           .words = g_string_chunk_insert_const(ladder->strings, words)};
    g_array_append_val(ladder->rows, row);
}

static void on_step(Listener *listener, const Step *step)
{
    Ladder *ladder = watcher_of(listener)->owner;
    const unsigned call = ladder_call_on(ladder, step->port);
    if (ladder->keeps_steps)
        add_step(ladder, tandem_office(watcher_of(listener)->tandem), step);
    if (step->kind == STEP_SEIZED)
        put_in_call(ladder, step->other, call);
    else if (step->kind == STEP_SELECTED && call && step->port->group)
        *number_of(ladder, call) = step->number;
}

static void on_heard(Tap *tap, const TraceLine *line, const Tandem *tandem, const Port *port)
{
    Ladder *ladder = CONTAINER_OF(tap, Ladder, tap);
    LadderRow row = {.at = line->from,
                     .call = ladder_call_on(ladder, port),
                     .side = LADDER_PSAP,
                     .to_tandem = line->mark == MARK_INPUT,
                     .tandem = tandem_office(tandem)->tandem_index,
                     .port = g_string_chunk_insert_const(ladder->strings, line->port),
                     .words = g_string_chunk_insert_const(ladder->strings, line->words)};
    if (port && port->is_link && !row.to_tandem) {
        row.side = LADDER_LINK;
        row.far_tandem = group_id_tandem(simulation_group_of(link_peer(port)));
    } else if (port && !port->is_link && !port->to_psap) {
        row.side = LADDER_CALLER;
    }
    g_array_append_val(ladder->rows, row);
}

Ladder *ladder_new(const Simulation *simulation)
{
    const Listener callbacks = {.received = on_received, .sent = on_sent, .stepped = on_step};
    Ladder *ladder = g_new(Ladder, 1);
    /* These listen before the tap does, so that a signal's call is known when its row is made. */
    *ladder = (Ladder){.watchers = watch_tandems(simulation, callbacks, ladder),
                       .rows = g_array_new(FALSE, FALSE, sizeof(LadderRow)),
                       .strings = g_string_chunk_new(STRING_CHUNK_SIZE),
                       .calls = g_hash_table_new(NULL, NULL),
                       .numbers = g_array_new(FALSE, TRUE, sizeof(Tn)),
                       .clock = &simulation->clock};
    tap_attach(&ladder->tap, simulation, on_heard);
    return ladder;
}

void ladder_free(Ladder *ladder)
{
    tap_detach(&ladder->tap);
    g_array_unref(ladder->watchers);
    g_array_unref(ladder->rows);
    g_string_chunk_free(ladder->strings);
    g_hash_table_unref(ladder->calls);
    g_array_unref(ladder->numbers);
    g_free(ladder);
}

void ladder_keep_steps(Ladder *ladder)
{
    ladder->keeps_steps = true;
}

void ladder_number_by_caller(Ladder *ladder)
{
    ladder->numbers_by_caller = true;
}

unsigned ladder_call_count(const Ladder *ladder)
{
    return ladder->forgotten + ladder->numbers->len;
}

unsigned ladder_first_call(const Ladder *ladder)
{
    return ladder->forgotten + 1;
}

void ladder_forget_through(Ladder *ladder, unsigned call)
{
    GStringChunk *strings = g_string_chunk_new(STRING_CHUNK_SIZE);
    guint kept = 0;
    for (guint i = 0; i < ladder->rows->len; i++) {
        LadderRow row = g_array_index(ladder->rows, LadderRow, i);
        if (row.call <= call)
            continue;
        row.port = g_string_chunk_insert_const(strings, row.port);
        row.words = g_string_chunk_insert_const(strings, row.words);
        g_array_index(ladder->rows, LadderRow, kept) = row;
        kept++;
    }
    g_array_set_size(ladder->rows, kept);
    g_string_chunk_free(ladder->strings);
    ladder->strings = strings;
    g_array_remove_range(ladder->numbers, 0, call - ladder->forgotten);
    ladder->forgotten = call;
}

static bool is_chosen(const Ladder *ladder, const LadderRow *row, LadderChoice choice)
{
    if (choice.number)
        return row->call && *number_of(ladder, row->call) == choice.number;
    return !choice.call || row->call == choice.call;
}

GArray *ladder_rows(const Ladder *ladder, LadderChoice choice)
{
    GArray *rows = g_array_new(FALSE, FALSE, sizeof(LadderRow));
    for (guint i = 0; i < ladder->rows->len; i++) {
        const LadderRow *row = &g_array_index(ladder->rows, LadderRow, i);
        if (is_chosen(ladder, row, choice))
            g_array_append_vals(rows, row, 1);
    }
    return rows;
}
