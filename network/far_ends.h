/* The inside of the network: for the files of network/ only. */
#pragma once

#include "network/hands.h"
#include "network/link.h"
#include "network/simulation.h"
#include "translators/dms/dms.h"

typedef struct AliQuery AliQuery;
typedef struct Caller Caller;
typedef struct Access Access;
typedef struct EndOffice EndOffice;
typedef struct Psap Psap;
typedef struct PsapTrunk PsapTrunk;

/* Each random choice for a caller has its own key, derived from the caller's key by one of these.
 */
typedef enum {
    DRAW_NUMBER,
    DRAW_CALLBACK,
    DRAW_TALK,
    DRAW_MULTIPARTY,
    DRAW_TRANSFER,
    DRAW_ANI_FAILURE,
    DRAW_PATIENCE,
    DRAW_REDIAL,
    DRAW_REDIAL_AFTER,
    DRAW_ANSWER,
    DRAW_WRAP_UP,
    DRAW_CALL_BACK,
    DRAW_KINDS,
} Draw;

typedef enum {
    CALLER_FREE,
    CALLER_AWAITING_ANSWER,
    CALLER_HEARING_TONE,
    CALLER_TALKING,
    CALLER_AWAITING_TRANSFER, /* uses up patience, and no talk time */
    CALLER_AWAITING_REDIAL,
} CallerState;

struct Caller {
    Network *network;
    CallerState state;
    Key key;
    const Habits *habits;
    Origin origin;
    bool transfer_is_counted; /* in an earlier attempt, which was cut off */
    Msec talk;                /* what is left of it, after a transfer has begun */
    AniSent ani;
    Tn callback;    /* as in a ScriptedCall */
    Access *access; /* the trunk or line in use; NULL when there is none */
    AttemptRecord record;
    Timer timer;
    Caller *next_free;
};

/* Each attempt has its own keys, so a redial has its own patience and its own luck. */
static inline Key caller_key(const Caller *caller, Draw draw)
{
    return key_derive(caller->key, (uint64_t)caller->record.redials * DRAW_KINDS + draw);
}

/* The draws for a transfer. A caller is answered only once, so these are the same in each attempt.
 */
typedef enum { DRAW_TRANSFER_AFTER, DRAW_TRANSFER_PATIENCE } TransferDraw;

static inline Key caller_transfer_key(const Caller *caller, TransferDraw draw)
{
    return key_derive(key_derive(caller->key, DRAW_TRANSFER), draw);
}

static inline bool caller_chance(const Caller *caller, Draw draw, double probability)
{
    return probability > 0 && key_uniform(caller_key(caller, draw)) < probability;
}

typedef enum {
    ACCESS_IDLE,
    ACCESS_AWAITING_WINK,
    ACCESS_SENDING_ADDRESS,
    ACCESS_AWAITING_ANI_REQUEST,
    ACCESS_SENDING_ANI,
    ACCESS_CUT_THROUGH,
    ACCESS_AWAITING_RELEASE, /* forced off: about to return the on-hook */
    ACCESS_AWAITING_CLEAR,   /* on-hook sent; the tandem has yet to see it */
    ACCESS_AWAITING_PICK_UP, /* a telephone that is being rung */
    ACCESS_PICKED_UP,
    ACCESS_STUCK, /* off-hook by a fault */
} AccessState;

/* What a far end keeps for each of its ports, in the order of Port.member. */
typedef struct {
    void **at;
    unsigned count, room;
} Members;

/* A caller's way in to the tandem: an end office's side of one trunk, or a telephone. */
struct Access {
    Network *network;
    Port *port;
    EndOffice *office; /* NULL for a line */
    AccessState state;
    bool blind; /* the trunk has failed in a way that the end office cannot see */
    Caller *caller;
    Signal pending; /* digits on their way */
    Timer timer;
};

/* The telephones on all of the tandem's lines. */
typedef struct {
    FarEnd far_end;
    Members lines; /* Access */
    Network *network;
} Telephones;

/* What an end office keeps for all its groups together. */
typedef struct {
    Members groups; /* EndOffice, in the order of the file */
    Meter meter;
    unsigned turn; /* the group to be tried first, under HUNT_EVEN */
} Hunting;

/* An end office's side of one group. */
struct EndOffice {
    FarEnd far_end;
    Members trunks; /* Access */
    GroupId id;
    const TrunkGroup *group;
    Hunting *hunting; /* NULL for a group that a recent change has built */
    Network *network;
    AniSent ani; /* a fault that overrides each caller's own */
    Meter meter;
    HuntMap idle;
};

/* The state of a PsapTrunk. */
typedef enum {
    DESK_IDLE,
    DESK_AWAITING_WINK_END,
    DESK_AWAITING_ANI,
    DESK_AWAITING_POSITION,
    DESK_AWAITING_ANSWER,
    DESK_TALKING,
    DESK_AWAITING_TEST_TONE,
    DESK_AWAITING_RELEASE, /* about to go on-hook */
    DESK_AWAITING_TANDEM,  /* nothing more to do until the tandem lets go */
} DeskState;

