/* The checks that a drill's goals are made of, such as "routes 205-556-2345 police-b".
 * docs/trainers-guide.md describes each. */
#pragma once

#include "tools/trainer/evidence.h"
#include "tools/trainer/names.h"

/* The Node of every check in a drill. */
GPtrArray *goal_list_checks(const Node *drill);

/* `scenario` is NULL if it has not loaded. Then only the check's form is looked at. */
bool goal_is_valid(const char *check, const Node *drill, const Scenario *scenario, GError **error);

typedef enum {
    GRADING_SO_FAR,
    /* The student can do no more, so the notes are marked, and the calls that are up count. */
    GRADING_FINAL,
} Grading;

/* Some kinds of check say in `reason` why they are not met. */
bool goal_is_met(const Console *console, const char *check, Grading grading, GString *reason);

/* False if the drill asks whether the ALI screen is right or wrong, and the note is neither word.
 */
bool goal_can_mark_ali_note(const Node *drill, const char *note);

/* The rest is for the files that hold the kinds of check. */

/* A check that is being judged. Its words, after the kind's name, have been found valid. */
typedef struct {
    const Console *console;
    const Evidence *evidence;
    const char *text;
    char **words;
    Grading grading;
    GString *reason;
} Check;

/* Says why the check is not met, and returns false. */
bool goal_fail(const Check *check, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Judges a check that looks at nothing but the offices. That can take a look at every number, and a
 * drill is graded after every line, so the verdict is kept until an office is changed. */
bool goal_judge_offices(const Check *check, bool (*is_met)(const Check *check));
/* Reads NUMBERS. A seven-digit number is in the first tandem's own NPA. */
bool goal_read_numbers(const Topology *topology, const char *text, TnPattern *numbers,
                       GError **error);

/* goals_routing.c */
bool goal_routes(const Check *check);
bool goal_transfers(const Check *check);
bool goal_esn(const Check *check);
bool goal_alternate(const Check *check);
bool goal_psap(const Check *check);

/* goals_calls.c */
bool goal_answered(const Check *check);
bool goal_proved(const Check *check);
bool goal_took(const Check *check);
bool goal_transferred(const Check *check);
bool goal_handed_over(const Check *check);
bool goal_not_transferred(const Check *check);
bool goal_answered_within(const Check *check);

/* goals_notes.c */
bool goal_noted(const Check *check);

/* goals_state.c */
bool goal_in_service(const Check *check);
bool goal_no_faults(const Check *check);
bool goal_no_needless_work(const Check *check);
bool goal_unchanged(const Check *check);
bool goal_never_changed(const Check *check);
