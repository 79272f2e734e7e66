/* A class: its lessons, its students, and who works at which switch. It knows nothing of HTTP. */
#pragma once

#include "tools/classroom/lab.h"

typedef struct {
    GPtrArray *lessons;
    Lesson *lesson; /* the present one */
    bool ended;     /* the instructor has ended it */
    bool locked;    /* no one else may join */
    GPtrArray *students;
    Scroll activity; /* who has joined, and what everyone has typed */
    Gradebook *gradebook;
    char *instructor_secret, *joining_secret;
    char *students_url;
    uint64_t next_seed; /* DRILL_NO_SEED if the drills do not vary */
} Classroom;

/* Takes over the gradebook. */
Classroom *classroom_new(Gradebook *gradebook, uint64_t seed);
/* Ends every attempt first, so that the gradebook has its result. */
void classroom_free(Classroom *classroom);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Classroom, classroom_free)

/* The class begins with the first lesson to be added. */
bool classroom_add_lesson(Classroom *classroom, const char *source, bool is_drill,
                          Problems *problems);

static inline Student *classroom_student_at(const Classroom *classroom, guint index)
{
    return classroom->students->pdata[index];
}

/* The student who has that secret, or NULL. */
Student *classroom_student_with(const Classroom *classroom, const char *secret);
Student *classroom_join(Classroom *classroom, const char *name, Visitor visitor, GError **error);
/* Carries out a line that a student has typed. It has been stripped, and is not empty. */
void classroom_take(Classroom *classroom, Student *student, const char *line);

/* Starts the present lesson afresh for these students, on one switch. */
bool classroom_seat(Classroom *classroom, const GPtrArray *students, GError **error);
/* Lets the students read the present drill's solution, and its debrief once they have finished. */
void classroom_release_answers(Classroom *classroom);
/* Ends every attempt, and then releases the answers. Whoever joins later waits for a new start. */
void classroom_end(Classroom *classroom);
/* Starts that lesson for everyone. Teams stay together. */
bool classroom_start(Classroom *classroom, Lesson *lesson, GError **error);
