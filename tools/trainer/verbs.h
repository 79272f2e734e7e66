/* The console's own commands, such as `call` and `wait`. They are called verbs, to tell them from
 * the program's commands and from the switch's messages. */
#pragma once

#include "tools/trainer/seat.h"

/* The name of an end office or a facility may have spaces in it. */
enum { MOST_WORDS_IN_NAME = 8 };

typedef struct {
    const char *name;
    const char *arguments, *summary;  /* for the help */
    unsigned least_words, most_words; /* after the name */
    bool instructor_only;
    bool writes_file;   /* so neither a transcript nor a drill runs it */
    bool not_in_drills; /* a set-up or a solution that had it would never end */
    bool not_live;      /* it would stop, restart or replay what real telephones are doing */
    /* `words` are those after the name, ended by NULL. Their number has been checked. */
    void (*run)(Seat *seat, char **words);
} Verb;

/* Each list is in the file that carries it out, and is ended by an empty verb. */
extern const Verb call_verbs[];
extern const Verb timing_verbs[];
extern const Verb status_verbs[];
extern const Verb fault_verbs[];
extern const Verb position_verbs[];
extern const Verb drill_verbs[];
extern const Verb general_verbs[];

/* The name may be in upper or lower case. NULL if there is no such verb. */
const Verb *verb_named(const char *name);
/* The name for which `word` is most likely a typing mistake, or NULL. */
const char *verb_nearest(const char *word);
/* Every name, ended by NULL. Free the array, but not the names. */
GPtrArray *verb_names(void);
