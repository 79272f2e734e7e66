#include "tools/planner/commands.h"

#include "tools/planner/attachment.h"
#include "tools/planner/expectations.h"
#include "tools/planner/summary.h"

typedef enum { FORMAT_TEXT, FORMAT_JSON } Format;

static const struct {
    const char *option;
    Attach attach;
} attachers[] = {{"calls", attach_call_log},
                 {"tty", attach_printer},
                 {"billing", attach_billing},
                 {"trace", attach_trace},
                 {"db", attach_database}};

/* NULL if the run failed, or a file could not be opened or finished. */
static Tally *run_with_attachments(const Invocation *invocation, const RunContext *context,
                                   GError **error)
{
    Attachment *attachments[G_N_ELEMENTS(attachers)] = {NULL};
    bool sound = true;
    for (size_t i = 0; sound && i < G_N_ELEMENTS(attachers); i++) {
        const char *path = option_text(invocation, attachers[i].option);
        attachments[i] = path ? attachers[i].attach(context, path, error) : NULL;
        sound = !path || attachments[i];
    }
    g_autoptr(Tally) tally =
        sound ? tally_run(context->tandem, context->network, context->scenario->plan, error) : NULL;
    sound = tally != NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(attachers); i++) {
        if (attachments[i])
            sound &= attachments[i]->finish(attachments[i], sound ? error : NULL);
    }
    return sound ? g_steal_pointer(&tally) : NULL;
}

/* When a file goes to standard output, the summary steps aside so that the file can be piped. */
static FILE *summary_stream(const Invocation *invocation)
{
    for (size_t i = 0; i < G_N_ELEMENTS(attachers); i++) {
        if (g_strcmp0(option_text(invocation, attachers[i].option), "-") == 0)
            return stderr;
    }
    return stdout;
}

static ExitStatus run(const Invocation *invocation)
{
    static const char *const formats[] = {"text", "json", NULL};
    int format = FORMAT_TEXT;
    if (!option_choice(invocation, "format", formats, &format))
        return EXIT_BAD_INPUT;
    g_autoptr(Scenario) scenario =
        command_load_scenario(invocation, arguments_of(invocation)[0], LOAD_EVERYTHING);
    uint64_t seed = scenario ? scenario->plan->seed : 0;
    if (!scenario || !option_whole(invocation, "seed", 0, UINT64_MAX, &seed))
        return EXIT_BAD_INPUT;

    g_autoptr(Outputs) outputs = outputs_new();
    outputs_protect_all(outputs, scenario->inputs);
    g_autoptr(Tandem) tandem = tandem_new(scenario->office, scenario->plan->start);
    g_autoptr(Network) network = network_new(tandem, scenario->plan, seed, 0);
    g_autoptr(Problems) misses = problems_new();
    ExpectationWatch watch;
    expectations_watch(&watch, scenario, network, misses);
    g_autoptr(GError) error = NULL;
    g_autoptr(Tally) tally = run_with_attachments(
        invocation,
        &(RunContext){scenario, arguments_of(invocation)[0], option_values(invocation, "set"),
                      tandem, network, outputs, seed},
        &error);
    if (!tally || !outputs_commit(outputs, &error))
        return report_error(error);

    (format == FORMAT_JSON ? summary_write_json : summary_write_text)(scenario, seed, tally,
                                                                      summary_stream(invocation));
    fflush(stdout);
    problems_print(misses, stderr);
    return problems_error_count(misses) ? EXIT_MISSED : EXIT_DONE;
}

const Command run_command = {
    .name = "run",
    .arguments = "SCENARIO",
    .summary = "Run a scenario's calls through the switch, and sum up where they went",
    .details = "A FILE of - is standard output; the summary then goes to standard error.",
    .example = "e911sim run data/scenarios/two-towns.yaml --set office.psaps.police-a.trunks=4",
    .options =
        (const Option[]){
            {"seed", "N", "draw other callers than the scenario's seed does"},
            {"format", "FORMAT", "text (the default) or json"},
            {"calls", "FILE.csv", "write a row for each attempt"},
            {"tty", "FILE", "write what the maintenance terminal prints"},
            {"billing", "FILE.csv", "write the billing records of transfers to outside numbers"},
            {"trace", "FILE", "record the run as a trace that replays exactly"},

            {"db", "FILE", "store the calls and printouts in a new SQLite file"},
            OPTION_SET,
            {0}},
    .least_arguments = 1,
    .most_arguments = 1,
    .run = run,
};
