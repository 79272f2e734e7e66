/* What a scenario says of the world outside the switch. It does not change during a run, so any
 * number of runs may share one. */
#pragma once

#include "base/calendar.h"
#include "network/staffing.h"
#include "network/topology.h"
#include "tandem/control.h"
#include "trunks/ali_link.h"
#include "trunks/signal.h"

typedef enum {
    OUTCOME_ANSWERED,
    OUTCOME_BLOCKED_AT_OFFICE,
    OUTCOME_CHOKED,
    OUTCOME_BLOCKED_AT_TANDEM,
    OUTCOME_ABANDONED,
    OUTCOME_OTHER,
    OUTCOME_IN_PROGRESS,
    OUTCOME_COUNT,
} Outcome;

extern const char *const outcome_names[OUTCOME_COUNT + 1];

static inline bool outcome_is_blocked(Outcome outcome)
{
    return outcome >= OUTCOME_BLOCKED_AT_OFFICE && outcome <= OUTCOME_BLOCKED_AT_TANDEM;
}

/* What became of the transfer that a caller needed. */
typedef enum {
    TRANSFER_ANSWERED,
    TRANSFER_BLOCKED,
    TRANSFER_ABANDONED,
    TRANSFER_OTHER,
    TRANSFER_OUTCOME_COUNT,
} TransferOutcome;

extern const char *const transfer_outcome_names[TRANSFER_OUTCOME_COUNT + 1];

/* What an end office sends when the tandem asks who is calling. */
typedef enum { SEND_NUMBER, SEND_MULTIPARTY, SEND_FAILURE, SEND_GARBLED, SEND_NOTHING } AniSent;

extern const char *const ani_sent_names[];

enum { MOST_TRANSFER_SHARES = 36 };

typedef struct {
    Digits dialled; /* a code, or a number */
    /* In place of that, a PSAP that has a number of its own in each tandem. It is known by its
     * first group, or by the one that `exact` says must be used. */
    GroupId psap;
    bool exact;
    double share;
} TransferShare;

/* What an attendant who is served by `office` must dial. It is empty if there is no way there. */
Digits transfer_share_digits(const TransferShare *transfer, const Topology *topology,
                             const Office *office);

/* How one kind of caller behaves. */
typedef struct {
    Distribution talk, patience;
    double redial_probability;
    Distribution redial_after;
    unsigned redial_limit;
    TransferShare transfers[MOST_TRANSFER_SHARES];
    unsigned transfer_count;
    bool has_transfer_after; /* otherwise the attendant has a rule of thumb */
    Distribution transfer_after;
    double ani_failure, multiparty;
} Habits;

Habits habits_default(void);

/* How a call chooses among its end office's groups. If one has no idle trunk, it tries the others.
 */
typedef enum {
    HUNT_EVEN,     /* the groups take turns to be tried first */
    HUNT_FIRST,    /* always in the order of the file */
    HUNT_NO_OTHER, /* the scenario names a group, and not an end office */
} Hunt;

/* The two that a scenario can ask for. */
extern const char *const hunt_names[];

/* Where calls come from. */
typedef struct {
    /* An incoming group, or a tandem's own lines. For an end office it is the first of its groups.
     */
    GroupId group;
    Hunt hunt;
} Origin;

typedef struct {
    Origin from;
    NumberSet *numbers;
} Zone;

typedef struct {
    Msec at;
    Msec talk; /* negative: draw it */
    Tn number; /* 0: draw it from the zone */
    unsigned zone;
    AniSent ani;
} LoggedCall;

/* A row of a table of counts. */
typedef struct {
    Msec start, end;
    Msec mean_talk; /* negative if the table has none */
    unsigned count, zone;
} LoggedInterval;

/* The time in which a stream brings calls. */
typedef struct {
    Msec start, end;
    Msec half_life; /* of the rate, from `start`; 0 if it does not fade */
} Surge;

