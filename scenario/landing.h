/* Where a call for a directory number ends up, once it has followed forwarded lines and links. Like
 * routing.h this works from the translators alone. It follows the rules of tandem/termination.c,
 * and the tests hold it to them. */
#pragma once

#include "network/topology.h"
#include "scenario/routing.h"
#include "trunks/signal.h"

typedef enum { LANDS_ON_TONE, LANDS_AT_PSAP, LANDS_AT_TELEPHONE } LandingKind;

/* What the links on the way do to the caller's number, from best to worst (AT&T 2.79). */
typedef enum {
    NUMBER_KEPT,
    NUMBER_LOST_ON_OVERFLOW, /* the first link keeps it, but one that takes its overflow does not */
    NUMBER_LOST,
} NumberFate;

typedef struct {
    LandingKind kind;
    Tone tone;             /* for LANDS_ON_TONE */
    Destination at;        /* the last number that was tried */
    const GroupSpec *psap; /* for LANDS_AT_PSAP */
    unsigned links;        /* how many it has crossed */
    NumberFate number;
} Landing;

/* A 911 call that the tandem has routed in this way. */
Landing landing_of_call(const Topology *topology, unsigned tandem, const Routing *routing);
/* A call that has taken this ESN. */
Landing landing_of_esn(const Topology *topology, unsigned tandem, Esn esn);
/* A call that finds the PSAP busy, or on night service. */
Landing landing_of_alternate(const Topology *topology, GroupId psap, AlternateOn cause);
/* A transfer to this number. It gets high tone if the number is 0, or needs CTO and has none. */
Landing landing_of_added_party(const Topology *topology, Destination added);
/* A selective transfer of a call with this ESN, by a PSAP that has the service. `digit` is from 1.
 */
Landing landing_of_transfer(const Topology *topology, unsigned tandem, Esn esn, unsigned digit);
/* A transfer by a code from 20 to 49. */
Landing landing_of_speed_call(const Topology *topology, GroupId psap, unsigned code);

/* Whether two calls in one topology have come to the same place, by whatever way. */
bool landing_same(Landing a, Landing b);

/* 11 for the digit 1. */
static inline unsigned landing_selective_code(unsigned digit)
{
    return 10 + digit;
}

static inline GroupId landing_group(const Landing *landing)
{
    return group_id(landing->at.tandem, landing->psap->tgn);
}

/* "north/city", "205-555-0100" or "reorder". Free it with g_free. */
char *landing_describe(const Topology *topology, const Landing *landing);
