/* Models of the far ends of the switch: callers, end offices, PSAP equipment and attendants.
 *
 * They act on the switch only by sending it signals. They learn more than its signals, though:
 *
 * - In place of speech, which is not modelled, they ask the switch who else is on a call.
 * - An end office reads its trunk's status and switchhook, and the switch's hit time. Those stand
 * for the make-busy arrangements and release timing that two real offices would agree on.
 * - The switch's Steps fill in each caller's record. They also tell a caller that the call has been
 *   refused, at the moment when the tone would.
 *
 * Every attempt ends in exactly one AttemptRecord. */
#pragma once

#include "network/plan.h"
#include "tandem/tandem.h"

enum { NOT_SCRIPTED = -1, NOT_TRAFFIC = -1 };

/* Why a call or a transfer had no chance of an answer. The later ones are the more telling. */
typedef enum {
    OUTAGE_NONE, /* it was answered, or was lost by chance */
    OUTAGE_CUT_OFF,
    OUTAGE_ROUTING,
    OUTAGE_CIRCUITS, /* a whole pool of service circuits */
    OUTAGE_UNSTAFFED,
    OUTAGE_TRUNKS, /* all of a group */
    OUTAGE_LINK,   /* all the trunks between two tandems */
    OUTAGE_UNSEEN, /* the end office seized a trunk that it did not know was dead */
    OUTAGE_CLOSED,
    OUTAGE_POWER,
    OUTAGE_KINDS,
} OutageKind;

/* The transfer that a modelled attendant made for a caller, or could not make. */
typedef struct {
    Msec asked; /* NEVER if the caller needed none; the rest is then not set */
    Msec ended; /* when it was answered or lost */
    TransferOutcome outcome;
    Destination meant_for; /* before any forwarding; no number if nothing is assigned to the code */
    Destination tried;     /* the number that stands for it in the attendant's tandem */
    OutageKind outage;
} TransferRecord;

/* One dialling of 911. Moments that never came are NEVER. */
typedef struct {
    uint64_t serial;   /* of the attempt, from 1, in order of starting */
    uint64_t caller;   /* shared with the caller's redials */
    unsigned redials;  /* attempts that the caller has made before this one */
    bool was_answered; /* one of those was answered, and then cut off */
    bool cut_off;      /* the connection was lost, and the caller did not hang up */
    bool last;         /* the caller will not try again */
    int script;        /* index in Plan.calls, or NOT_SCRIPTED */
    int traffic;       /* index in Plan.traffic, or NOT_TRAFFIC */
    GroupId from;      /* the group that it took; if it was blocked, the first that it tried */
    Tn number;
    Msec first_dialled, dialled, rang, answered, ended;
    Outcome outcome;
    OutageKind outage;
    GroupId psap; /* the group on which it rang or was lost; 0 if it was lost on its way in */
    bool queued;  /* it rang at a PSAP that had no position free */
    Esn esn;      /* 0 if the call never got as far as that */
    Level level;
    Destination destination;    /* what it last reached, or was refused at, if anything */
    Digits ani;                 /* as the first PSAP received it */
    Destination transferred_to; /* the last number that a transfer rang, if any */
    TransferRecord transfer;
} AttemptRecord;

/* A visit is one call's time at one PSAP, from its first ring. A transfer makes another visit. */
typedef struct {
    GroupId psap; /* its first group */
    int traffic;  /* as in the AttemptRecord */
    bool transfer;
    bool unfinished; /* still ringing when the run ended */
    Msec dialled;    /* when the caller dialled this attempt */
    Msec rang, answered, ended;
    /* For the PSAP's teleprinter (AT&T 2.06). */
    Msec transferred;
    GroupId group; /* the one that it rang on */
    unsigned member;
    AniDisplay display;
    uint64_t caller; /* as in the AttemptRecord */
} VisitRecord;

/* A call on a PSAP's ordinary lines. It never touches the tandem. */
typedef struct {
    GroupId psap; /* its first group */
    int traffic;
    Msec rang, answered, ended; /* `answered` is NEVER if the caller gave up, or the run ended */
} OtherCallRecord;

/* Is told what becomes of the callers. Embed it in its owner, and use CONTAINER_OF. */
typedef struct Observer Observer;
struct Observer {
    void (*attempt_ended)(Observer *observer, const AttemptRecord *record);
    void (*visit_ended)(Observer *observer, const VisitRecord *record);
    void (*other_call_ended)(Observer *observer, const OtherCallRecord *record);
    /* A call on this PSAP trunk has a position, and waits for a person to answer it. */
    void (*rang_for_person)(Observer *observer, const Port *trunk);
    /* The ALI text for the call on this PSAP trunk has come. */
    void (*screen_filled)(Observer *observer, const Port *trunk);
    Observer *next;
};

typedef struct Network Network;

/* These four are the steps of simulation_new and simulation_free. The network is made first, so
 * that the switch can ask it for the far end of each group as it equips its trunks. */
Network *network_new(Clock *clock, const Topology *topology, const Plan *plan, unsigned run);
/* `group` is NULL for a tandem's own lines. */
FarEnd *network_far_end_for(Network *network, GroupId id, const TrunkGroup *group);
/* Schedules the plan's calls and happenings. The array of tandems must outlast the network. */
void network_start(Network *network, Tandem *const *tandems);
void network_free(Network *network);

/* Any callback may be NULL. */
void network_observe(Network *network, Observer *observer);
void network_stop_observing(Network *network, const Observer *observer);

/* Runs to the plan's duration, then until the last call has cleared or a day more has passed.
 * Calls that are still up then are recorded as they stand. */
void network_finish(Network *network);
/* Ends the run at once, and records the calls that are up as they stand. */
void network_stop(Network *network);

/* An end office's own peg and overflow counts; the tandem never sees a call that is blocked there.
 */
Meter *network_office_meter(Network *network, GroupId group);
/* The same for a whole end office of the topology. A call counts once, however many groups it
 * tries. It has no usage. */
Meter *network_end_office_meter(Network *network, int end_office);
/* The use of a PSAP's positions, including wrap-up, call-backs and the ordinary lines. */
Meter *network_position_meter(Network *network, GroupId psap);

/* Counted from the end of the warm-up. A miss is a look-up that found no record. An unanswered one
 * found both links down. */
typedef struct {
    uint64_t lookups, misses, unanswered;
    Msec delay; /* in all, from request to screen */
} AliCounts;

const Plan *network_plan(const Network *network);

/* How many have been dialled since time 0. */
uint64_t network_attempts(const Network *network);

/* NULL if no tandem has a database. */
const AliCounts *network_ali_counts(const Network *network);

/* Dials now, and returns the caller's serial. `call->at` is ignored; `call` must outlast the
 * caller. */
uint64_t network_place_call(Network *network, const ScriptedCall *call);
/* While paused, the callers that the plan's traffic would have brought stay away. */
void network_pause_traffic(Network *network, bool paused);
/* Carries out one happening now. */
void network_apply(Network *network, const Happening *happening);