typedef struct {
    int index;     /* in Plan.traffic */
    char *stream;  /* the stable name of its random numbers */
    GroupId to;    /* the PSAP whose ordinary lines the calls come on, or 0 for 911 calls */
    GArray *zones; /* Zone; only a log has more than the first */
    Habits habits;
    double calls_per_hour, scale;
    double by_hour[HOURS_IN_DAY], by_weekday[DAYS_IN_WEEK]; /* each averages 1; Monday is first */
    Surge surge;
    GArray *log; /* LoggedCall in order of time, or NULL for Poisson arrivals */
    /* LoggedInterval, or NULL. `log` then has their calls evenly spaced, which serves for
     * arithmetic, and each run places them afresh. */
    GArray *intervals;
    /* Hours of the day that a study has no use for. No random arrivals come in them, except during
     * the `lead_in` before an hour that is not skipped. There must be such an hour. */
    BitSet skipped_hours;
    Msec lead_in;
} Traffic;

/* Fills `calls`, which has room for as many as `log` has, from the intervals. */
void traffic_place_calls(const Traffic *traffic, Key key, LoggedCall *calls);

/* The rate of random arrivals, in calls an hour, at the moment `at` of a run. */
double traffic_rate(const Traffic *traffic, const WallClock *wall, Msec at);
/* The calls that it brings on average between two moments, which must be in one clock hour. */
double traffic_expected_calls(const Traffic *traffic, const WallClock *wall, Msec from, Msec to);
double traffic_peak_rate(const Traffic *traffic);
bool traffic_is_steady(const Traffic *traffic);

typedef struct {
    Msec at;
    Origin from;
    Tn number;
    Tn callback; /* which an fgd group sends beside `number`; 0 to draw one */
    AniSent ani;
    Habits habits;
} ScriptedCall;

/* A happening is one change at a set time. A scenario's event with `for` makes two of them. */
typedef enum {
    HAPPENING_CONTROL,
    HAPPENING_TRUNKS,    /* the craft's `signal` on `member` of `tgn`, or on all if that is 0 */
    HAPPENING_ALI_LINKS, /* `signal` fails or restores link `member`, or both if that is 0 */
    HAPPENING_FACILITY,  /* `signal` fails or restores every trunk that passes through `facility` */
    HAPPENING_TANDEM,    /* likewise, every trunk and line of the tandem */
    HAPPENING_TYPING,
    HAPPENING_STAFFING, /* PSAP `tgn` now has `positions` */
} HappeningKind;

typedef struct {
    Msec at;
    HappeningKind kind;
    unsigned tandem; /* which `control`, `tgn` and `message` are for */
    unsigned facility;
    bool silent; /* end offices cannot tell that the trunks have failed, and go on seizing them */
    Control control;
    Tgn tgn;
    unsigned member;
    SignalKind signal;
    char *message;
    unsigned positions; /* or USUAL_POSITIONS */
} Happening;

#define USUAL_POSITIONS (UNLIMITED - 1) /* those of Plan.staffing, or of its shifts */

/* An empty array of Happening that owns the messages. */
GArray *happenings_new(void);
/* Whether both are about the same group, PSAP, pool or control. */
bool happenings_share_subject(const Happening *a, const Happening *b);
/* By time; those at one instant keep their order. */
void happenings_sort(GArray *happenings);

typedef struct {
    WallClock wall;
    Msec duration, warm_up;
    uint64_t seed;
    bool has_daily_events;
    GPtrArray *databases; /* by tandem: the path of its ALI hosts' 911 database, or NULL */
    GPtrArray *traffic;   /* Traffic */
    GArray *calls;        /* ScriptedCall, in order of time */
    GArray *happenings;   /* Happening, in order of time */
    Staffing *staffing;   /* by the GroupId of each PSAP's first group */
    GroupId id_limit;     /* the length of `staffing` */
} Plan;

Plan *plan_new(unsigned tandems);
void plan_free(Plan *plan);
/* Adds a traffic entry with default habits and no zone. */
Traffic *plan_add_traffic(Plan *plan);
/* True if no hour of the day differs from another: the traffic is steady, and there are no shifts
 * and no daily events. */
bool plan_is_flat(const Plan *plan);
/* Whether any calls come from this group or end office. `hunting` asks for those that may take any
 * of the end office's groups, and otherwise for those that are bound to the one. */
bool plan_has_calls_from(const Plan *plan, GroupId group, bool hunting);
bool plan_has_database(const Plan *plan);
