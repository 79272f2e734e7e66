/* A lab is one console with its own clock, and the students who work at it.
 *
 * A student who works alone has the console's first seat, as at a terminal. A team has the later
 * seats, as over telnet. Every line from a browser comes through here, and so none names a file. */
#pragma once

#include "tools/classroom/gradebook.h"
#include "tools/classroom/student.h"
#include "tools/replay/ladder.h"

struct Lab {
    Console *console;
    const Lesson *lesson;
    Gradebook *gradebook;
    GPtrArray *students;
    bool shared, finished;
    Ladder *ladder;
    Grade *grade;        /* the latest, or NULL if there is no attempt at a drill */
    int64_t graded_at;   /* in monotonic microseconds */
    guint moments_noted; /* how much of the drill's timeline the students have */
    Msec wait_left;
    guint wait_source; /* carries on a long wait, or 0 */
};

/* Takes over the console, whose drill has begun, and starts its clock. */
Lab *lab_new(Console *console, const Lesson *lesson, Gradebook *gradebook, bool shared);
/* Closes a new lab, for a student who has come after the drill's end. Nothing is recorded. */
void lab_sit_out(Lab *lab);
void lab_add(Lab *lab, Student *student);
/* Names the team in each member's timeline, since the score may be the others' work. */
void lab_note_team(Lab *lab);
/* Ends the student's attempt. The lab is freed when its last student has left. */
void lab_remove(Student *student);

/* Both carry out a line that has been stripped, and is not empty. */
void lab_take(Student *student, const char *line);
void lab_take_from_instructor(Lab *lab, const char *line, FILE *reply);
/* Brings the grade up to date, if it is over a second old. */
void lab_refresh(Lab *lab);
/* Gives the final score. After that the switch takes no more lines. */
void lab_finish(Lab *lab);
/* Shows the debrief on the terminal of a student who has finished. */
void lab_debrief(Student *student);
