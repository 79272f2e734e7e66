/* A drill: a briefing, hidden faults, callers, hints, and goals that are checked against the
 * switch.
 *
 * drill_load reads one, console_new takes it over, and drill_begin sets it up. grade.h says how it
 * stands, and drill_end prints that. */
#pragma once

#include "tools/trainer/grade.h"

/* With this seed a drill takes the first of each of its `vary` values. */
enum { DRILL_NO_SEED = 0 };

/* Which of a drill's `vary` values are in use. A restart takes a later draw from the same seed. */
typedef struct {
    uint64_t seed;
    unsigned draw;
} Variation;

/* One of the drill's own callers, whom the scenario places as a scripted call. */
typedef struct {
    Tn number;
    const char *says; /* to whoever answers; may be empty */
    const Node *ali;  /* the lines of the ALI screen, or NULL */
} DrillCaller;

typedef struct Evidence Evidence;

struct Drill {
    char *name;   /* as it was given to drill_load */
    Node *source; /* the drill's file, as it was read */
    Variation variation;

    /* These belong to the variation. */
    Node *tree;      /* the source, which has been checked, with its `vary` values put in */
    GArray *callers; /* DrillCaller */
    GArray *guards;  /* a bool for each goal */

    /* The instructor's seat is an instructor's, and not the student's, so it may cause faults. */
    bool supervised;
    bool ended; /* the final grade has been asked for, so the notes are marked */

    /* These last across `restart`. */
    guint hints_given, restarts;
    bool solution_shown;
    GArray *timeline; /* Moment */
    GArray *were_met; /* a bool for each goal, as of the latest grading */

    /* These begin afresh with each set-up. */
    Evidence *evidence; /* NULL until the set-up has run */
    GroupId first_psap; /* where the set-up has seated the student, or 0 */
    unsigned first_tandem;
};

/* drill_file.c */

/* `name` is a built-in drill's name or number, or a file. The drill's scenario is loaded too.
 * Returns NULL if either has errors. */
Drill *drill_load(const char *name, uint64_t seed, Scenario **scenario, Problems *problems);
/* The same from the source of a drill that is running, with the variation that it now names. */
Drill *drill_load_again(const Drill *drill, Scenario **scenario, Problems *problems);
/* Gives `drill` the values of `fresh`, which came from drill_load_again, and frees that. */
void drill_take_values(Drill *drill, Drill *fresh);
void drill_free(Drill *drill);
/* The names of the built-in drills, in the order of their numbers. */
GStrv drill_builtin_names(void);
/* Prints the name and title of each built-in drill. */
void drill_list(FILE *stream);

/* drill_format.c */

/* Checks a drill's keys, and the form of their values. */
void drill_check_form(const Node *tree, Problems *problems);
/* Checks the words of each goal's checks. With no scenario, it only counts them. */
void drill_check_goals(const Node *tree, const Scenario *scenario, Problems *problems);
/* The text under that key, or an empty one. */
const char *drill_text(const Node *mapping, const char *key);
/* These two are for a key that holds one text or a list of them. NULL holds none. */
guint drill_count_texts(const Node *texts);
const char *drill_text_at(const Node *texts, guint index);
/* Whether a line of the drill's list, such as "solution", has these whole words, in any case. */
bool drill_lines_have(const Node *tree, const char *list, const char *words);

/* drill_variation.c */

/* Chooses the values of `vary`, and puts them in for each $NAME in the tree. */
void drill_vary(Node *tree, Variation variation, Problems *problems);
/* Moves on to a draw that has other values. Returns false if the drill has no seed, or no other
 * values. `source` must have been through drill_vary without an error. */
bool drill_draw_again(const Node *source, Variation *variation);

/* drill_check.c */

/* Whether that is a file that holds a drill, and not a scenario. */
bool drill_is_in_file(const char *path);
/* Loads the drill, plays its solution, and makes sure that doing nothing fails. Returns how many
 * goals it has, or 0 after reporting an error. */
unsigned drill_check(const char *path, Problems *problems);

/* drill.c */

/* Runs the hidden set-up, and welcomes every seat. Returns false, after reporting why, if the
 * console refuses a line of the set-up. */
bool drill_begin(Console *console, Problems *problems);
/* Puts a person where the set-up has left its own seat, and gives the briefing. */
void drill_welcome(Seat *seat);
/* Shows the goals and the score. */
void drill_show_score(Seat *seat, const Grade *grade);
/* Gives everyone the final score and the debrief. Returns true if every goal is met. */
bool drill_end(Console *console);
/* Gives one person, who is leaving early, the score so far. They could join again, so they get no
 * debrief. */
void drill_see_off(Seat *seat);
/* Whether a drill is running, and what the seat does is part of the work that is graded. */
bool drill_is_student(const Seat *seat);
/* Whether the seat may cause that kind of fault. A student could mend things with one. */
bool drill_allows_fault(const Seat *seat, const char *kind);

/* drill_callers.c */

/* The drill's caller who has that number, or NULL. */
const DrillCaller *drill_caller_with(const Drill *drill, Tn number);
/* The drill's caller who has that serial and is still on a call, or NULL. */
const DrillCaller *drill_caller_of(const Console *console, uint64_t serial);
/* The ALI screen for the number that came on this PSAP trunk, whoever is calling. It is NULL if the
 * drill leaves that number to the office's database, or has no records at all. */
GStrv drill_ali_screen(const Console *console, const Port *trunk);
