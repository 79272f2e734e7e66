/* Takes the instructor's lines from a file or a pipe, and shows each as if it had been typed. */
#include "base/text_reader.h"
#include "tools/trainer/devices.h"
#include "tools/trainer/loop.h"

typedef struct {
    Seat *instructor;
    int signals_fd;
} Waiting;

static bool run_loop_until_readable(int fd, void *context)
{
    const Waiting *waiting = context;
    if (loop_run(fd, waiting->signals_fd) != LOOP_INPUT)
        waiting->instructor->gone = true;
    return !waiting->instructor->gone;
}

static void echo(const Seat *seat, const char *line)
{
    g_autofree char *safe = g_strstrip(words_printable(line));
    if (*safe == '\0' || *safe == '#')
        return;
    g_autofree char *shown = g_strconcat(seat_prompt(seat).text, safe, NULL);
    seat->device->write(seat->device, shown);
}

static void take_lines(Seat *instructor, TextReader *reader, GError **error)
{
    while (!instructor->gone) {
        /* A program at the other end of a pipe may be waiting for the last reply. */
        fflush(stdout);
        const char *line = text_reader_next(reader, error);
        if (!line || instructor->gone)
            return;
        echo(instructor, line);
        console_take(instructor, line);
    }
}

bool script_run(Seat *instructor, const char *path, bool run_loop, int signals_fd)
{
    Waiting waiting = {instructor, signals_fd};
    g_autoptr(GError) error = NULL;
    g_autoptr(Problems) problems = problems_new();
    g_autoptr(TextReader) reader = text_reader_open(path, &error);
    Place place = {.file = path};
    if (reader) {
        text_reader_warn_to(reader, problems);
        if (run_loop)
            text_reader_wait_with(reader, run_loop_until_readable, &waiting);
        take_lines(instructor, reader, &error);
        place = text_reader_place(reader);
    }
    if (error)
        problems_take(problems, place, NULL, &error);
    problems_print(problems, stderr);
    return problems_error_count(problems) == 0;
}
