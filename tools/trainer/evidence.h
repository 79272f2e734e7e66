/* What has happened since a drill's set-up, for the goals that the switch's state cannot show.
 * Each evidence_note_ function does nothing unless a drill has been set up. */
#pragma once

#include "tools/trainer/drill.h"

/* A call's time at a PSAP, and where the call came from. */
typedef struct {
    VisitRecord visit;
    Tn number; /* the caller's own, whatever the display showed */
    GroupId from;
    bool scripted;   /* it is one of the drill's own callers */
    bool background; /* it is part of the scenario's traffic */
    bool by_person;
    /* The ESN that the call was given, and that ESN's primary at the time. */
    Esn esn;
    Tn primary;
} SeenCall;

/* A transfer that has seized a trunk or a line, whether or not it went on to ring there. */
typedef struct {
    Tn number;    /* the caller's own */
    GroupId psap; /* 0 for a line */
} SeenTransfer;

/* A call-taker's flash that dropped the party who had been added. */
typedef struct {
    uint64_t caller;
    Msec time;
} SeenCancel;

/* What a check of the translators found, which holds until an office is changed. */
typedef struct {
    uint64_t edit_count;
    bool is_met;
    char *reason;
} Verdict;

typedef enum { NOTE_ADDRESS, NOTE_CALLBACK, NOTE_ALI, NOTE_FIELDS } NoteField;

extern const char *const note_field_names[NOTE_FIELDS + 1];

struct Evidence {
    /* As they were after the set-up. */
    Topology start;
    GHashTable *closed; /* the GroupId of each PSAP with night service or a power failure */
    uint64_t first_edit_count;

    GHashTable *verdicts; /* Verdict, by the text of its check */

    GHashTable *seen; /* the text of each `printed`, `printout` and `asked` check that is met */
    Label printout;   /* the code of the printout that is being printed, such as EN01 */
    bool was_changed; /* `never-changed` has failed at some time */

    GArray *calls;      /* SeenCall, for each visit that is over */
    GArray *transfers;  /* SeenTransfer */
    GArray *cancels;    /* SeenCancel */
    GHashTable *routed; /* by the serial of each caller who is on a call: its SeenCall so far */
    GHashTable *taken;  /* the PSAP trunks on which a person has the call */
    /* A person has answered one of the drill's callers, or any call if it has none. */
    bool has_heard_caller;
    char *notes[NOTE_FIELDS]; /* the call-taker's latest, or NULL */

    /* These two hold names, such as "trunk 201.1", of what has been so at any time. */
    GHashTable *faulty, *made_busy;
    char *needless_work;  /* the first piece of work on something that had no fault, or NULL */
    char *needless_trunk; /* the same, for a healthy trunk that was repaired with its whole group */
};

/* evidence.c */

Evidence *evidence_new(const Console *console);
void evidence_free(Evidence *evidence);
/* NULL unless a drill has been set up. */
Evidence *evidence_of(const Console *console);
bool evidence_psap_is_closed(const Console *console, GroupId group);
/* Rises whenever any tandem's office is changed. */
uint64_t evidence_edit_count(const Console *console);

void evidence_note_printout(Console *console, const Office *office, const char *line);
/* The switch has accepted that message. */
void evidence_note_message(Console *console, const char *message);
/* Something that `never-changed` looks at may have changed. */
void evidence_note_change(Console *console);

/* evidence_calls.c */

/* A tandem has chosen the ESN of that caller's call. */
void evidence_note_selection(Console *console, uint64_t caller, const Office *office, Esn esn);
void evidence_note_answer(Console *console, Port *trunk);
void evidence_note_transfer(Console *console, uint64_t caller, const Port *seized);
/* A person on that trunk has begun a flash. */
void evidence_note_flash(Console *console, const Port *trunk);
void evidence_note_visit(Console *console, const VisitRecord *visit);
void evidence_note_end_of_call(Console *console, uint64_t caller);
/* A new array of SeenCall: the visits that are over, and the others as if they ended now. */
GArray *evidence_calls_until_now(const Console *console);

/* evidence_work.c */

bool evidence_trunk_works(const Port *trunk);
/* Remembers what is faulty now. It comes before anything that could mend a fault. */
void evidence_note_faults(Console *console);
/* Each comes before the repair. The first is for what is not a trunk, a group or a link. */
void evidence_note_repair(const Seat *seat, const char *name, bool is_faulty_now);
void evidence_note_trunk_repair(const Seat *seat, const Port *trunk);
/* `groups` has the GroupId of one group, or of each at one end office or PSAP. */
void evidence_note_group_repair(const Seat *seat, const GArray *groups);
void evidence_note_link_repair(const Seat *seat, const Link *link);
/* The tandem has accepted that message, which may be a TRK:RST. */
void evidence_note_restore(const Seat *seat, Tandem *tandem, const char *message);
