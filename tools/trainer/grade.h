/* How a drill stands, and what has been done in it, as plain data. Nothing here prints.
 * Each function takes a console whose drill has begun. */
#pragma once

#include "tools/trainer/console.h"

enum { GRADE_FULL_MARKS = 100, GRADE_HINT_COST = 5 };

typedef struct {
    const char *text;
    bool met;
    /* A guard holds from the start. It earns nothing, and counts as an unmet goal when broken. */
    bool is_guard;
    char *reason; /* what broke a guard, or NULL */
} GoalResult;

/* The texts belong to the drill, and last until it restarts. */
typedef struct {
    const char *title, *briefing, *debrief;
    GArray *goals;       /* GoalResult, in the drill's order */
    unsigned met, total; /* the goals that count towards the score */
    unsigned hints, restarts;
    bool solution_shown; /* which makes the score 0 */
    unsigned score;
    bool all_met;
} Grade;

/* Checks every goal now. Each that has been met or lost since last time goes in the timeline. */
Grade *grade_drill(Console *console);
/* The final grade. It first ends the calls that are up, because a call counts once it is over. */
Grade *grade_finish(Console *console);
/* The final grade of one who leaves a drill that goes on for others. It changes nothing. It shows
 * whether the notes are right, so it is not for anyone who can choose to leave and come back. */
Grade *grade_leaver(const Console *console);
void grade_free(Grade *grade);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Grade, grade_free)

typedef enum {
    MOMENT_TYPED,   /* `seat` typed the line `text` */
    MOMENT_REFUSED, /* the same, but the console or the switch refused it */
    MOMENT_GOAL_MET,
    MOMENT_GOAL_LOST, /* for both, `text` is the goal */
} MomentKind;

typedef struct {
    MomentKind kind;
    Label time; /* of day, on the switch's clock, which `restart` sets back */
    unsigned seat;
    char *text;
} Moment;

/* After this many, only the goals are added. */
enum { MOST_MOMENTS = 10000 };

/* An array of Moment, oldest first. It only grows, even across `restart`. */
const GArray *grade_timeline(const Console *console);
/* The console calls this after each line. `began` is the time at which it was typed. */
void grade_note_line(Seat *seat, const char *line, Label began, bool refused);
