/* What a real person can do at the far ends: an attendant's keys, and an instructor's faults.
 * These reach the switch as signals, just as the actions of the modelled people do. */
#pragma once

#include "network/network.h"

/* While anyone sits at a PSAP, its calls ring until a person answers. */
void network_sit(Network *network, GroupId psap);
void network_stand(Network *network, GroupId psap);
/* From now on the PSAP has just that many positions, each a real telephone that a person answers.
 * Its shifts and its call-backs no longer apply. */
void network_connect_telephones(Network *network, GroupId id, unsigned positions);
bool network_has_telephones(const Network *network, GroupId psap);
/* The trunk that has rung longest, or NULL. */
Port *network_ringing_trunk(const Network *network, GroupId psap);
/* True if this is a PSAP's trunk, and its equipment is returning the ringing tone. */
bool network_is_ringing(const Port *port);

/* The rest take a trunk that network_ringing_trunk gave, or an Observer was told of. */
/* True while its call has a position and rings there. */
bool desk_awaits_answer(const Port *trunk);
void desk_answer(Port *trunk);
/* False once the call that was answered on it has gone. */
bool desk_is_talking(const Port *trunk);
AniDisplay desk_display(const Port *trunk);
/* The visit so far of the call that is on any PSAP trunk, or NULL if it has none. */
const VisitRecord *desk_visit(const Port *trunk);
/* NULL until the text has come. */
GStrv desk_ali_screen(const Port *trunk);
void desk_repeat_ali(Port *trunk);
/* The number on the display, with the area code for which its NPD stands. */
Tn desk_full_number(const Port *trunk);
/* The record that an ALI request for that number would bring now. False if it would bring none. */
bool desk_find_ali(const Port *trunk, AliRecord *record);
void desk_release(Port *trunk);
/* Sends a flash, and then `code` when dial tone comes, unless that is NULL. Returns false if the
 * last key is still sending. */
bool desk_flash(Port *trunk, const Digits *code);

/* The serial that the next caller will have, and that of the caller on a calling port, or 0. */
uint64_t network_next_caller(const Network *network);
uint64_t network_caller_on(const Port *calling);
/* The same from the moment of seizure, when the switch has no call for the port yet. */
uint64_t network_caller_seizing(Port *calling);
/* The caller's present attempt, as it stands, or NULL if the caller has left. */
const AttemptRecord *network_attempt_of(const Network *network, uint64_t serial);
/* The trunk or line that the caller is using, or NULL. */
Port *network_port_of(const Network *network, uint64_t serial);
/* False if that caller is not on a call. */
bool network_hang_up(Network *network, uint64_t caller);

void network_hang_up_everyone(Network *network);

typedef enum {
    TRUNK_SOUND,
    TRUNK_NO_WINK, /* a PSAP's */
    TRUNK_DEAF,    /* a PSAP's MF receiver */
    TRUNK_STUCK,   /* an end office's, off-hook */
} TrunkFault;

/* False if a trunk in that direction cannot have the fault, or an incoming one is in use. */
bool network_spoil_trunk(Port *trunk, TrunkFault fault);
bool network_trunk_is_spoilt(const Port *trunk);
/* What an end office sends for every caller from now on. False if the group has no trunks. */
bool network_spoil_ani(Network *network, GroupId group, AniSent sent);
bool network_ani_is_spoilt(const Network *network, GroupId group);

/* Each says whether a Happening has failed it, and none has restored it yet. */
bool network_tandem_is_down(const Network *network, unsigned tandem);
bool network_facility_is_down(const Network *network, unsigned facility);
bool network_link_is_down(const Network *network, const Link *link);
/* A switch knows nothing of cables, so a message can put a trunk in service whose facility, link or
 * far tandem is down. This fails every such trunk of that tandem again. */
void network_uphold_outages(Network *network, unsigned tandem);
