/* The verbs that concern the session itself: `save`, `transcript`, `trace`, `help` and `quit`. */
#include <string.h>

#include "base/outputs.h"
#include "scenario/office_writer.h"
#include "tandem/terminal/help.h"
#include "tools/trainer/drill.h"
#include "tools/trainer/position.h"
#include "tools/trainer/verbs.h"

/* A file's name may have spaces in it. */
enum { MOST_WORDS_IN_PATH = 16 };

static void list_verb(Seat *seat, const Verb *verb)
{
    if ((verb->instructor_only && !seat_is_instructor(seat)) ||
        (verb->not_live && seat->console->is_live))
        return;
    g_autofree char *form = g_strjoin(" ", verb->name, verb->arguments, NULL);
    seat_say(seat, "  %-31s %s", form, verb->summary);
}

static void list_verbs(Seat *seat, const Verb *verbs)
{
    for (const Verb *verb = verbs; verb->name; verb++)
        list_verb(seat, verb);
}

/* Lists the switch's messages whose names begin so. Returns false if there are none. */
static bool list_messages(Seat *seat, const char *beginning)
{
    bool any = false;
    for (size_t i = 0; terminal_message(i); i++) {
        const MessageHelp *message = terminal_message(i);
        if (g_ascii_strncasecmp(message->name, beginning, strlen(beginning)) == 0) {
            seat_say(seat, "  %-11s %s", message->name, message->summary);
            any = true;
        }
    }
    return any;
}

/* The name is that of a message, a verb or a printout, or the beginning of some messages' names. */
static void help_on_name(Seat *seat, const char *name)
{
    for (size_t i = 0; terminal_message(i); i++) {
        const MessageHelp *message = terminal_message(i);
        if (g_ascii_strcasecmp(message->name, name) == 0) {
            g_autofree char *details = terminal_message_details(i);
            seat_say(seat, "%s: %s\n%sExample: %s", message->name, message->summary, details,
                     message->example);
            return;
        }
    }
    const Verb *verb = verb_named(name);
    if (verb) {
        list_verb(seat, verb);
        return;
    }
    if (g_ascii_strncasecmp(name, "EN0", strlen("EN0")) == 0) {
        seat_say(seat, "That is a printout. After one, type explain; see also help EMCALL-PRT.");
        return;
    }
    if (!list_messages(seat, name))
        seat_refuse(seat, "there is no help on '%s'; type help for the topics", name);
}

/* Each page fits a screen of 24 lines. */
static void run_help(Seat *seat, char **words)
{
    const char *topic = words[0];
    if (!topic) {
        list_verbs(seat, call_verbs);
        list_verbs(seat, timing_verbs);
        list_verbs(seat, status_verbs);
        list_verbs(seat, fault_verbs);
        list_verbs(seat, general_verbs);
        seat_say(seat, "Anything else is typed to the switch, such as EMCALL-PRT-SUM NOW.\n"
                       "For more, type help messages, help attendant, help drill or help NAME.");
    } else if (g_ascii_strcasecmp(topic, "attendant") == 0) {
        list_verbs(seat, position_verbs);
    } else if (g_ascii_strcasecmp(topic, "drill") == 0) {
        list_verbs(seat, drill_verbs);
    } else if (g_ascii_strcasecmp(topic, "messages") == 0) {
        list_messages(seat, "");
        seat_say(seat, "A recent change adds an entry. With ;CHG after its name it alters one, and "
                       "with ;OUT it removes one. Try: help RC:ESN");
    } else {
        help_on_name(seat, topic);
    }
}

/* Writes the tree as YAML, or the transcript if there is no tree. */
static bool write_file(const Console *console, const char *path, const Node *tree, GError **error)
{
    g_autoptr(Outputs) outputs = outputs_new();
    outputs_protect_all(outputs, console->scenario->inputs);
    FILE *stream = outputs_open(outputs, path, error);
    if (!stream)
        return false;
    if (tree)
        node_write(tree, stream);
    else
        fputs(console->transcript.text->str, stream);
    return outputs_commit(outputs, error);
}

static void write_file_and_reply(Seat *seat, char **path_words, const Node *tree)
{
    g_autofree char *path = g_strjoinv(" ", path_words);
    GError *error = NULL;
    if (write_file(seat->console, path, tree, &error))
        seat_say(seat, "Saved %s.", path);
    else
        seat_refuse_error(seat, &error);
}

static void run_save(Seat *seat, char **words)
{
    const Scenario *scenario = seat->console->scenario;
    g_autoptr(GString) left_out = g_string_new(NULL);
    GError *error = NULL;
    const Office *const *offices = (const Office *const *)seat->console->live.offices->pdata;
    g_autoptr(Node) tree = office_writer_to_tree(offices, scenario, left_out, &error);
    if (!tree) {
        seat_refuse_error(seat, &error);
        return;
    }
    g_autofree char *path = g_strjoinv(" ", words);
    scenario_move_paths(tree, path);
    write_file_and_reply(seat, words, tree);
    if (left_out->len > 0)
        seat_say(seat,
                 "Left out, as unfinished or damaged:%s. Calls that led there will go elsewhere.",
                 left_out->str);
}

static void run_transcript(Seat *seat, char **words)
{
    write_file_and_reply(seat, words, NULL);
}

static void run_trace(Seat *seat, char **words)
{
    g_autofree char *path = g_strjoinv(" ", words);
    GError *error = NULL;
    if (!seat->console->trace)
        seat_refuse(seat, "a trace must name its scenario's file, so it needs e911sim console "
                          "SCENARIO; use transcript here");
    else if (session_trace_save(seat->console->trace, path, &error))
        seat_say(seat, "Saved %s.", path);
    else
        seat_refuse_error(seat, &error);
}

static void run_quit(Seat *seat, char **words)
{
    (void)words;
    /* When the instructor quits, the whole session ends, and drill_end deals with the calls. */
    if (!seat_is_instructor(seat)) {
        position_leave(seat);
        if (seat->console->drill && seat->device)
            drill_see_off(seat);
    }
    /* The next person to have this seat must not be able to hang up this one's callers. */
    GHashTableIter calls;
    gpointer placer = NULL;
    g_hash_table_iter_init(&calls, seat->console->followed);
    while (g_hash_table_iter_next(&calls, NULL, &placer)) {
        if (placer == seat)
            g_hash_table_iter_replace(&calls, NULL);
    }
    seat->gone = true;
    seat->watching = false;
}

const Verb general_verbs[] = {
    {"save", "FILE", "write the office as it now is, as YAML", .least_words = 1,
     .most_words = MOST_WORDS_IN_PATH, .instructor_only = true, .writes_file = true,
     .run = run_save},
    {"transcript", "FILE", "write this session, to be run by --script", .least_words = 1,
     .most_words = MOST_WORDS_IN_PATH, .instructor_only = true, .writes_file = true,
     .not_live = true, .run = run_transcript},
    {"trace", "FILE", "write this session's signals, for replay", .least_words = 1,
     .most_words = MOST_WORDS_IN_PATH, .instructor_only = true, .writes_file = true,
     .not_live = true, .run = run_trace},
    {"help", "[TOPIC]", "show this list, or help on one topic", .most_words = 1, .run = run_help},
    {"quit", "", "leave the console", .run = run_quit},
    {0},
};
