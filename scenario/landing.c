/* Follows a directory number through forwarded lines and links, to a PSAP, a telephone or a tone.
 */
#include "scenario/landing.h"

/* A leg of a call, part of the way along. */
typedef struct {
    Destination at;
    bool dialled;  /* the number must be dialable (AT&T 2.13(b)) */
    bool transfer; /* it needs CTO to ring a telephone (AT&T 3.42) */
    unsigned forwards;
} Leg;

static const Tone test_line_tones[] = {[DN_MILLIWATT] = TONE_MILLIWATT,
                                       [DN_BUSY] = TONE_BUSY,
                                       [DN_QUIET] = TONE_QUIET,
                                       [DN_NONSYNCHRONOUS] = TONE_RINGING,
                                       [DN_ANNOUNCEMENT] = TONE_ANNOUNCEMENT};

static Landing on_tone(Tone tone)
{
    return (Landing){.kind = LANDS_ON_TONE, .tone = tone};
}

static NumberFate fate_over_links(const Office *office, Tgn first)
{
    for (Tgn tgn = first; tgn; tgn = office->groups[tgn]->link.next) {
        if (office->groups[tgn]->link.kind == LINK_MESSAGE)
            return tgn == first ? NUMBER_LOST : NUMBER_LOST_ON_OVERFLOW;
    }
    return NUMBER_KEPT;
}

static Landing follow(const Topology *topology, Leg leg)
{
    const Office *office = topology_office(topology, leg.at.tandem);
    const DnEntry *entry = translators_dn(office->translators, leg.at.dn);
    if (!entry && leg.transfer && !office->centrex.cto)
        return on_tone(TONE_HIGH);
    if (!entry)
        return (Landing){.kind = LANDS_AT_TELEPHONE, .at = leg.at};
    if (leg.dialled && !entry->dialable)
        return on_tone(TONE_REORDER);
    if (entry->kind == DN_PSAP) {
        const GroupSpec *psap = office_psap(office, entry->tgn);
        if (!psap)
            return on_tone(TONE_REORDER);
        return (Landing){.kind = LANDS_AT_PSAP, .at = leg.at, .psap = psap};
    }
    if (entry->kind == DN_FORWARD) {
        if (leg.forwards == MOST_FORWARDS)
            return on_tone(TONE_REORDER);
        return follow(topology, (Leg){.at = {leg.at.tandem, entry->forward_to},
                                      .transfer = leg.transfer,
                                      .forwards = leg.forwards + 1});
    }
    if (entry->kind == DN_LINK) {
        const NumberFate fate = fate_over_links(office, entry->tgn);
        Landing landing =
            follow(topology, (Leg){.at = topology_resolve(topology, office, entry->dn),
                                   .dialled = fate == NUMBER_LOST,
                                   .forwards = leg.forwards});
        landing.links++;
        landing.number = MAX(landing.number, fate);
        return landing;
    }
    return on_tone(test_line_tones[entry->kind]);
}

Landing landing_of_call(const Topology *topology, unsigned tandem, const Routing *routing)
{
    if (!routing->destination)
        return on_tone(routing->screened ? TONE_ANNOUNCEMENT : TONE_REORDER);
    return follow(topology, (Leg){.at = {tandem, routing->destination}});
}

Landing landing_of_esn(const Topology *topology, unsigned tandem, Esn esn)
{
    const Tn primary = topology_office(topology, tandem)->translators->esns[esn].primary;
    return landing_of_call(topology, tandem, &(Routing){.destination = primary});
}

Landing landing_of_alternate(const Topology *topology, GroupId psap, AlternateOn cause)
{
    const unsigned tandem = group_id_tandem(psap);
    const GroupSpec *spec = topology_group(topology, psap);
    const DnEntry *entry = routing_psap_entry(topology_office(topology, tandem), spec->tgn);
    if (!entry)
        return on_tone(TONE_REORDER);
    /* A ringing PSAP has neither night service nor an alternate (AT&T 3.05, 3.71). */
    if (spec->out.kind == PSAP_RINGING && cause == ALTERNATE_ON_BUSY)
        return on_tone(TONE_BUSY);
    if (spec->out.kind == PSAP_RINGING)
        return follow(topology, (Leg){.at = {tandem, entry->dn}});
    if (!entry->forward_to || !(entry->alternate_on & cause))
        return on_tone(TONE_REORDER);
    const Landing landing =
        follow(topology, (Leg){.at = {tandem, entry->forward_to}, .forwards = 1});
    if (landing.psap == spec)
        return on_tone(TONE_REORDER);
    return landing;
}

Landing landing_of_added_party(const Topology *topology, Destination added)
{
    if (!added.dn)
        return on_tone(TONE_HIGH);
    return follow(topology, (Leg){.at = added, .transfer = true});
}

Landing landing_of_transfer(const Topology *topology, unsigned tandem, Esn esn, unsigned digit)
{
    const Tn dn = topology_office(topology, tandem)->translators->esns[esn].transfer[digit - 1];
    return landing_of_added_party(topology, (Destination){tandem, dn});
}

Landing landing_of_speed_call(const Topology *topology, GroupId psap, unsigned code)
{
    const unsigned tandem = group_id_tandem(psap), slot = code - FIRST_SPEED_CALL;
    const GroupSpec *spec = topology_group(topology, psap);
    const Tn dn = spec->out.speed_calls[slot];
    if (!dn || !office_allows_code(topology_office(topology, tandem), &spec->out, code))
        return on_tone(TONE_HIGH);
    const Landing landing = follow(
        topology,
        (Leg){.at = {tandem, dn}, .dialled = spec->out.regular_dns & BIT(slot), .transfer = true});
    if (landing.psap == spec && landing.links == 0)
        return on_tone(TONE_REORDER); /* AT&T 3.84 */
    return landing;
}

bool landing_same(Landing a, Landing b)
{
    return a.kind == b.kind && a.tone == b.tone && a.psap == b.psap && a.at.dn == b.at.dn;
}

char *landing_describe(const Topology *topology, const Landing *landing)
{
    static const char *const tones[] = {[TONE_RINGING] = "a test line that rings",
                                        [TONE_BUSY] = "busy tone",
                                        [TONE_REORDER] = "reorder",
                                        [TONE_HIGH] = "nothing",
                                        [TONE_MILLIWATT] = "a milliwatt line",
                                        [TONE_QUIET] = "a quiet line",
                                        [TONE_ANNOUNCEMENT] = "an announcement"};
    static const char *const fates[] = {
        [NUMBER_KEPT] = "",
        [NUMBER_LOST_ON_OVERFLOW] = " (without the caller's number if the first link is full)",
        [NUMBER_LOST] = " (without the caller's number)"};
    if (landing->kind == LANDS_ON_TONE)
        return g_strdup(tones[landing->tone]);
    if (landing->kind == LANDS_AT_TELEPHONE)
        return g_strdup(tn_label(landing->at.dn).text);
    g_autofree char *name =
        office_qualify(topology_office(topology, landing->at.tandem), landing->psap->name);
    return g_strconcat(name, fates[landing->number], NULL);
}
