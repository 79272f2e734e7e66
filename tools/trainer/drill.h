/* A drill: a briefing, hidden faults, hints, and goals that are checked against the switch. */
#pragma once

#include "tools/trainer/console.h"

struct Drill {
    Node *tree;
    guint hints_given;
    bool solution_shown;
    GPtrArray *printed; /* the lines that have met a `printed` goal */
    GArray *visits;     /* VisitRecord: the calls that were answered */
};

/* `name` is a built-in drill's name or number, or a file. Its scenario comes with it. */
Drill *drill_load(const char *name, Scenario **scenario, Problems *problems);
void drill_free(Drill *drill);
void drill_list(FILE *stream);

/* Runs the hidden set-up, then gives the briefing. False, with a message, if the set-up is wrong.
 */
bool drill_begin(Seat *instructor);
/* Gives the score and the debrief. True if every goal is met. */
bool drill_end(Seat *instructor);

/* Both do nothing when there is no drill. */
void drill_note_printout(Console *console, const char *line);
void drill_note_visit(Console *console, const VisitRecord *visit);

/* goals.c. `check` is a goal's words, such as "routes 205-556-2345 police-b". */
bool goal_is_valid(const char *check, GError **error);
bool goal_is_met(Console *console, const char *check);
