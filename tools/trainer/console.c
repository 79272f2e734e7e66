/* The console's life, its clock, and the sorting of typed lines into verbs and switch messages. */
#include "tools/trainer/console.h"

#include "base/calendar.h"
#include "base/duration.h"
#include "tandem/terminal/help.h"
#include "tools/trainer/evidence.h"
#include "tools/trainer/grade.h"
#include "tools/trainer/names.h"
#include "tools/trainer/narration.h"
#include "tools/trainer/verbs.h"

enum { MOST_SCRIPTED_SEATS = 999 };

static void start_simulation(Console *console)
{
    const Scenario *scenario = console->scenario;
    scenario->plan->duration = LONGEST_DURATION;
    console->simulation = simulation_of_plan(scenario->topology, scenario->plan, 0);
    if (console->trace)
        session_trace_start(console->trace, console->simulation);
    console->network = console->simulation->network;
    console->live = *scenario->topology;
    console->live.offices = g_ptr_array_new();
    for (unsigned i = 0; i < topology_count(scenario->topology); i++)
        g_ptr_array_add(console->live.offices,
                        (gpointer)(guintptr)tandem_office(console_tandem(console, i)));
    console->calls = g_ptr_array_new_with_free_func(g_free);
    console->followed = g_hash_table_new(NULL, NULL);
    console->last_caller = 0;
    console_set_traffic(console, false);
    narration_attach(console);
}

static void stop_simulation(Console *console)
{
    console_stop_clock(console);
    if (console->trace)
        session_trace_stop(console->trace);
    simulation_free(console->simulation);
    g_ptr_array_unref(console->live.offices);
    g_free(console->taps);
    g_ptr_array_unref(console->calls);
    g_hash_table_unref(console->followed);
}

Console *console_new(Scenario *scenario, Drill *drill)
{
    Console *console = g_new0(Console, 1);
    console->scenario = scenario;
    console->drill = drill;
    console->seats = g_ptr_array_new_with_free_func((GDestroyNotify)seat_free);
    transcript_init(&console->transcript);
    start_simulation(console);
    return console;
}

void console_restart(Console *console, Scenario *replacement)
{
    const bool was_running = console->pacer != NULL;
    for (guint i = 0; i < console->seats->len; i++) {
        Seat *seat = console->seats->pdata[i];
        const bool gone = seat->gone;
        seat_reuse(seat, seat->device);
        seat->gone = gone;
    }
    stop_simulation(console);
    if (replacement) {
        scenario_free(console->scenario);
        console->scenario = replacement;
    }
    start_simulation(console);
    if (was_running)
        console_start_clock(console, console->speed);
}

void console_free(Console *console)
{
    stop_simulation(console);
    g_clear_pointer(&console->trace, session_trace_free);
    g_clear_pointer(&console->drill, drill_free);
    scenario_free(console->scenario);
    g_ptr_array_unref(console->seats);
    transcript_clear(&console->transcript);
    g_free(console->refusal);
    g_free(console);
}

static Seat *append_seat(Console *console, SeatDevice *device)
{
    Seat *seat = seat_new(console, console->seats->len, device);
    g_ptr_array_add(console->seats, seat);
    return seat;
}

Seat *console_add_seat(Console *console, SeatDevice *device)
{
    for (guint i = 1; i < console->seats->len; i++) {
        Seat *seat = console->seats->pdata[i];
        if (seat->gone && !seat->device) {
            seat_reuse(seat, device);
            return seat;
        }
    }
    return append_seat(console, device);
}

void console_start_clock(Console *console, double speed)
{
    console->speed = speed;
    console->pacer = pacer_new(&console->simulation->clock, speed, NULL);
    /* A drill's set-up may have paused the clock already. */
    pacer_set_paused(console->pacer, console->paused);
}

void console_stop_clock(Console *console)
{
    g_clear_pointer(&console->pacer, pacer_free);
}

void console_set_paused(Console *console, bool paused)
{
    console->paused = paused;
    if (console->pacer)
        pacer_set_paused(console->pacer, paused);
}

void console_advance(Console *console, Msec duration)
{
    clock_run_until(&console->simulation->clock, console_now(console) + duration);
}

void console_set_traffic(Console *console, bool on)
{
    console->traffic = on;
    network_pause_traffic(console->network, !on);
}

uint64_t console_follow_next_caller(Console *console, Seat *placer)
{
    console->last_caller = network_next_caller(console->network);
    g_hash_table_insert(console->followed, GSIZE_TO_POINTER(console->last_caller), placer);
    return console->last_caller;
}

GroupId console_psap_of(const Console *console, GroupId group)
{
    /* The scenario knows nothing of a PSAP that a recent change has built. */
    const GroupId first = console->live.places[group].psap;
    return first ? first : group;
}

