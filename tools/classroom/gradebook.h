/* The results of a class, in SQLite: a row for each attempt at a drill. */
#pragma once

#include "tools/trainer/grade.h"

typedef struct Gradebook Gradebook;

typedef struct {
    int64_t row; /* 0 until it has first been written */
    const char *student, *drill, *timeline;
    const char *address;
    const char *same_browser_as; /* the name of a student who joined earlier, or NULL */
    const Grade *grade;
    bool answers_known; /* the class has been able to read the drill's solution and debrief */
    bool finished;
} Attempt;

/* With a NULL path, the results last only as long as the program. */
Gradebook *gradebook_open(const char *path, GError **error);
void gradebook_close(Gradebook *gradebook);

/* Adds the attempt or brings it up to date, and returns its row. */
int64_t gradebook_write(Gradebook *gradebook, const Attempt *attempt);
/* Why a result could not be written, or NULL if all have been. */
const char *gradebook_failure(const Gradebook *gradebook);
/* Every attempt, oldest first. Returns false if they cannot all be read. */
bool gradebook_write_csv(Gradebook *gradebook, FILE *stream);
