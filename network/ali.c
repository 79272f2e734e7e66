/* A PSAP's request for the caller's address, framed and timed as on the real links. It only
 * listens to the call, so it cannot change what becomes of it. */
#include <string.h>

#include "network/far_ends.h"

struct AliQuery {
    AliHost host;
    PsapTrunk *trunk;
    Tn callback;       /* a wireless caller's own number, for the pseudo-ANI's shell record */
    size_t characters; /* that the hosts have sent on the reply's link */
    bool answered, shown;
    AliReader reader;
    Timer timer;
};

static Network *network_of(const AliQuery *query)
{
    return query->trunk->psap->network;
}

static Dms *database_of(const PsapTrunk *trunk)
{
    return trunk->psap->network->databases[office_of(trunk->port)->tandem_index];
}

static Msec sending_time(const AliQuery *query, size_t characters)
{
    return ali_sending_time(characters, query->host.issue_d ? ALI_BAUD_ISSUE_D : ALI_BAUD_2005);
}

static void on_write(AliHost *host, int link, const char *bytes, size_t length)
{
    (void)link;
    AliQuery *query = CONTAINER_OF(host, AliQuery, host);
    for (size_t i = 0; i < length; i++) {
        if (ali_read(&query->reader, bytes[i]) == ALI_HEARD_MESSAGE) {
            query->answered = true;
            query->characters = 1 + length; /* after the ACK */
        }
    }
}

static bool on_find(AliHost *host, Tn tn, AliRecord *record)
{
    const AliQuery *query = CONTAINER_OF(host, AliQuery, host);
    const bool found = dms_find_ali(database_of(query->trunk), tn, record, NULL);
    if (query->callback)
        record->callback = query->callback;
    return found;
}

static WallTime on_wall_time(AliHost *host)
{
    return tandem_wall_time(tandem_of_port(CONTAINER_OF(host, AliQuery, host)->trunk->port));
}

static void on_timer(Timer *timer)
{
    AliQuery *query = CONTAINER_OF(timer, AliQuery, timer);
    Network *network = network_of(query);
    query->shown = true;
    for (Observer *observer = network->observers; observer; observer = observer->next) {
        if (observer->screen_filled)
            observer->screen_filled(observer, query->trunk->port);
    }
}

static AliQuery *query_for(PsapTrunk *trunk)
{
    Network *network = trunk->psap->network;
    const Translators *translators = office_of(trunk->port)->translators;
    if (!trunk->ali) {
        trunk->ali = network_allocate(network, sizeof(AliQuery));
        timer_init(&trunk->ali->timer, network->clock, SIDE_FAR_END, on_timer);
    }
    AliQuery *query = trunk->ali;
    timer_cancel(&query->timer);
    *query = (AliQuery){{on_write, on_find, .wall_time = on_wall_time,
                         .issue_d = !translators->profile->enhanced_mf},
                        trunk,
                        .timer = query->timer};
    for (int npd = 0; npd < NPD_COUNT; npd++)
        query->host.npas[npd] = translators->npas[npd];
    return query;
}

static Label request_for(const PsapTrunk *trunk)
{
    const AniDisplay *display = &trunk->display;
    if (display->kind == DISPLAY_FAILED)
        return ali_request(0, 0, 0);
    return ali_request(tn_complete(display->number, (Npa)display->npd), trunk->psap->positions.busy,
                       trunk->port->member);
}

void ali_ask(PsapTrunk *trunk)
{
    Network *network = trunk->psap->network;
    if (!database_of(trunk) || trunk->port->group->spec->out.ani == ANI_NO_DISPLAY)
        return;
    AliQuery *query = query_for(trunk);
    const Port *caller = tandem_parties(trunk->port).caller;
    const Label request = request_for(trunk);
    const Msec now = network->clock->now;
    query->callback = caller ? caller->request.callback : 0;
    for (int link = 0; link < ALI_LINKS; link++)
        ali_host_set_link(&query->host, link, !network->ali_link_failed[link], now);
    for (int link = 0; link < ALI_LINKS; link++) {
        if (!network->ali_link_failed[link])
            ali_host_receive(&query->host, link, request.text, strlen(request.text), now);
    }
    Msec delay = 0;
    if (query->answered) {
        delay = sending_time(query, strlen(request.text) + query->characters);
        timer_set(&query->timer, delay);
    }
    if (network->clock->now < network->plan->warm_up)
        return;
    network->ali.lookups++;
    if (!query->answered)
        network->ali.unanswered++;
    else if (query->reader.message[0] == ALI_NOT_FOUND)
        network->ali.misses++;
    network->ali.delay += delay;
}

void desk_repeat_ali(Port *trunk)
{
    ali_ask(psap_trunk_of(trunk));
}

bool desk_find_ali(const Port *trunk, AliRecord *record)
{
    const PsapTrunk *desk = psap_trunk_of(trunk);
    bool has_link = false;
    for (int link = 0; link < ALI_LINKS; link++) {
        if (!desk->psap->network->ali_link_failed[link])
            has_link = true;
    }
    return has_link && database_of(desk) && desk->display.kind == DISPLAY_NUMBER &&
           dms_find_ali(database_of(desk), desk_full_number(trunk), record, NULL);
}

GStrv desk_ali_screen(const Port *trunk)
{
    const AliQuery *query = psap_trunk_of(trunk)->ali;
    if (!query || !query->shown)
        return NULL;
    return ali_screen(&query->reader);
}

const AliCounts *network_ali_counts(const Network *network)
{
    return plan_has_database(network->plan) ? &network->ali : NULL;
}
