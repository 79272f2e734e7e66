/* run --trace: writes a run down as a trace that replays exactly. */
#include <stdlib.h>
#include <string.h>

#include "base/calendar.h"
#include "tools/ci/tap.h"
#include "tools/planner/attachment.h"

typedef struct {
    Attachment attachment;
    Tap tap;
    FILE *stream;
} Recorder;

static void write_line(Tap *tap, const TraceLine *line)
{
    g_autoptr(GString) text = g_string_new(NULL);
    trace_format_line(line, text);
    fprintf(CONTAINER_OF(tap, Recorder, tap)->stream, "%s\n", text->str);
}

static GStrv real_steps(const char *path)
{
    char resolved[PATH_MAX];
    return g_strsplit(realpath(path, resolved) ? resolved : path, "/", -1);
}

/* Relative where the two share a folder, so that they can be moved together; else absolute. */
static char *path_from_trace(const char *trace, const char *path)
{
    g_autofree char *folder = g_path_get_dirname(trace);
    g_auto(GStrv) from = real_steps(folder);
    g_auto(GStrv) to = real_steps(path);
    size_t common = 0;
    while (from[common] && to[common] && strcmp(from[common], to[common]) == 0)
        common++;
    if (common < 2 || strcmp(trace, "-") == 0)
        return g_strjoinv("/", to);
    GString *relative = g_string_new(NULL);
    for (size_t i = common; from[i]; i++)
        g_string_append(relative, "../");
    g_autofree char *rest = g_strjoinv("/", to + common);
    return g_string_free(g_string_append(relative, rest), FALSE);
}

/* A file named on the command line is relative to the working folder, and in a trace it is not. */
static void write_rebased(FILE *stream, const char *trace, const char *key, const Node *name)
{
    if (!name || name->kind != NODE_SCALAR || strcmp(name->place.file, "--set") != 0)
        return;
    g_autofree char *path = path_from_trace(trace, name->text);
    g_autoptr(GString) quoted = g_string_new(path);
    g_string_replace(quoted, "'", "''", 0);
    fprintf(stream, "set office.%s='%s'\n", key, quoted->str);
}

static void write_head(FILE *stream, const RunContext *context, const char *trace)
{
    const Node *office = node_get(context->scenario->tree, "office");
    const bool from_file = strcmp(office->place.file, "--set") != 0;
    g_autofree char *path = path_from_trace(trace, from_file ? office->place.file : context->path);
    fprintf(stream, "e911sim-trace 1\n# A recorded run, seed %" G_GUINT64_FORMAT ".\noffice %s\n",
            context->seed, path);
    Words settings = context->settings;
    /* Whatever came before --set office=FILE went with the office that it replaced. */
    for (Words each = settings; from_file && each && *each; each++)
        settings = g_str_has_prefix(*each, "office=") ? each + 1 : settings;
    for (; settings && *settings; settings++) {
        g_autofree char *one_line = g_strdelimit(g_strdup(*settings), "\r\n", ' ');
        if (g_str_has_prefix(one_line, "office"))
            fprintf(stream, "set %s\n", one_line);
    }
    const Node *files = node_get(office, "routing_files");
    write_rebased(stream, trace, "database", node_get(office, "database"));
    write_rebased(stream, trace, "routing_files", files);
    for (guint i = 0; i < node_count(files); i++) {
        g_autofree char *key = g_strdup_printf("routing_files.%u", i);
        write_rebased(stream, trace, key, node_at(files, i));
    }
    fprintf(stream, "start %s\n\n", wall_label(context->scenario->plan->wall.start).text);
}

static bool finish(Attachment *attachment, GError **error)
{
    (void)error;
    Recorder *recorder = CONTAINER_OF(attachment, Recorder, attachment);
    Tandem *tandem = recorder->tap.tandem;
    const Msec now = tandem_now(tandem);
    fputc('\n', recorder->stream);
    for (int count = 0; count < COUNT_KINDS; count++) {
        g_autofree char *words = g_strdup_printf("%s %" G_GUINT64_FORMAT, count_names[count],
                                                 tandem_counts(tandem)->of[count]);
        write_line(
            &recorder->tap,
            &(TraceLine){
                .mark = MARK_ASSERT, .from = now, .to = now, .port = "count", .words = words});
    }
    tandem_unlisten(tandem, &recorder->tap.listener);
    g_free(recorder);
    return true;
}

Attachment *attach_trace(const RunContext *context, const char *path, GError **error)
{
    FILE *stream = outputs_open(context->outputs, path, error);
    if (!stream)
        return NULL;
    write_head(stream, context, path);
    Recorder *recorder = g_new(Recorder, 1);
    *recorder = (Recorder){{finish}, .stream = stream};
    tap_attach(&recorder->tap, context->tandem, write_line);
    return &recorder->attachment;
}
