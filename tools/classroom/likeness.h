/* What a name looks like to a reader, so that no student can pass for another.
 *
 * A likeness leaves out case, spaces and invisible characters, and has one character for all those
 * that Unicode Technical Standard 39 lists as confusable with it, such as Latin and Cyrillic "a".
 */
#pragma once

#include <stdbool.h>

/* A capital and its small letter can resemble different things: the Greek capital nu looks like N,
 * but the small one like v. So a name is reduced in both orders. */
typedef struct {
    char *case_first, *shape_first;
} Likeness;

/* `name` is valid UTF-8. */
Likeness likeness_of(const char *name);
void likeness_clear(Likeness *likeness);

bool likeness_is_blank(const Likeness *likeness);
bool likeness_matches(const Likeness *a, const Likeness *b);
