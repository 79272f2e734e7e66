/* Something that watches a run and writes a file: --calls, --tty, --trace and the like.
 * It only listens, so it cannot change the result. */
#pragma once

#include "base/outputs.h"
#include "tandem/network/network.h"
#include "tools/scenario/scenario.h"

typedef struct {
    const Scenario *scenario;
    const char *path; /* of the scenario */
    Words settings;   /* each --set, or NULL */
    Tandem *tandem;   /* at time 0 */
    Network *network;
    Outputs *outputs;
    uint64_t seed;
} RunContext;

typedef struct Attachment Attachment;
struct Attachment {
    /* Called once when the run is over, while the switch still exists. Frees the attachment. */
    bool (*finish)(Attachment *attachment, GError **error);
};

/* NULL on an error. */
typedef Attachment *(*Attach)(const RunContext *context, const char *path, GError **error);

Attachment *attach_call_log(const RunContext *context, const char *path, GError **error);
Attachment *attach_printer(const RunContext *context, const char *path, GError **error);
Attachment *attach_trace(const RunContext *context, const char *path, GError **error);
Attachment *attach_billing(const RunContext *context, const char *path, GError **error);
Attachment *attach_database(const RunContext *context, const char *path, GError **error);

enum { CALL_LOG_COLUMNS = 16 };

/* An attempt's row, which --calls and --db share. */
GStrv call_log_cells(const AttemptRecord *record, const Plan *plan, const Translators *translators);