/* What the attendant will do when the trunk's timer next fires. */
typedef enum {
    MOVE_NONE,
    MOVE_FLASH,
    MOVE_END_FLASH,
    MOVE_AWAIT_DIAL_TONE, /* the attendant gives up if this timer fires first */
    MOVE_DIAL,
    MOVE_BARE_FLASH, /* with no code to follow, as to cancel a transfer */
    MOVE_END_BARE_FLASH,
    MOVE_LEAVE,
} Move;

/* A PSAP's side of one trunk: its equipment, and the attendant who has the call. */
struct PsapTrunk {
    Psap *psap;
    Port *port;
    DeskState state;
    Move move;
    bool off_hook;
    Msec released; /* when its last call ended */
    Key key;
    AniDisplay display;
    bool visiting; /* `visit` is open */
    VisitRecord visit;
    Digits transfer; /* what the attendant will dial */
    bool by_person;  /* answered by a person, who makes the moves */
    TrunkFault fault;
    AliQuery *ali; /* its latest, or NULL */
    GList queue_link;
    Timer timer;
};

/* A PSAP's side of its group from one tandem. */
typedef struct PsapGroup PsapGroup;
struct PsapGroup {
    FarEnd far_end;
    Members trunks; /* PsapTrunk */
    Psap *psap;
    const TrunkGroup *group;
    PsapGroup *next; /* of the same PSAP */
};

struct Psap {
    Network *network;
    GroupId id; /* of its first group */
    PsapGroup *groups;
    Staffing staffing;
    unsigned staffed;         /* its positions now, or UNLIMITED */
    unsigned event_positions; /* as a `staff` event has set them, or USUAL_POSITIONS */
    Timer shift_timer;
    Meter positions;
    int people;          /* real people at its positions, who answer in place of the models */
    bool has_telephones; /* its positions are real telephones, and no one else answers */
    GQueue ringing;      /* PsapTrunk, waiting for a position */
    GQueue other_calls;  /* on the ordinary lines, waiting for a position */
    uint64_t call_backs; /* owed, and waiting for a position */
    Key call_back_key;
};

/* A position that is busy with no call: wrapping up, or calling back. */
typedef struct AfterCallWork AfterCallWork;
typedef struct OtherCall OtherCall;

typedef struct Outages Outages;

struct Network {
    const Topology *topology;
    Tandem *const *tandems;
    Clock *clock;
    const Plan *plan;
    Observer *observers;
    unsigned run;
    Key key;
    uint64_t callers_arrived, attempts;
    unsigned callers_present; /* including those on ordinary lines */
    bool traffic_paused;
    GPtrArray *callers;
    GPtrArray *owned; /* everything else that lives as long as the network */
    Caller *free_callers;
    AfterCallWork *free_work;
    GPtrArray *other_calls; /* every OtherCall, in use or not */
    OtherCall *free_other_calls;
    guint next_call, next_happening;
    Timer script_timer;
    Dms **databases; /* by tandem; NULL for one that has none */
    Outages *outages;
    AliCounts ali;
    bool ali_link_failed[ALI_LINKS];
    Hunting *hunting; /* by index in Topology.end_offices */
    /* Both by GroupId. */
    EndOffice **offices;
    Psap **psaps;
};

static inline Tandem *network_tandem(const Network *network, GroupId id)
{
    return network->tandems[group_id_tandem(id)];
}

static inline const Office *office_of(const Port *port)
{
    return tandem_office(tandem_of_port(port));
}

/* Zeroed memory that is freed with the network. */
void *network_allocate(Network *network, size_t size);
void network_add_member(Network *network, Members *members, void *member);

/* arrivals.c */
void arrivals_start(Network *network);

/* caller.c */
typedef struct {
    Key key;
    Origin from;
    Tn number;   /* 0: draw it from `numbers`, or without those, the caller has none */
    Tn callback; /* as in a ScriptedCall */
    const NumberSet *numbers;
    Msec talk; /* negative: draw it */
    AniSent ani;
    const Habits *habits;
    int script, traffic;
} Arrival;

/* Returns the caller's serial. */
uint64_t caller_arrive(Network *network, const Arrival *arrival);
/* The caller who is on this port's call, or NULL. */
Caller *caller_on(const Port *port);
/* The same for the port on which the call came in. */
Caller *caller_behind(Port *calling);
void caller_hear(Caller *caller, Tone tone);
/* `office` is that of the tandem which has taken the step. */
void caller_step(Caller *caller, const Office *office, const Step *step);
void caller_answered(Caller *caller);
/* The caller stops talking, and waits for the party that the attendant is adding. */
void caller_await_transfer(Caller *caller, Destination meant_for, Destination tried);
/* The caller goes on talking, to whoever is there. Does nothing if no transfer was awaited. */
void caller_end_transfer(Caller *caller, TransferOutcome outcome);
/* The caller hears a tone, and will soon hang up. */
void caller_refused(Caller *caller, Outcome outcome);
void caller_hang_up(Caller *caller);
/* The connection has gone. */
void caller_cut_off(Caller *caller);
/* The run is over: records the attempt as it stands. */
void caller_leave_in_progress(Caller *caller);

