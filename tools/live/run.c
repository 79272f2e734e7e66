/* A live run from beginning to end: a console with a gateway beside it, and the run's files. */
#include <errno.h>
#include <unistd.h>

#include "base/error.h"
#include "network/recording/recorder.h"
#include "tools/live/command.h"
#include "tools/live/options.h"
#include "tools/live/screen.h"
#include "tools/trainer/devices.h"
#include "tools/trainer/loop.h"

static const struct {
    const char *option;
    RecorderStart start;
} recordings[] = {{"calls", recorder_start_calls}, {"trace", recorder_start_trace}};

typedef struct {
    const Invocation *invocation;
    Console *console;
    Outputs *outputs;
    Recorder *recorders[G_N_ELEMENTS(recordings)];
    /* The instructor's, unless the line editor has taken its place. */
    SeatDevice device;
    Screen *screen;
    Seat *instructor;
    int signals_fd;
    bool has_begun;
} LiveRun;

static void write_to_stdout(SeatDevice *device, const char *line)
{
    screen_write(CONTAINER_OF(device, LiveRun, device)->screen, line);
}

/* A signal during a script's `wait` ends the whole run, as it does at any other time. */
static bool is_interrupted(SeatDevice *device)
{
    const LiveRun *run = CONTAINER_OF(device, LiveRun, device);
    if (loop_take_signal(run->signals_fd) != LOOP_NOTHING)
        run->instructor->gone = true;
    return run->instructor->gone;
}

static bool start_recording(LiveRun *run, GError **error)
{
    const Scenario *scenario = run->console->scenario;
    const char *trace = option_text(run->invocation, "trace");
    const char *script = option_text(run->invocation, "script");
    outputs_protect_all(run->outputs, scenario->inputs);
    if (script)
        outputs_protect(run->outputs, script);
    if (script && !g_str_equal(script, "-") && access(script, R_OK) != 0)
        return fail_input(error, "%s: %s", script, g_strerror(errno));
    g_autofree char *office_lines = NULL;
    if (trace)
        office_lines = scenario_trace_head(scenario, command_arguments(run->invocation)[0],
                                           option_values(run->invocation, "set"), trace);
    const RunContext context = {.simulation = run->console->simulation,
                                .network = run->console->network,
                                .outputs = run->outputs,
                                .plan = scenario->plan,
                                .office_lines = office_lines};
    for (size_t i = 0; i < G_N_ELEMENTS(recordings); i++) {
        const char *path = option_text(run->invocation, recordings[i].option);
        if (!path)
            continue;
        if (g_str_equal(path, "-"))
            return fail_input(error, "--%s needs a file, because the console has standard output",
                              recordings[i].option);
        run->recorders[i] = recordings[i].start(&context, path, error);
        if (!run->recorders[i])
            return false;
    }
    return true;
}

/* Neither kind of recorder can fail here. A full disk shows when the outputs are committed. */
static void stop_recording(const LiveRun *run)
{
    for (size_t i = 0; i < G_N_ELEMENTS(recordings); i++) {
        if (run->recorders[i])
            run->recorders[i]->finish(run->recorders[i], NULL);
    }
}

static void greet(const LiveRun *run, const Gateway *gateway)
{
    Console *console = run->console;
    if (option_given(run->invocation, "i3") && !plan_has_database(console->scenario->plan))
        fputs("warning: the scenario has no database, so --i3 will send no addresses\n", stderr);
    if (console->scenario->plan->traffic->len > 0 && !console->traffic)
        seat_say(run->instructor, "The scenario's traffic is off. To start it, type: traffic on");
    g_autofree char *uri = peer_uri(&(Peer){.at = gateway_endpoint(gateway)}, SIP_SAFE_USER);
    fprintf(stderr, "call %s\nready\n", uri);
}

/* Returns when the instructor leaves or a signal comes, or false if the script cannot be read. */
static bool serve(const LiveRun *run)
{
    const char *script = option_text(run->invocation, "script");
    const bool at_terminal = !script && isatty(STDIN_FILENO);
    if (at_terminal && tcgetpgrp(STDIN_FILENO) == getpgrp()) {
        seat_say(run->instructor, "e911sim live. Try: status, watch, help. Ctrl-D leaves.");
        editor_run(run->instructor);
        return true;
    }
    /* A job in the background would be stopped if it read from its terminal. */
    if (!at_terminal && !script_run(run->instructor, script ? script : "-", true, run->signals_fd))
        return false;
    if (!run->instructor->gone)
        loop_run(LOOP_NO_FD, run->signals_fd);
    return true;
}

static ExitStatus run_gateway(LiveRun *run, const GatewaySettings *settings)
{
    Console *console = run->console;
    g_autoptr(GError) error = NULL;
    g_autoptr(RemoteServer) server = NULL;
    if (option_given(run->invocation, "listen")) {
        server = remote_listen(console, option_text(run->invocation, "listen"), &error);
        if (!server)
            return command_report_error(error);
    }
    Gateway *gateway = gateway_new(console, settings, &error);
    if (!gateway)
        return command_report_error(error);
    console_set_traffic(console, option_given(run->invocation, "traffic"));
    console_start_clock(console, 1);
    run->has_begun = true;
    greet(run, gateway);
    const bool served = serve(run);

    pacer_catch_up(console->pacer);
    console_stop_clock(console);
    g_clear_pointer(&server, remote_close);
    gateway_free(gateway);
    network_stop(console->network);
    return served ? EXIT_DONE : EXIT_BAD_INPUT;
}

static ExitStatus run_and_record(LiveRun *run, const GatewaySettings *settings)
{
    g_autoptr(GError) error = NULL;
    if (!start_recording(run, &error)) {
        stop_recording(run);
        return command_report_error(error);
    }
    const ExitStatus status = run_gateway(run, settings);
    stop_recording(run);
    /* A run that never began must not replace the files of an earlier one. */
    if (!run->has_begun)
        return status;
    if (!outputs_commit(run->outputs, &error))
        return command_report_error(error);
    g_autofree char *fault = simulation_audit(run->console->simulation);
    if (fault) {
        fprintf(stderr, "e911sim live: internal fault: %s\n", fault);
        return EXIT_UNFINISHED;
    }
    return status;
}

ExitStatus live_run(const Invocation *invocation)
{
    Scenario *scenario =
        command_load_scenario(invocation, command_arguments(invocation)[0], LOAD_EVERYTHING);
    if (!scenario)
        return EXIT_BAD_INPUT;
    scenario->plan->warm_up = 0; /* or --calls would leave the first calls out */
    g_autoptr(Console) console = console_new(scenario, NULL);
    console->is_live = true;
    g_autoptr(LiveOptions) options = live_options_read(invocation, console);
    if (!options)
        return EXIT_BAD_INPUT;

    g_autoptr(Outputs) outputs = outputs_new();
    g_autoptr(Screen) screen = screen_new();
    LiveRun run = {.invocation = invocation,
                   .console = console,
                   .outputs = outputs,
                   .device = {.write = write_to_stdout, .is_interrupted = is_interrupted},
                   .screen = screen,
                   .signals_fd = loop_catch_signals()};
    run.instructor = console_add_seat(console, &run.device);
    const ExitStatus status = run_and_record(&run, &options->gateway);
    close(run.signals_fd);
    return status;
}
