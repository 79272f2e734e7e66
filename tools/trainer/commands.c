/* `e911sim console`: its options, and a session from beginning to end. */
#include <string.h>
#include <unistd.h>

#include "tools/cli/jobs.h"
#include "tools/trainer/devices.h"
#include "tools/trainer/drill.h"
#include "tools/trainer/loop.h"

#define LOWEST_SPEED 0.01
#define HIGHEST_SPEED 100000

static void write_to_stdout(SeatDevice *device, const char *line)
{
    (void)device;
    puts(line);
}

static Console *open_drill(const Invocation *invocation, const char *name)
{
    uint64_t seed = DRILL_NO_SEED;
    if (!option_whole(invocation, "seed", 0, UINT64_MAX, &seed))
        return NULL;
    g_autoptr(Problems) problems = problems_new();
    Scenario *scenario = NULL;
    Drill *drill = drill_load(name, seed, &scenario, problems);
    problems_print(problems, stderr);
    if (!drill)
        return NULL;
    drill->supervised = option_given(invocation, "listen");
    return console_new(scenario, drill);
}

static Console *open_console(const Invocation *invocation)
{
    const char *path = command_arguments(invocation)[0];
    const char *drill = option_text(invocation, "drill");
    if (drill && !path && !option_given(invocation, "set"))
        return open_drill(invocation, drill);
    if (drill || !path || option_given(invocation, "seed")) {
        command_usage_error(invocation, "give either a SCENARIO, with any --set, or --drill, with "
                                        "any --seed; --drills lists the drills");
        return NULL;
    }
    Scenario *scenario = command_load_scenario(invocation, path, LOAD_EVERYTHING);
    if (!scenario)
        return NULL;
    Console *console = console_new(scenario, NULL);
    console->trace = session_trace_new(scenario, path, option_values(invocation, "set"));
    session_trace_start(console->trace, console->simulation);
    return console;
}

static void run_at_terminal(Seat *instructor, double speed)
{
    if (!instructor->console->drill)
        seat_say(instructor,
                 "e911sim console. Try: call NUMBER, status, watch, help. Ctrl-D leaves.");
    console_start_clock(instructor->console, speed);
    editor_run(instructor);
}

/* Returns false if the script cannot be read. */
static bool run_from_script(const Invocation *invocation, Seat *instructor, double speed)
{
    const char *path = option_text(invocation, "script");
    if (!path)
        path = "-";
    const bool real_time = option_given(invocation, "real-time");
    const bool listening = option_given(invocation, "listen");
    if (real_time)
        console_start_clock(instructor->console, speed);

    /* Unless the clock is running, a script in a file ends before any other terminal is heard. */
    const bool run_loop = real_time || (listening && strcmp(path, "-") == 0);
    if (!script_run(instructor, path, run_loop, LOOP_NO_FD))
        return false;

    /* The other terminals may stay after the script has ended, until a signal comes. */
    if (listening && !instructor->gone) {
        const int signals_fd = loop_catch_signals();
        loop_run(LOOP_NO_FD, signals_fd);
        close(signals_fd);
    }
    return true;
}

static ExitStatus run_session(const Invocation *invocation, Seat *instructor, double speed)
{
    Console *console = instructor->console;
    g_autoptr(Problems) problems = problems_new();
    if (console->drill && !drill_begin(console, problems)) {
        problems_print(problems, stderr);
        return EXIT_BAD_INPUT;
    }
    if (!option_given(invocation, "script") && isatty(STDIN_FILENO))
        run_at_terminal(instructor, speed);
    else if (!run_from_script(invocation, instructor, speed))
        return EXIT_BAD_INPUT;
    /* Nothing more may happen while the score is given and the other terminals are closed. */
    console_stop_clock(console);
    if (console->drill && !drill_end(console))
        return EXIT_MISSED;
    return EXIT_DONE;
}

static ExitStatus run_console(const Invocation *invocation)
{
    static SeatDevice standard_output = {.write = write_to_stdout};
    if (option_given(invocation, "drills")) {
        drill_list(stdout);
        return EXIT_DONE;
    }
    g_autoptr(Console) console = open_console(invocation);
    double speed = 1;
    if (!console || !option_real(invocation, "speed", LOWEST_SPEED, HIGHEST_SPEED, &speed))
        return EXIT_BAD_INPUT;
    Seat *instructor = console_add_seat(console, &standard_output);

    g_autoptr(RemoteServer) server = NULL;
    if (option_given(invocation, "listen")) {
        g_autoptr(GError) error = NULL;
        server = remote_listen(console, option_text(invocation, "listen"), &error);
        if (!server)
            return command_report_error(error);
    }
    return run_session(invocation, instructor, speed);
}

static const Option console_options[] = {
    {"script", "FILE", "take the commands from a file or a saved transcript"},
    {"real-time", NULL, "let the clock run by itself, even with a script or no terminal"},
    {"speed", "X", "when the clock runs by itself, run it at X times real time"},
    {"listen", "HOST:PORT", "let others join by telnet or nc; a port alone is on loopback"},
    {"drill", "NAME", "run a built-in drill, by name or number, or one from a file"},
    {"seed", "N", "vary the drill's numbers and faults; each seed gives its own"},
    {"drills", NULL, "list the built-in drills"},
    OPTION_SET,
    {0},
};

static const Command console_command = {
    .name = "console",
    .arguments = "[SCENARIO]",
    .summary = "Drive the switch by hand: place calls, cause faults, and repair them",
    .details = "At a terminal the clock runs by itself. With --script, or with no terminal on\n"
               "standard input, time moves only on `wait`, unless you give --real-time.\n"
               "The exit status is 1 if a drill ends with a goal unmet.",
    .example = "e911sim console data/scenarios/two-towns.yaml\n"
               "e911sim console --drill 1-first-call",
    .options = console_options,
    .most_arguments = 1,
    .run = run_console,
};

const Command *const trainer_commands[] = {&console_command, NULL};
