#include <errno.h>
#include <string.h>

#include "base/outputs.h"
#include "tools/cli/jobs.h"

static ExitStatus run(int argc, char **argv)
{
    static const Command *const *const jobs[] = {planner_commands, ci_commands, trainer_commands,
                                                 database_commands};
    if (argc == 2 && strcmp(argv[1], "--version") == 0) {
        puts("e911sim " E911SIM_VERSION);
        return EXIT_DONE;
    }
    g_autoptr(GPtrArray) commands = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    for (size_t job = 0; job < G_N_ELEMENTS(jobs); job++) {
        for (const Command *const *each = jobs[job]; *each; each++)
            g_ptr_array_add(commands, (gpointer)(guintptr)*each);
    }
    const Command program = {
        .name = "e911sim",
        .arguments = "COMMAND",
        .summary = "Simulates an E911 selective-routing tandem, signal by signal.",
        .details = "Exit status: 0 done; 1 an expectation or target was missed, or records were "
                   "rejected;\n"
                   "2 bad usage or bad input; 3 could not finish.",
        .example = "e911sim run data/scenarios/two-towns.yaml\ne911sim run --help",
        .options = (const Option[]){{"version", NULL, "show the version"}, {0}},
        .subcommands = (const Command *const *)commands->pdata};
    return command_dispatch(&program, NULL, argc, argv);
}

int main(int argc, char **argv)
{
    outputs_guard_interruption(EXIT_UNFINISHED);
    const ExitStatus status = run(argc, argv);
    if (status != EXIT_UNFINISHED && (fflush(stdout) != 0 || ferror(stdout))) {
        fprintf(stderr, "e911sim: cannot write to standard output: %s\n", g_strerror(errno));
        return EXIT_UNFINISHED;
    }
    return (int)status;
}
