/* The names that people type: of tandems, groups, end offices, PSAPs, links and facilities.
 *
 * Case is ignored, unless something has exactly that name. A name may begin with a tandem's, as in
 * north/101. A bare TGN or trunk belongs to the `home` tandem, which is the one whose terminal the
 * person is at. A bare name stands for its groups in every tandem. */
#pragma once

#include "tools/trainer/console.h"

typedef struct {
    unsigned tandem;
    const char *local; /* what follows the slash, or else the whole text */
} Qualified;

Qualified names_split(const Console *console, unsigned home, const char *text);

/* Each returns an index in the topology, or -1. */
int names_find_tandem(const Console *console, const char *name);
int names_find_facility(const Console *console, const char *name);
int names_find_link(const Console *console, const char *name);

typedef enum {
    GROUPS_INCOMING = 1 << 0,
    GROUPS_TO_PSAPS = 1 << 1,
    GROUPS_OF_LINKS = 1 << 2,
    GROUPS_ALL = GROUPS_INCOMING | GROUPS_TO_PSAPS | GROUPS_OF_LINKS,
} GroupKinds;

/* An array of GroupId, which may be empty. */
GArray *names_find_groups(const Console *console, unsigned home, const char *text,
                          GroupKinds kinds);
/* The first of them, or 0. */
GroupId names_find_group(const Console *console, unsigned home, const char *text, GroupKinds kinds);
/* The names of the groups of those kinds, each once, and ended by NULL. The array does not own
 * them. */
GPtrArray *names_of_groups(const Console *console, GroupKinds kinds);

/* What the last word of a half-typed line could become. The array owns the words, and is ended by
 * NULL. */
GPtrArray *names_complete(const Seat *seat, const char *typed);
