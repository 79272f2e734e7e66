/* Listens to the switch while a trace is played, and notes the sounds and markers of one port. */
#include "tools/live/audio/timeline.h"

#include <string.h>

#include "network/link.h"
#include "tools/live/audio/tone_generator.h"
#include "trunks/protocol.h"

enum {
    FAR_END_WINK = 250, /* AT&T 3.75(c) */
    RUN_ON = 2000,      /* after the trace's last line, so that a tone that it ends on is heard */
};

static const char *const direction_names[] = {"far end", "switch"};

/* One direction of the port. */
typedef struct {
    Tone tone;
    Msec tone_began;
    Msec free_at; /* when the next string can begin */
} Channel;

typedef struct {
    Timeline *timeline;
    const Clock *clock;
    const char *name;
    Port *port;    /* NULL until it is first used */
    Tone far_tone; /* from a `tone` line; it lasts until either end's next signal */
    Channel paths[DIRECTION_COUNT];
} TestSet;

/* The test set listens to every tandem, because the port may be on any of them. */
typedef struct {
    Listener listener;
    TestSet *set;
} Probe;

static void add_marker(TestSet *set, const Sound *sound)
{
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%s: ", direction_names[sound->direction]);
    signal_format(&sound->signal, text);
    const Marker marker = {sound->from, sound->to, g_string_free(text, FALSE)};
    g_array_append_val(set->timeline->markers, marker);
}

static void add_sound(TestSet *set, const Sound *sound)
{
    g_array_append_val(set->timeline->sounds, *sound);
    set->timeline->end = MAX(set->timeline->end, sound->to);
    add_marker(set, sound);
}

/* Ends the tone in that direction at `moment`, and begins another. */
static void change_tone(TestSet *set, Direction direction, Tone tone, Msec moment)
{
    Channel *path = &set->paths[direction];
    if (tone == path->tone)
        return;
    if (path->tone != TONE_NONE && moment > path->tone_began)
        add_sound(set, &(Sound){.from = path->tone_began,
                                .to = moment,
                                .direction = direction,
                                .signal = {.kind = SIGNAL_TONE, .tone = path->tone}});
    path->tone = tone;
    path->tone_began = moment;
}

/* A trace gives the moment at which a string ends, so its sound is laid out backwards. */
static void add_string(TestSet *set, Direction direction, const Signal *signal)
{
    Channel *path = &set->paths[direction];
    const Msec duration = tone_generator_duration(signal);
    Msec from = set->clock->now - duration;
    if (from < path->free_at) {
        from = path->free_at;
        if (set->timeline->delayed == 0)
            set->timeline->first_delayed = set->clock->now;
        set->timeline->delayed++;
    }
    path->free_at = from + duration + tone_plan_alphabet(signal->kind)->gap;
    add_sound(set, &(Sound){from, from + duration, direction, *signal});
}

/* How long a signal that makes no sound has lasted when it arrives. */
static Msec silent_duration(const Port *port, Direction direction, const Signal *signal)
{
    if (signal->kind == SIGNAL_DP)
        return dial_pulse_duration(&signal->digits);
    if (signal->kind != SIGNAL_WINK)
        return 0;
    return direction == FROM_SWITCH ? port_timer(port, TIMER_WINK) : FAR_END_WINK;
}

/* The switch is given several digits at once, but a real one stops dial tone at the first. */
static void break_dial_tone(TestSet *set, Msec first_digit)
{
    if (set->paths[FROM_SWITCH].tone == TONE_DIAL)
        change_tone(set, FROM_SWITCH, TONE_NONE, first_digit);
}

static void hear_signal(TestSet *set, const Port *port, Direction direction, const Signal *signal)
{
    const Msec now = set->clock->now;
    set->far_tone = signal->tone;
    if (signal->kind == SIGNAL_TONE)
        return;
    if (signal->kind == SIGNAL_MF || signal->kind == SIGNAL_DTMF) {
        if (signal->kind == SIGNAL_DTMF)
            break_dial_tone(set, now - tone_generator_duration(signal));
        add_string(set, direction, signal);
        return;
    }
    const Msec from = MAX(now - silent_duration(port, direction, signal), 0);
    if (signal->kind == SIGNAL_DP)
        break_dial_tone(set, from);
    add_marker(set, &(Sound){from, now, direction, *signal});
}

/* A line's Port may be given to another number once it is idle, so each use is checked. */
static bool is_watched(TestSet *set, Port *port)
{
    if (strcmp(simulation_port_label(port).text, set->name) == 0) {
        set->port = port;
        return true;
    }
    if (set->port == port)
        set->port = NULL;
    return false;
}

/* The other tandem's end of a link's trunk, if the two ends are in one call. Otherwise NULL. */
static const Port *across_link(const Port *port)
{
    if (!port->is_link || link_peer(port)->seized_here == port->seized_here)
        return NULL;
    return link_peer(port);
}

