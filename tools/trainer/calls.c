/* The verbs that place and end calls: `call`, `hangup` and `traffic`. */
#include "base/duration.h"
#include "scenario/origin.h"
#include "tools/trainer/drill.h"
#include "tools/trainer/names.h"
#include "tools/trainer/origins.h"
#include "tools/trainer/verbs.h"

#define USUAL_TALK (3 * MINUTE)
enum { MOST_PLACED_AT_ONCE = 1000 };

typedef enum { CALL_FROM, CALL_TALK, CALL_ANI } CallOption;
static const char *const option_names[] = {
    [CALL_FROM] = "from", [CALL_TALK] = "talk", [CALL_ANI] = "ani", NULL};

static bool read_from(Seat *seat, const char *text, ScriptedCall *call)
{
    const Qualified name = names_split(seat->console, seat->tandem, text);
    if (g_ascii_strcasecmp(name.local, "local") == 0) {
        call->from = (Origin){group_id(name.tandem, 0), HUNT_NO_OTHER};
        return true;
    }
    g_autoptr(GArray) groups =
        names_find_groups(seat->console, seat->tandem, text, GROUPS_INCOMING);
    if (groups->len == 0)
        return seat_refuse(
            seat, "found '%s'; expected an incoming group's TGN, an end office's name, or local",
            text);
    call->from = (Origin){g_array_index(groups, GroupId, 0), HUNT_NO_OTHER};
    if (groups->len > 1)
        call->from = origin_of_end_office(&seat->console->live, call->from.group);
    return true;
}

static bool read_talk(Seat *seat, const char *word, ScriptedCall *call)
{
    GError *error = NULL;
    Msec talk = 0;
    if (!duration_parse(word, &talk, &error))
        return seat_refuse_error(seat, &error);
    call->habits.talk = distribution_fixed(talk);
    return true;
}

static bool read_ani(Seat *seat, const char *word, ScriptedCall *call)
{
    const int sent = words_find(ani_sent_names, word);
    if (sent < 0)
        return seat_refuse(seat, "ani is good, multiparty, failure, garbled or missing");
    call->ani = (AniSent)sent;
    return true;
}

static bool read_option(Seat *seat, CallOption option, const char *value, ScriptedCall *call)
{
    if (option == CALL_FROM)
        return read_from(seat, value, call);
    if (option == CALL_TALK)
        return read_talk(seat, value, call);
    return read_ani(seat, value, call);
}

/* The number of a call whose origin was given. Each of its groups must be able to send it. */
static bool read_number_on_group(Seat *seat, const char *text, ScriptedCall *call)
{
    const Topology *live = &seat->console->live;
    g_autoptr(GArray) groups = origins_groups(live, call->from);
    const GroupId first = g_array_index(groups, GroupId, 0);
    const Npa npa = origin_npa(topology_office(live, group_id_tandem(first)), group_id_tgn(first));
    GError *error = NULL;
    if (!tn_parse(text, npa, &call->number, &error))
        return seat_refuse_error(seat, &error);
    if (!origins_serve(live, call->from, call->number, &error))
        return seat_refuse_error(seat, &error);
    return true;
}

static bool read_number_and_choose_group(Seat *seat, const char *text, ScriptedCall *call)
{
    const Console *console = seat->console;
    const Office *office = topology_office(&console->live, seat->tandem);
    GError *error = NULL;
    if (!tn_parse(text, office->translators->home_npa, &call->number, &error))
        return seat_refuse_error(seat, &error);
    if (!origins_of_number(console->scenario, &console->live, call->number, &call->from))
        return seat_refuse(seat, "no incoming group serves NPA %u", tn_npa(call->number));
    return true;
}

/* A number or an end office's name may have spaces in it, so a value runs up to the next option.
 * Moves `*words` on to there. */
static char *take_value(char ***words, const char *separator)
{
    GString *value = g_string_new(NULL);
    for (; **words && words_find(option_names, **words) < 0; (*words)++)
        g_string_append_printf(value, "%s%s", value->len > 0 ? separator : "", **words);
    return g_string_free(value, FALSE);
}