Label console_time_label(const Console *console, Msec moment)
{
    const Civil time = civil_from_wall(wall_clock_read(&console->scenario->plan->wall, moment));
    return label_printf("%02d:%02d:%02d", time.hour, time.minute, time.second);
}

Label console_now_label(const Console *console)
{
    return console_time_label(console, console_now(console));
}

static void type_to_switch(Seat *seat, const char *line, const char *first_word)
{
    Console *console = seat->console;
    const bool was_continuing = seat->continuing;
    const Qualified message = names_split(console, seat->tandem, line);
    Tandem *tandem = console_tandem(console, message.tandem);
    if (network_tandem_is_down(console->network, message.tandem)) {
        seat_refuse(seat, "%s is down, and its terminal does not answer",
                    tandem_office(tandem)->tandem_name.text);
        return;
    }

    /* A switch has one terminal, but each seat may be part of the way through its own message. */
    bool *continuing = terminal_continuation(tandem);
    *continuing = seat->continuing;
    evidence_note_faults(console);
    console->typist = seat;
    tandem_type(tandem, message.local);
    console->typist = NULL;
    seat->continuing = *continuing;
    *continuing = false;
    network_uphold_outages(console->network, message.tandem);

    const char *hint = terminal_hint(tandem);
    if (!hint) {
        evidence_note_message(console, message.local);
        evidence_note_restore(seat, tandem, message.local);
        return;
    }
    console->refusal = g_strdup(hint);
    const char *nearest = verb_nearest(first_word);
    if (nearest && !was_continuing)
        seat_say(seat, "hint: did you mean the command '%s'? Type help for a list.", nearest);
    else
        seat_say(seat, "hint: %s. Type help for more.", hint);
}

static void run_verb(Seat *seat, const Verb *verb, char **arguments)
{
    const guint count = g_strv_length(arguments);
    if (verb->instructor_only && !seat_is_instructor(seat))
        seat_refuse(seat, "only the instructor's terminal may use %s", verb->name);
    else if (verb->not_live && seat->console->is_live)
        seat_refuse(seat, "%s cannot be used with real telephones; --trace records a live run",
                    verb->name);
    else if (count < verb->least_words || count > verb->most_words)
        seat_refuse(seat, "the form is: %s %s", verb->name, verb->arguments);
    else
        verb->run(seat, arguments);
}

static void carry_out(Seat *seat, const char *typed, bool from_drill);

/* "@2 answer" is how a transcript holds what seat 2 typed. */
static void carry_out_for_other_seat(Seat *instructor, const char *line, bool from_drill)
{
    Console *console = instructor->console;
    char *rest = NULL;
    const uint64_t number = g_ascii_strtoull(line + 1, &rest, 10);
    if (number < 1 || number > MOST_SCRIPTED_SEATS) {
        seat_refuse(instructor, "expected a seat from 1 to %d after @", MOST_SCRIPTED_SEATS);
        return;
    }
    while (console->seats->len <= number)
        append_seat(console, NULL)->gone = true;
    Seat *seat = console->seats->pdata[number];
    /* If the seat is empty, the line comes from the next person who was given its number. */
    if (seat->gone && !seat->device) {
        seat_reuse(seat, NULL);
        if (console->drill && console->drill->evidence)
            drill_welcome(seat);
    }
    carry_out(seat, rest, from_drill);
}

static void carry_out(Seat *seat, const char *typed, bool from_drill)
{
    Console *console = seat->console;
    g_clear_pointer(&console->refusal, g_free);
    g_autofree char *line = g_strstrip(g_utf8_make_valid(typed, -1));
    if (*line == '\0' || *line == '#')
        return;
    if (*line == '@' && seat_is_instructor(seat)) {
        carry_out_for_other_seat(seat, line, from_drill);
        return;
    }
    g_auto(GStrv) words = words_split(line);
    const Verb *verb = verb_named(words[0]);
    if (from_drill && verb && (verb->writes_file || verb->not_in_drills)) {
        seat_refuse(seat, "a drill may not use %s", verb->name);
        return;
    }
    const Label began = console_now_label(console);
    if (!console->setting_up) {
        const bool as_comment = verb && verb->writes_file;
        transcript_add_wait(&console->transcript, console_now(console));
        transcript_add_command(&console->transcript, seat->number, line, as_comment);
    }
    if (verb)
        run_verb(seat, verb, words + 1);
    else
        type_to_switch(seat, line, words[0]);
    /* Fire any timer that the line has set for this same instant. */
    console_advance(console, 0);
    transcript_skip_to(&console->transcript, console_now(console));
    if (console->drill && console->drill->evidence)
        grade_note_line(seat, line, began, console->refusal != NULL);
}

bool console_run_drills_line(Seat *seat, const char *line)
{
    carry_out(seat, line, true);
    return !seat->console->refusal;
}

void console_take(Seat *seat, const char *typed)
{
    if (seat->console->pacer)
        pacer_catch_up(seat->console->pacer);
    carry_out(seat, typed, false);
}