/* lost_calls.c. Each fills in the caller's record, at the moment of the loss. */
#define NO_CAUSE CAUSE_COUNT /* the switch has not said why */
void lost_call_explain(Caller *caller, Cause cause);
void lost_call_explain_cut_off(Caller *caller);
void lost_call_explain_transfer(Caller *caller);

/* end_office.c */
FarEnd *end_office_new(Network *network, GroupId id, const TrunkGroup *group);
/* Joins the groups of each end office, once they are all equipped. */
void end_offices_start(Network *network);
/* False if every trunk is busy. */
bool end_office_seize(Caller *caller);
void end_office_release(Access *access);
/* Says whether the end office can see that the trunk has failed. */
void end_office_set_blind(Access *access, bool blind);
/* If the trunk is idle, makes a call with no caller to the group's first test code. */
void end_office_test(Access *access);
/* In daily_tests.c. Starts the tests of the end offices that have them. */
void daily_tests_start(Network *network);
/* Makes the trunk stick off-hook, or frees it. Returns false if it has a call, and cannot stick. */
bool end_office_stick(Access *access, bool stuck);

/* telephone.c */
FarEnd *telephones_new(Network *network);
/* False if the line is in use, or its tandem is down. */
bool telephone_lift(Caller *caller);
void telephone_hang_up(Access *access);

/* psap.c */
FarEnd *psap_new(Network *network, GroupId id, const TrunkGroup *group);
unsigned psap_count_trunks(const Psap *psap);
void psap_send_hook(PsapTrunk *trunk, bool off_hook);
/* The attendant is done with the call, and goes on-hook after `delay`. */
void psap_leave(PsapTrunk *trunk, Msec delay);
/* Closes the visit's record: the caller has gone, or this PSAP is leaving. */
void psap_end_visit(PsapTrunk *trunk);
/* The call has a position, and rings there. */
void psap_alert(PsapTrunk *trunk);
void psap_answer(PsapTrunk *trunk, bool by_person);

/* positions.c */
/* The call takes a position, or joins the queue for one. */
void positions_request(PsapTrunk *trunk);
/* Takes the trunk out of the queue or off its position, with any wrap-up or call-back due. */
void positions_give_up(PsapTrunk *trunk);
/* Gives free positions to whatever is waiting. */
void positions_serve(Psap *psap);

/* Frees a position after `wrap_up`, which may be 0. */
void positions_vacate(Psap *psap, Msec wrap_up);
/* Puts the first shifts to work. */
void positions_start(Psap *psap);
/* `positions` may be USUAL_POSITIONS. */
void positions_set(Psap *psap, unsigned positions);

/* other_calls.c */
/* `talk` is drawn if it is negative. */
void other_call_arrive(Network *network, const Traffic *traffic, Key key, Msec talk);
/* The call that has waited longest now has a position. */
void other_call_alert_next(Psap *psap);
/* The run is over: records each call as it stands. */
void other_calls_finish(Network *network);

/* outages.c */
Outages *outages_new(const Topology *topology);
void outages_free(Outages *outages);
/* Carries out a HAPPENING_TRUNKS, HAPPENING_FACILITY or HAPPENING_TANDEM. */
void outages_apply(Network *network, const Happening *happening);
bool outages_tandem_is_down(const Outages *outages, unsigned tandem);

/* ali.c */
void ali_ask(PsapTrunk *trunk);

/* attendant.c */
/* The first answer of a call, on a PSAP's trunk or on a line. */
void attendant_greet(const Port *port, Caller *caller);
void attendant_move(PsapTrunk *trunk);
void attendant_hear(PsapTrunk *trunk, Tone tone);
/* Tells the caller and the controlling attendant that `added` has answered. */
void attendant_party_added(const Port *added);
/* Tells whoever is talking on the caller's call that the caller is leaving. */
void attendant_caller_leaving(const Port *caller);
/* Another tandem has refused a transfer that came to it on `link`. The attendant hears its tone. */
void attendant_refused_over_link(const Port *link);

/* The far end of a trunk to a PSAP, or NULL for any other port or none. */
static inline PsapTrunk *psap_trunk_of(const Port *port)
{
    if (!port || !port->to_psap)
        return NULL;
    return CONTAINER_OF(port->far_end, PsapGroup, far_end)->trunks.at[port->member - 1];
}

/* The far end of an incoming trunk or of a line. */
static inline Access *access_of(const Port *port)
{
    if (port->group)
        return CONTAINER_OF(port->far_end, EndOffice, far_end)->trunks.at[port->member - 1];
    return CONTAINER_OF(port->far_end, Telephones, far_end)->lines.at[port->member - 1];
}