static bool read_call(Seat *seat, char **words, ScriptedCall *call)
{
    g_autofree char *number = take_value(&words, "");
    bool group_given = false;
    while (*words) {
        const CallOption option = (CallOption)words_find(option_names, *words);
        words++;
        g_autofree char *value = take_value(&words, " ");
        if (!*value)
            return seat_refuse(seat,
                               "found '%s' alone; after the number, expected from TGN, talk "
                               "DURATION or ani FAULT",
                               option_names[option]);
        if (!read_option(seat, option, value, call))
            return false;
        if (option == CALL_FROM)
            group_given = true;
    }
    if (group_given)
        return read_number_on_group(seat, number, call);
    return read_number_and_choose_group(seat, number, call);
}

static void run_call(Seat *seat, char **words)
{
    Console *console = seat->console;
    ScriptedCall call = {.habits = habits_default()};
    call.habits.talk = distribution_fixed(USUAL_TALK);
    if (!read_call(seat, words, &call))
        return;
    const guint calls_up = g_hash_table_size(console->followed);
    if (calls_up >= MOST_PLACED_AT_ONCE) {
        seat_refuse(seat, "%d calls placed by hand are already up", MOST_PLACED_AT_ONCE);
        return;
    }
    /* With no caller left, nothing points to the earlier calls any more. */
    if (calls_up == 0)
        g_ptr_array_set_size(console->calls, 0);

    ScriptedCall *kept = g_memdup2(&call, sizeof call);
    g_ptr_array_add(console->calls, kept);
    seat->last_caller = console_follow_next_caller(console, seat_is_instructor(seat) ? NULL : seat);
    g_autofree char *origin = origins_describe(&console->live, call.from);
    seat_say(seat, "%s call %" G_GUINT64_FORMAT ": %s dials 911 %s",
             console_now_label(console).text, console->last_caller, tn_label(call.number).text,
             origin);
    network_place_call(console->network, kept);
}

static void run_hang_up(Seat *seat, char **words)
{
    uint64_t caller = seat_is_instructor(seat) ? seat->console->last_caller : seat->last_caller;
    GError *error = NULL;
    if (words[0] && !whole_parse(words[0], 1, UINT64_MAX, &caller, &error)) {
        seat_refuse_error(seat, &error);
        return;
    }
    const Seat *placer = g_hash_table_lookup(seat->console->followed, GSIZE_TO_POINTER(caller));
    if (!seat_is_instructor(seat) && placer != seat)
        seat_refuse(seat, "you may hang up only a caller whom you placed, and who is still on");
    else if (drill_caller_of(seat->console, caller) && drill_is_student(seat))
        seat_refuse(seat, "a drill's own caller decides when to hang up; type release to leave");
    else if (!network_hang_up(seat->console->network, caller))
        seat_refuse(seat, "that caller is not on a call");
}

static void run_traffic(Seat *seat, char **words)
{
    Console *console = seat->console;
    if (console->scenario->plan->traffic->len == 0) {
        seat_refuse(seat,
                    "the scenario has no traffic; add some, or try: e911sim example two-towns");
        return;
    }
    bool on = false;
    if (!seat_read_on_or_off(seat, words[0], &on))
        return;
    console_set_traffic(console, on);
    seat_say(seat, "Background traffic is %s.", console->traffic ? "on" : "off");
}

const Verb call_verbs[] = {
    {"call", "NUMBER [from TGN|local] [talk 3m] [ani FAULT]", "dial 911", .least_words = 1,
     .most_words = 12 + MOST_WORDS_IN_NAME, .run = run_call},
    {"hangup", "[CALL]", "make that caller, or the latest, hang up", .most_words = 1,
     .run = run_hang_up},
    {"traffic", "on|off", "start or stop the background traffic", .least_words = 1, .most_words = 1,
     .instructor_only = true, .run = run_traffic},
    {0},
};
