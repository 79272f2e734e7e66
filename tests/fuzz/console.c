/* The targets for the trainer: what a terminal sends to the console, and a drill's file. */
#include <string.h>

#include "tests/fuzz/fuzz.h"
#include "tools/trainer/drill.h"
#include "tools/trainer/telnet.h"

enum { MOST_EVENTS = 5000 };

static int events_left;

void ration_events(void)
{
    events_left = MOST_EVENTS;
}

/* A wait of a year would look like a hang. The linker sends each wait through here, and the clock
 * stops once an input has had its share of events. */
__typeof__(console_advance) __real_console_advance, __wrap_console_advance;

void __wrap_console_advance(Console *console, Msec duration)
{
    const Msec goal = console_now(console) + duration;
    while (events_left > 0 && clock_step(&console->simulation->clock, goal))
        events_left--;
    __real_console_advance(console, events_left > 0 ? goal - console_now(console) : 0);
}

static void check_line(SeatDevice *device, const char *line)
{
    (void)device;
    g_autofree char *safe = words_printable(line);
    g_assert_cmpstr(line, ==, safe);
}

static SeatDevice screen = {.write = check_line};

static void type(Seat *seat, const char *line)
{
    console_take(seat, line);
    for (unsigned i = 0; i < topology_count(&seat->console->live); i++)
        check_switch(console_tandem(seat->console, i));
}

/* The bytes come as from a telnet client, but to the instructor's seat, which may use every verb
 * and may type for the other seats. */
void fuzz_console(const char *bytes, size_t size)
{
    static const char *const settings[] = {"traffic=[{from: 101, calls_per_hour: 400, talk: 30s}]",
                                           NULL};
    g_autoptr(Problems) problems = problems_new();
    Scenario *scenario = NULL;
    /* A slash is how a tandem is named. */
    if (size > 0 && memchr(bytes, '/', size))
        scenario = scenario_load(scratch_path("mated-pair.yaml"), NULL, LOAD_EVERYTHING, problems);
    else
        scenario = scenario_load(scratch_path("office.yaml"), settings, LOAD_EVERYTHING, problems);
    g_assert_nonnull(scenario);
    g_autoptr(Console) console = console_new(scenario, NULL);
    Seat *instructor = console_add_seat(console, &screen);
    console_add_seat(console, &screen);
    ration_events();
    Telnet telnet = {0};
    for (size_t i = 0; i < size && !instructor->gone; i++) {
        if (telnet_read(&telnet, (uint8_t)bytes[i]) == TELNET_LINE)
            type(instructor, telnet.line);
    }
}

/* A drill that loads is played through to its score. */
void fuzz_drill(const char *bytes, size_t size)
{
    g_autoptr(Problems) problems = problems_new();
    Scenario *scenario = NULL;
    Drill *drill =
        drill_load(scratch_write("input.yaml", bytes, size), size % 2, &scenario, problems);
    check_problems(problems);
    g_assert_true(!drill == (problems_error_count(problems) > 0));
    if (!drill)
        return;
    g_autoptr(Console) console = console_new(scenario, drill);
    Seat *instructor = console_add_seat(console, &screen);
    ration_events();
    if (!drill_begin(console, problems))
        return;
    type(instructor, "hint");
    type(instructor, "solution play");
    type(instructor, "goals");
    type(instructor, "restart");
    drill_end(console);
}
