/* The trainer's console: a scenario's tandems with their modelled far ends, and the people who
 * share them.
 *
 * Each person has a Seat. A device (the line editor, a script or a TCP client) hands each typed
 * line to console_take, which runs it as a verb or else types it to the switch. Replies and news
 * go back to the device through the seat.
 *
 * The clock moves only on `wait`, until console_start_clock has been called. Either way the
 * transcript records all the time that passes, so that running it as a script gives the same
 * session. */
#pragma once

#include "base/pacer.h"
#include "network/hands.h"
#include "network/simulation.h"
#include "scenario/scenario.h"
#include "tools/trainer/seat.h"
#include "tools/trainer/session_trace.h"
#include "tools/trainer/transcript.h"

typedef struct Drill Drill;

/* Listens to one tandem for the console. */
typedef struct {
    Listener listener;
    Console *console;
    const Office *office;
} Tap;

struct Console {
    Scenario *scenario;
    Simulation *simulation;
    /* The scenario's topology, but with the switches' own offices, which recent changes alter. */
    Topology live;
    Network *network; /* the simulation's */
    Drill *drill;     /* NULL if none is running */
    Transcript transcript;
    SessionTrace *trace; /* NULL unless the scenario came from a file that a trace can name */
    Tap *taps;           /* one for each tandem */
    Observer observer;

    GPtrArray *seats;
    Seat *typist;    /* the seat whose message the switch is answering, or NULL */
    bool setting_up; /* a drill's set-up is running, so nothing is shown or recorded */
    char *refusal;   /* why the latest line could not be carried out, or NULL if it was */

    Pacer *pacer; /* NULL while time moves only on `wait` */
    double speed;
    bool paused;
    bool is_live; /* real telephones are connected, so the clock keeps to real time */

    bool traffic;         /* the scenario's background traffic is on */
    GPtrArray *calls;     /* the ScriptedCall of each `call`, which must outlast its caller */
    GHashTable *followed; /* by those callers' serials, until their calls are over: the Seat of
                           * the student who placed each and is still here, or NULL */
    uint64_t last_caller;
};

/* Takes over the scenario and the drill, which may be NULL. */
Console *console_new(Scenario *scenario, Drill *drill);
void console_free(Console *console);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Console, console_free)

/* The first seat to be added is the instructor's. A later one may reuse a seat that was left. */
Seat *console_add_seat(Console *console, SeatDevice *device);

/* Carries out a line that has just been typed, after bringing a running clock up to the present. */
void console_take(Seat *seat, const char *typed);
/* Carries out a line of a drill's set-up or solution, which may not write a file. Returns false if
 * it is refused. */
bool console_run_drills_line(Seat *seat, const char *line);
/* Builds the switches afresh, with the clock at its start. The seats stay, but leave their
 * positions. Unless `replacement` is NULL, the console takes it over as its scenario. */
void console_restart(Console *console, Scenario *replacement);

/* Makes the clock run by itself, from the default main context, at `speed` times real time. */
void console_start_clock(Console *console, double speed);
/* From now on time moves only on `wait` again. */
void console_stop_clock(Console *console);
void console_set_paused(Console *console, bool paused);
/* Moves the clock on at once. */
void console_advance(Console *console, Msec duration);

void console_set_traffic(Console *console, bool on);
/* Has the technicians told what becomes of the call that is about to be placed, and returns its
 * caller's serial. `placer` is the student who may hang it up, or NULL. */
uint64_t console_follow_next_caller(Console *console, Seat *placer);

static inline Msec console_now(const Console *console)
{
    return console->simulation->clock.now;
}

static inline Tandem *console_tandem(const Console *console, unsigned index)
{
    return simulation_tandem(console->simulation, index);
}

/* A PSAP is one room, however many groups it has. It is known by the first of them. */
GroupId console_psap_of(const Console *console, GroupId group);

/* The time of day, such as 08:00:03: at that moment of the run, or now. */
Label console_time_label(const Console *console, Msec moment);
Label console_now_label(const Console *console);
