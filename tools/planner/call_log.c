/* --calls: a CSV row for each attempt, in order of dialling. */
#include "tools/planner/attachment.h"

#include "base/calendar.h"
#include "base/csv.h"
#include "base/duration.h"

typedef struct {
    Attachment attachment;
    Observer observer;
    const Plan *plan;
    const Translators *translators;
    FILE *stream;
    uint64_t next_serial;
    GHashTable *early; /* attempts that ended before an older one, by serial */
} CallLog;

static void write_destination(const CallLog *log, Tn dn)
{
    g_autofree char *name = dn ? translators_describe_dn(log->translators, dn) : NULL;
    csv_write_text(log->stream, name ? name : "");
}

static void write_row(const CallLog *log, const AttemptRecord *record)
{
    FILE *stream = log->stream;
    if (record->dialled < log->plan->warm_up)
        return;
    fprintf(stream, "%" G_GUINT64_FORMAT ",%s,%s,%010" G_GUINT64_FORMAT ",%.0u,%s,", record->serial,
            wall_label(log->plan->start + record->dialled).text,
            record->from ? grouped(record->from).text : "local", record->number, record->esn,
            record->esn ? level_names[record->level] : "");
    write_destination(log, record->destination);
    fputc(',', stream);
    for (unsigned i = 0; i < record->ani.length; i++) {
        if (g_ascii_isdigit(record->ani.symbol[i]))
            fputc(record->ani.symbol[i], stream);
    }
    const Msec waited_until = MIN(record->answered, record->ended);
    fprintf(stream, ",%s,%s,%s,%s,%" G_GUINT64_FORMAT ",%u,%s,", outcome_names[record->outcome],
            seconds_label(waited_until - record->dialled).text,
            seconds_label(record->ended - waited_until).text, seconds_label(record->dialled).text,
            record->caller, record->redials + 1,
            record->rang == NEVER ? "" : seconds_label(waited_until - record->rang).text);
    write_destination(log, record->transferred_to);
    fputc('\n', stream);
}

static void on_attempt(Observer *observer, const AttemptRecord *record)
{
    CallLog *log = CONTAINER_OF(observer, CallLog, observer);
    AttemptRecord *kept = g_memdup2(record, sizeof *record);
    g_hash_table_insert(log->early, &kept->serial, kept);
    for (; (kept = g_hash_table_lookup(log->early, &log->next_serial)); log->next_serial++) {
        write_row(log, kept);
        g_hash_table_remove(log->early, &log->next_serial);
    }
}

static bool finish(Attachment *attachment, GError **error)
{
    (void)error;
    CallLog *log = CONTAINER_OF(attachment, CallLog, attachment);
    g_hash_table_unref(log->early);
    g_free(log);
    return true;
}

Attachment *attach_call_log(const RunContext *context, const char *path, GError **error)
{
    FILE *stream = outputs_open(context->outputs, path, error);
    if (!stream)
        return NULL;
    fputs("call,start,from,number,esn,level,psap,ani,outcome,wait,talk,at,caller,attempt,ringing,"
          "transferred_to\n",
          stream);
    CallLog *log = g_new(CallLog, 1);
    *log = (CallLog){{finish},
                     {.attempt_ended = on_attempt},
                     context->scenario->plan,
                     tandem_office(context->tandem)->translators,
                     stream,
                     1,
                     g_hash_table_new_full(g_int64_hash, g_int64_equal, NULL, g_free)};
    network_observe(context->network, &log->observer);
    return &log->attachment;
}
