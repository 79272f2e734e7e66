/* A lesson is a drill, or free practice on a scenario. */
#pragma once

#include "tools/trainer/console.h"

typedef struct {
    char *source; /* as the command line gave it */
    char *title;
    bool is_drill;
    /* The answers are a drill's solution and its debrief. They are held back until the instructor
     * releases them, or a student could read them under one name and score under another. */
    bool answers_released;
    bool answers_known; /* they have been released, though a new start may hold them back again */
} Lesson;

/* Loads it once, to find its errors before the class does. Returns NULL if it has any. */
Lesson *lesson_new(const char *source, bool is_drill, Problems *problems);
void lesson_free(Lesson *lesson);

/* A new console, whose drill has begun. Returns NULL if the lesson no longer loads. */
Console *lesson_open(const Lesson *lesson, uint64_t seed, Problems *problems);
