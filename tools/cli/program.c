/* The table of commands, and the help of the program itself. */
#include "tools/cli/program.h"

#include "tools/cli/jobs.h"

static const Command *const *const tools[] = {
    planner_commands,  replay_commands, trainer_commands, classroom_commands,
    database_commands, live_commands,   audio_commands};

static const Command top_level = {
    .name = "e911sim",
    .arguments = "COMMAND",
    .summary = "Simulates an E911 selective-routing tandem, signal by signal.",
    .details = "Exit status: 0 done; 1 an expectation or target was missed, or records were "
               "rejected;\n"
               "2 bad usage or bad input; 3 could not finish.",
    .example = "e911sim run data/scenarios/two-towns.yaml\ne911sim run --help",
    .options = (const Option[]){{"version", NULL, "show the version"}, {0}},
};

Program *program_new(void)
{
    Program *program = g_new(Program, 1);
    program->commands = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    for (size_t i = 0; i < G_N_ELEMENTS(tools); i++) {
        for (const Command *const *each = tools[i]; *each; each++)
            g_ptr_array_add(program->commands, (gpointer)(guintptr)*each);
    }
    program->command = top_level;
    program->command.subcommands = (const Command *const *)program->commands->pdata;
    return program;
}

void program_free(Program *program)
{
    g_ptr_array_unref(program->commands);
    g_free(program);
}
