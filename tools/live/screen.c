#include "tools/live/screen.h"

#include <glib-unix.h>
#include <limits.h>
#include <poll.h>

#include "base/words.h"

enum { LONGEST_BACKLOG = 1 << 20, LAST_PATIENCE = 2000 };

struct Screen {
    GString *backlog;
    uint64_t left_out; /* the lines that have come since the backlog filled */
    guint watch;       /* for room on standard output; 0 if there is no backlog */
};

Screen *screen_new(void)
{
    Screen *screen = g_new0(Screen, 1);
    screen->backlog = g_string_new(NULL);
    return screen;
}

/* A pipe that has any room takes PIPE_BUF bytes without making us wait. */
static void write_backlog(Screen *screen, int patience)
{
    GString *backlog = screen->backlog;
    struct pollfd output = {.fd = STDOUT_FILENO, .events = POLLOUT};
    while (backlog->len > 0 && poll(&output, 1, patience) > 0) {
        const ssize_t written = write(STDOUT_FILENO, backlog->str, MIN(backlog->len, PIPE_BUF));
        /* After an error all of it is dropped. The calls matter more than the account of them. */
        g_string_erase(backlog, 0, written);
        if (backlog->len == 0 && screen->left_out > 0) {
            g_string_printf(backlog,
                            "(%s lines are left out, because they were not read in time)\n",
                            number_label(screen->left_out).text);
            screen->left_out = 0;
        }
    }
}

static gboolean on_room(gint fd, GIOCondition condition, gpointer data)
{
    (void)fd;
    (void)condition;
    Screen *screen = data;
    write_backlog(screen, 0);
    if (screen->backlog->len > 0)
        return G_SOURCE_CONTINUE;
    screen->watch = 0;
    return G_SOURCE_REMOVE;
}

void screen_write(Screen *screen, const char *line)
{
    if (screen->left_out > 0 || screen->backlog->len >= LONGEST_BACKLOG)
        screen->left_out++;
    else
        g_string_append_printf(screen->backlog, "%s\n", line);
    write_backlog(screen, 0);
    if (screen->backlog->len > 0 && !screen->watch)
        screen->watch = g_unix_fd_add(STDOUT_FILENO, G_IO_OUT, on_room, screen);
}

void screen_free(Screen *screen)
{
    g_clear_handle_id(&screen->watch, g_source_remove);
    write_backlog(screen, LAST_PATIENCE);
    g_string_free(screen->backlog, TRUE);
    g_free(screen);
}
