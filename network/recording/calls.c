/* run --calls: writes a CSV row for each attempt, in the order in which they were dialled. */
#include "network/recording/recorder.h"

#include "base/calendar.h"
#include "base/csv.h"
#include "base/duration.h"

typedef struct {
    Recorder recorder;
    Observer observer;
    const Plan *plan;
    const Simulation *simulation;
    FILE *stream;
    uint64_t next_serial; /* of the row that must be written next */
    GHashTable *held;     /* by serial: attempts that have ended, and wait for an older one */
} CallLog;

static char *destination_cell(const Simulation *simulation, Destination destination)
{
    if (!destination.dn)
        return g_strdup("");
    return simulation_describe(simulation, destination);
}

/* Only a real telephone can have no number. */
static char *number_cell(Tn number)
{
    if (!number)
        return g_strdup("");
    return g_strdup_printf("%010" G_GUINT64_FORMAT, number);
}

/* The digits that were sent to the PSAP, without KP and ST. */
static char *ani_cell(const Digits *ani)
{
    GString *cell = g_string_new(NULL);
    for (unsigned i = 0; i < ani->length; i++) {
        if (g_ascii_isdigit(ani->symbol[i]))
            g_string_append_c(cell, ani->symbol[i]);
    }
    return g_string_free(cell, FALSE);
}

/* Empty if `start` never happened. */
static char *seconds_cell(Msec start, Msec end)
{
    if (start == NEVER)
        return g_strdup("");
    return g_strdup(seconds_label(end - start).text);
}

static char *transfer_cell(const TransferRecord *transfer)
{
    if (transfer->asked == NEVER)
        return g_strdup("");
    return g_strdup(transfer_outcome_names[transfer->outcome]);
}

GStrv recorder_call_cells(const AttemptRecord *record, const Plan *plan,
                          const Simulation *simulation)
{
    const Msec waited_until = MIN(record->answered, record->ended);
    const WallTime start = wall_clock_read(&plan->wall, record->dialled);
    char *cells[CALL_LOG_COLUMNS + 1] = {
        g_strdup_printf("%" G_GUINT64_FORMAT, record->serial),                   /* call */
        g_strdup(wall_label(start).text),                                        /* start */
        g_strdup(topology_group_label(simulation->topology, record->from).text), /* from */
        number_cell(record->number),                                             /* number */
        g_strdup(record->esn ? number_label(record->esn).text : ""),             /* esn */
        g_strdup(record->esn ? level_names[record->level] : ""),                 /* level */
        destination_cell(simulation, record->destination),                       /* psap */
        ani_cell(&record->ani),                                                  /* ani */
        g_strdup(outcome_names[record->outcome]),                                /* outcome */
        seconds_cell(record->dialled, waited_until),                             /* wait */
        seconds_cell(waited_until, record->ended),                               /* talk */
        seconds_cell(0, record->dialled),                                        /* at */
        g_strdup_printf("%" G_GUINT64_FORMAT, record->caller),                   /* caller */
        g_strdup_printf("%u", record->redials + 1),                              /* attempt */
        seconds_cell(record->rang, waited_until),                                /* ringing */
        destination_cell(simulation, record->transferred_to),         /* transferred_to */
        transfer_cell(&record->transfer),                             /* transfer */
        seconds_cell(record->transfer.asked, record->transfer.ended), /* transfer_wait */
    };
    return g_memdup2(cells, sizeof cells);
}

static void write_row(const CallLog *log, const AttemptRecord *record)
{
    if (record->dialled < log->plan->warm_up)
        return;
    g_auto(GStrv) cells = recorder_call_cells(record, log->plan, log->simulation);
    for (int i = 0; i < CALL_LOG_COLUMNS; i++) {
        if (i > 0)
            fputc(',', log->stream);
        csv_write_text(log->stream, cells[i]);
    }
    fputc('\n', log->stream);
}

static void on_attempt(Observer *observer, const AttemptRecord *record)
{
    CallLog *log = CONTAINER_OF(observer, CallLog, observer);
    AttemptRecord *kept = g_memdup2(record, sizeof *record);
    g_hash_table_insert(log->held, &kept->serial, kept);
    for (;;) {
        const AttemptRecord *next = g_hash_table_lookup(log->held, &log->next_serial);
        if (!next)
            return;
        write_row(log, next);
        g_hash_table_remove(log->held, &log->next_serial);
        log->next_serial++;
    }
}

static bool finish(Recorder *recorder, GError **error)
{
    (void)error;
    CallLog *log = CONTAINER_OF(recorder, CallLog, recorder);
    g_hash_table_unref(log->held);
    g_free(log);
    return true;
}

Recorder *recorder_start_calls(const RunContext *context, const char *path, GError **error)
{
    FILE *stream = outputs_open(context->outputs, path, error);
    if (!stream)
        return NULL;
    fputs("call,start,from,number,esn,level,psap,ani,outcome,wait,talk,at,caller,attempt,ringing,"
          "transferred_to,transfer,transfer_wait\n",
          stream);
    CallLog *log = g_new(CallLog, 1);
    *log = (CallLog){
        .recorder = {finish},
        .observer = {.attempt_ended = on_attempt},
        .plan = context->plan,
        .simulation = context->simulation,
        .stream = stream,
        .next_serial = 1,
        .held = g_hash_table_new_full(g_int64_hash, g_int64_equal, NULL, g_free),
    };
    network_observe(context->network, &log->observer);
    return &log->recorder;
}
