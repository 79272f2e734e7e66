/* Ladder diagrams: every signal of a simulation, or those of one call, in order of time.
 *
 * A Ladder listens to any simulation, whatever drives it. Its rows can be drawn as text or as SVG.
 */
#pragma once

#include "network/simulation.h"

/* What is at the other end of a row's arrow from its tandem. */
typedef enum {
    LADDER_CALLER, /* an incoming trunk, or a line */
    LADDER_LINK,   /* another tandem */
    LADDER_PSAP,   /* a PSAP's trunk, a control or the terminal */
} LadderSide;

typedef struct {
    Msec at;
    unsigned call; /* from 1, in the order in which calls first seize a port; 0 for none */
    LadderSide side;
    bool to_tandem;
    bool is_step; /* no arrow, but a step of the tandem's translation; only SVG draws it so */
    unsigned tandem;
    unsigned far_tandem; /* for a link */
    const char *port, *words;
} LadderRow;

/* With neither member set, it takes every row. */
typedef struct {
    unsigned call;
    Tn number; /* every call from this number */
} LadderChoice;

typedef struct Ladder Ladder;

/* Listens from now on. Free it before the simulation. */
Ladder *ladder_new(const Simulation *simulation);
void ladder_free(Ladder *ladder);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Ladder, ladder_free)

/* From now on it has a row for each translation step too. */
void ladder_keep_steps(Ladder *ladder);
/* Numbers each call by its modelled caller's serial, as the console does. A caller's attempts are
 * then one call, and a seizure that has no caller is none. Call this before the first signal. */
void ladder_number_by_caller(Ladder *ladder);

/* The highest number of a call. It counts those that have been forgotten too. */
unsigned ladder_call_count(const Ladder *ladder);
/* The call that the port has, or last had. It is 0 for one that the ladder has no rows of. */
unsigned ladder_call_on(const Ladder *ladder, const Port *port);
/* Frees the rows of that call, of all before it, and of none. Later calls keep their numbers. */
void ladder_forget_through(Ladder *ladder, unsigned call);
/* The earliest call that has not been forgotten. */
unsigned ladder_first_call(const Ladder *ladder);
/* A new array of LadderRow, whose strings belong to the ladder. */
GArray *ladder_rows(const Ladder *ladder, LadderChoice choice);

/* ladder_text.c */
void ladder_draw_text(const GArray *rows, GString *out);
/* ladder_svg.c: one <svg> element, which can be a file or part of a page. */
void ladder_draw_svg(const GArray *rows, const Topology *topology, GString *out);
