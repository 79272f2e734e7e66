/* Describes each tandem's groups, and follows each call over the trunks that it holds. */
#include "tools/classroom/picture.h"

#include "network/link.h"

static const char *kind_of(const GroupSpec *spec)
{
    if (spec->is_link)
        return "link";
    return spec->to_psap ? "psap" : "office";
}

static void write_group(JsonWriter *json, const Tandem *tandem, const TrunkGroup *group)
{
    g_autoptr(GString) marks = g_string_new(NULL);
    for (unsigned i = 0; i < group->size; i++)
        g_string_append_c(marks, port_status_marks[port_status(group->members[i])]);
    json_begin_object(json, NULL);
    json_whole(json, "tgn", group->spec->tgn);
    json_text(json, "name", group->spec->name);
    json_text(json, "kind", kind_of(group->spec));
    json_text(json, "trunks", marks->str);
    json_flag(json, "night", tandem_is_on(tandem, CONTROL_NIGHT, group->spec->tgn));
    json_flag(json, "unpowered", tandem_is_on(tandem, CONTROL_POWER_FAILURE, group->spec->tgn));
    json_end_object(json);
}

/* A party may be missing, or be on one of the tandem's own lines, which the picture leaves out. */
static bool is_trunk(const Port *party)
{
    return party && party->group;
}

static bool is_collecting_digits(const Port *trunk)
{
    return trunk->state >= PORT_AWAITING_RECEIVER && trunk->state <= PORT_AWAITING_CONFIRMATION;
}

static bool has_been_refused(const Port *trunk)
{
    return trunk->tone == TONE_BUSY || trunk->tone == TONE_REORDER;
}

/* The switch has no call yet for a trunk that is sending digits, and none any more for one that it
 * has refused. To the student, both are calls. */
static Parties parties_of(Port *trunk)
{
    const bool is_outside_call = is_collecting_digits(trunk) || has_been_refused(trunk);
    Parties parties = tandem_parties(trunk);
    if (!parties.caller && !parties.called && !trunk->to_psap && is_outside_call)
        parties.caller = trunk;
    return parties;
}

static const Port *first_trunk_of(Parties parties)
{
    if (is_trunk(parties.caller))
        return parties.caller;
    return is_trunk(parties.called) ? parties.called : parties.added;
}

static const char *stage_of_destination(const Port *party)
{
    return party->state == PORT_CONNECTED ? "answered" : "ringing";
}

static const char *stage_of_caller(Parties parties)
{
    if (parties.called)
        return stage_of_destination(parties.called);
    return has_been_refused(parties.caller) ? "refused" : "dialling";
}

static void write_leg(JsonWriter *json, const char *role, const Port *trunk, const char *stage)
{
    json_begin_object(json, NULL);
    json_text(json, "role", role);
    json_whole(json, "tgn", trunk->group->spec->tgn);
    json_whole(json, "member", trunk->member);
    json_text(json, "stage", stage);
    json_end_object(json);
}

static void write_call(JsonWriter *json, const Ladder *ladder, Parties parties)
{
    /* A link's call has its number at the end that seized the trunk before it has it here. */
    const Port *trunk = first_trunk_of(parties);
    if (trunk->is_link && !trunk->seized_here)
        trunk = link_peer(trunk);
    json_begin_object(json, NULL);
    json_whole(json, "number", ladder_call_on(ladder, trunk));
    json_begin_array(json, "legs");
    if (is_trunk(parties.caller))
        write_leg(json, "caller", parties.caller, stage_of_caller(parties));
    if (is_trunk(parties.called))
        write_leg(json, "called", parties.called, stage_of_destination(parties.called));
    if (is_trunk(parties.added))
        write_leg(json, "added", parties.added, stage_of_destination(parties.added));
    json_end_array(json);
    json_end_object(json);
}

/* Each call is written once, with the group of its first trunk. */
static void write_calls(JsonWriter *json, const Ladder *ladder, const TrunkGroup *group)
{
    for (unsigned i = 0; i < group->size; i++) {
        const Parties parties = parties_of(group->members[i]);
        if (first_trunk_of(parties) == group->members[i])
            write_call(json, ladder, parties);
    }
}

static void write_tandem(JsonWriter *json, const Lab *lab, unsigned index)
{
    const Tandem *tandem = console_tandem(lab->console, index);
    g_autoptr(GPtrArray) groups = g_ptr_array_new();
    for (Tgn tgn = 1; tgn <= HIGHEST_TGN; tgn++) {
        if (tandem_group(tandem, tgn))
            g_ptr_array_add(groups, tandem_group(tandem, tgn));
    }
    json_begin_object(json, NULL);
    json_text(json, "name", tandem_office(tandem)->tandem_name.text);
    json_flag(json, "down", network_tandem_is_down(lab->console->network, index));
    json_begin_array(json, "groups");
    for (guint i = 0; i < groups->len; i++)
        write_group(json, tandem, groups->pdata[i]);
    json_end_array(json);
    json_begin_array(json, "calls");
    for (guint i = 0; i < groups->len; i++)
        write_calls(json, lab->ladder, groups->pdata[i]);
    json_end_array(json);
    json_end_object(json);
}

void picture_write(JsonWriter *json, const Lab *lab)
{
    json_begin_array(json, "tandems");
    for (unsigned i = 0; i < topology_count(&lab->console->live); i++)
        write_tandem(json, lab, i);
    json_end_array(json);
}
