/* What a page may ask for, and whose secret each request needs. It knows nothing of sockets. */
#pragma once

#include <libsoup/soup.h>

#include "tools/classroom/classroom.h"

typedef struct {
    Classroom *classroom;
    Visitor visitor;
    const char *action; /* what follows /api/ */
    const char *secret; /* may be NULL */
    GHashTable *query;  /* may be NULL */
    const char *body;   /* any bytes, ended by a NUL */
} PageRequest;

/* Adds the answer, or the reason for a refusal, to `reply`. */
SoupStatus requests_answer(const PageRequest *request, GString *reply);
