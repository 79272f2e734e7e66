/* What the pages are told, as JSON. data/classroom/types.d.ts has its types. */
#pragma once

#include "tools/classroom/classroom.h"

typedef enum { FOR_STUDENT, FOR_INSTRUCTOR } Reader;

/* A student's switch, with the lines of the terminal from number `since` on. */
void view_switch(FILE *stream, Student *student, uint64_t since, Reader reader);
/* Every student's progress, with the lines of the class's activity from number `since` on. */
void view_class(FILE *stream, const Classroom *classroom, uint64_t since);
/* What the last word of a half-typed line could become. */
void view_completions(FILE *stream, const Student *student, const char *typed);
