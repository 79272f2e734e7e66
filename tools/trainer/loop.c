/* The console's one main loop. */
#include "tools/trainer/loop.h"

#include <glib-unix.h>
#include <stdio.h>
#include <sys/signalfd.h>

/* GLib's own signal sources are heard only by running the loop. A signalfd can also be read in the
 * middle of a `wait`, when the other terminals must not get a turn. */
int loop_catch_signals(void)
{
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGTERM);
    /* Under nohup this is ignored, and must stay so. */
    struct sigaction on_hang_up;
    if (sigaction(SIGHUP, NULL, &on_hang_up) == 0 && on_hang_up.sa_handler != SIG_IGN)
        sigaddset(&signals, SIGHUP);
    const int fd = signalfd(-1, &signals, SFD_NONBLOCK | SFD_CLOEXEC);
    if (fd < 0)
        return LOOP_NO_FD;
    pthread_sigmask(SIG_BLOCK, &signals, NULL);
    return fd;
}

LoopEvent loop_take_signal(int signals_fd)
{
    struct signalfd_siginfo caught;
    if (read(signals_fd, &caught, sizeof caught) != sizeof caught)
        return LOOP_NOTHING;
    return caught.ssi_signo == SIGINT ? LOOP_INTERRUPT : LOOP_TERMINATE;
}

static gboolean on_input(gint fd, GIOCondition condition, gpointer data)
{
    (void)fd;
    (void)condition;
    LoopEvent *event = data;
    /* A signal goes first. The input will still be there next time. */
    if (*event == LOOP_NOTHING)
        *event = LOOP_INPUT;
    return G_SOURCE_CONTINUE;
}

static gboolean on_signal(gint fd, GIOCondition condition, gpointer data)
{
    (void)condition;
    LoopEvent *event = data;
    *event = loop_take_signal(fd);
    return G_SOURCE_CONTINUE;
}

/* Returns the source's ID, or 0 if there is nothing to watch. */
static guint watch(int fd, GUnixFDSourceFunc callback, LoopEvent *event)
{
    if (fd == LOOP_NO_FD)
        return 0;
    return g_unix_fd_add(fd, G_IO_IN | G_IO_HUP, callback, event);
}

static gboolean on_time_up(gpointer data)
{
    *(bool *)data = true;
    return G_SOURCE_REMOVE;
}

void loop_run_for(Msec duration)
{
    bool time_is_up = false;
    g_timeout_add((guint)duration, on_time_up, &time_is_up);
    while (!time_is_up) {
        fflush(stdout);
        g_main_context_iteration(NULL, TRUE);
    }
}

LoopEvent loop_run(int input_fd, int signals_fd)
{
    LoopEvent event = LOOP_NOTHING;
    guint input_watch = watch(input_fd, on_input, &event);
    guint signal_watch = watch(signals_fd, on_signal, &event);
    while (event == LOOP_NOTHING) {
        fflush(stdout);
        g_main_context_iteration(NULL, TRUE);
    }
    g_clear_handle_id(&input_watch, g_source_remove);
    g_clear_handle_id(&signal_watch, g_source_remove);
    return event;
}