/* Whether the switch sends out on `port` what the far end of `source` says, through any links. */
static bool has_talking_path(const Port *port, const Port *source)
{
    if (!port)
        return false;
    Port *heard[2];
    const unsigned count = tandem_hears(port, heard);
    for (unsigned i = 0; i < count; i++) {
        if (heard[i] == source || has_talking_path(across_link(heard[i]), source))
            return true;
    }
    return false;
}

/* Keys that no receiver is waiting for go to the other parties, as speech does. */
static void overhear_keys(TestSet *set, const Port *source, const Signal *keys)
{
    if (!set->port || source->circuit)
        return;
    if (has_talking_path(set->port, source))
        add_string(set, FROM_SWITCH, keys);
    else if (has_talking_path(across_link(set->port), source))
        add_string(set, FROM_FAR_END, keys);
}

static void on_sent(Listener *listener, Port *port, const Signal *signal)
{
    TestSet *set = CONTAINER_OF(listener, Probe, listener)->set;
    if (is_watched(set, port))
        hear_signal(set, port, FROM_SWITCH, signal);
}

static void on_received(Listener *listener, Port *port, const Signal *signal)
{
    TestSet *set = CONTAINER_OF(listener, Probe, listener)->set;
    if (is_watched(set, port))
        hear_signal(set, port, FROM_FAR_END, signal);
    else if (signal->kind == SIGNAL_DTMF)
        overhear_keys(set, port, signal);
}

/* An E911 PSAP makes its own ringing tone, which no trace shows (AT&T 3.75(d)). */
static bool returns_ringing(const Port *port)
{
    return port->state == PORT_AWAITING_ANSWER && port_is_to_e911_psap(port);
}

/* The switch's own tone, or else one that it passes on from a PSAP or from another tandem. */
static Tone tone_from_switch(const Port *port)
{
    if (port->tone != TONE_NONE && port->tone != TONE_QUIET)
        return port->tone;
    Port *heard[2];
    const unsigned count = tandem_hears(port, heard);
    for (unsigned i = 0; i < count; i++) {
        if (returns_ringing(heard[i]))
            return TONE_RINGING;
        const Port *peer = across_link(heard[i]);
        const Tone beyond = peer ? tone_from_switch(peer) : TONE_NONE;
        if (beyond != TONE_NONE)
            return beyond;
    }
    return TONE_NONE;
}

static Tone tone_from_far_end(const TestSet *set)
{
    const Port *peer = across_link(set->port);
    if (peer)
        return tone_from_switch(peer);
    return returns_ringing(set->port) ? TONE_RINGING : set->far_tone;
}

static void on_settled(Listener *listener)
{
    TestSet *set = CONTAINER_OF(listener, Probe, listener)->set;
    if (!set->port)
        return;
    change_tone(set, FROM_FAR_END, tone_from_far_end(set), set->clock->now);
    change_tone(set, FROM_SWITCH, tone_from_switch(set->port), set->clock->now);
}

static int compare_sounds(const void *a, const void *b)
{
    return int64_compare(((const Sound *)a)->from, ((const Sound *)b)->from);
}

static int compare_markers(const void *a, const void *b)
{
    return int64_compare(((const Marker *)a)->from, ((const Marker *)b)->from);
}

Timeline *timeline_record(const Trace *trace, const char *port, Verdict *verdict, GString *report)
{
    g_autoptr(Timeline) timeline = g_new0(Timeline, 1);
    timeline->sounds = g_array_new(FALSE, FALSE, sizeof(Sound));
    timeline->markers = g_array_new(FALSE, FALSE, sizeof(Marker));
    g_autofree Probe *probes = NULL; /* declared first, so that it outlasts the tandems */
    g_autoptr(Player) player = player_new(trace, false);
    Clock *clock = &player->simulation->clock;
    TestSet set = {.timeline = timeline, .clock = clock, .name = port};
    probes = g_new(Probe, player->simulation->tandems->len);
    for (guint i = 0; i < player->simulation->tandems->len; i++) {
        probes[i] =
            (Probe){.listener = {.sent = on_sent, .received = on_received, .settled = on_settled},
                    .set = &set};
        tandem_listen(simulation_tandem(player->simulation, i), &probes[i].listener);
    }
    *verdict = player_play(player, report);
    if (*verdict != VERDICT_PASS)
        return NULL;
    clock_run_until(clock, clock->now + RUN_ON);
    change_tone(&set, FROM_FAR_END, TONE_NONE, clock->now);
    change_tone(&set, FROM_SWITCH, TONE_NONE, clock->now);
    timeline->end = MAX(timeline->end, clock->now);
    g_array_sort(timeline->sounds, compare_sounds);
    g_array_sort(timeline->markers, compare_markers);
    return g_steal_pointer(&timeline);
}

void timeline_free(Timeline *timeline)
{
    for (guint i = 0; i < timeline->markers->len; i++)
        g_free(g_array_index(timeline->markers, Marker, i).text);
    g_array_unref(timeline->markers);
    g_array_unref(timeline->sounds);
    g_free(timeline);
}
