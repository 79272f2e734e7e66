/* One student: who they are, and what their terminal has shown. It outlasts any connection. */
#pragma once

#include "tools/classroom/lesson.h"
#include "tools/classroom/likeness.h"
#include "tools/classroom/scroll.h"

typedef struct Lab Lab;

/* Where a request has come from. */
typedef struct {
    const char *address;
    const char *browser; /* a cookie's value, or NULL */
} Visitor;

/* How an attempt ended. The student can read it until the next one ends. */
typedef struct {
    const Lesson *lesson; /* NULL until an attempt has ended */
    unsigned score;
    char *timeline, *debrief, *solution;
} AttemptResult;

typedef struct Student Student;
struct Student {
    SeatDevice device;
    unsigned id; /* from 1, in the order of joining */
    char *name, *secret;
    Likeness likeness;
    char *address, *browser;        /* of the Visitor who joined */
    const Student *same_browser_as; /* the first who joined from that browser, if another did */
    Scroll terminal;
    char *message;      /* the instructor's latest, or NULL */
    int64_t busy_until; /* for the limit on requests, in monotonic microseconds */
    AttemptResult result;

    /* The present attempt. */
    Lab *lab;
    Seat *seat;
    GString *timeline;
    char *last_command; /* or NULL */
    int64_t row;        /* in the gradebook */
};

Student *student_new(unsigned id, const char *name, Visitor visitor);
void student_free(Student *student);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Student, student_free)

/* Adds a line to the timeline, such as "08:00:03 Typed: status". */
void student_note(Student *student, Label time, const char *what, const char *text);
/* Takes over its texts. */
void student_set_result(Student *student, AttemptResult result);
/* Shows a message from the instructor. */
void student_tell(Student *student, const char *message);
