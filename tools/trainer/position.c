/* A person at an attendant's position: the verbs that work its keys, and what the person is told.
 * panel.c draws the position. */
#include "tools/trainer/position.h"

#include "tools/trainer/evidence.h"
#include "tools/trainer/panel.h"
#include "tools/trainer/verbs.h"

static void forget_ended_call(Seat *seat)
{
    if (seat->trunk && !desk_is_talking(seat->trunk))
        seat->trunk = NULL;
}

/* The trunk on which the attendant is talking, or NULL. */
static Port *current_call(Seat *seat)
{
    forget_ended_call(seat);
    return seat->trunk;
}

static void draw(Seat *seat)
{
    panel_draw(seat, current_call(seat));
}

void position_leave(Seat *seat)
{
    if (!seat->psap)
        return;
    if (current_call(seat))
        desk_release(g_steal_pointer(&seat->trunk));
    network_stand(seat->console->network, seat->psap);
    seat->psap = 0;
}

void position_take(Seat *seat, GroupId psap)
{
    if (psap != seat->psap) {
        position_leave(seat);
        seat->psap = psap;
        network_sit(seat->console->network, psap);
    }
    draw(seat);
}

/* These two refuse the command if they return false. */
static bool require_position(Seat *seat)
{
    if (!seat->psap)
        return seat_refuse(seat, "sit at a PSAP first, with: position PSAP");
    return true;
}

static bool require_call(Seat *seat)
{
    if (!require_position(seat))
        return false;
    if (!current_call(seat))
        return seat_refuse(seat, "there is no call at this position");
    return true;
}

static void run_position(Seat *seat, char **words)
{
    if (!words[0]) {
        if (require_position(seat))
            draw(seat);
        return;
    }
    if (g_ascii_strcasecmp(words[0], "off") == 0) {
        position_leave(seat);
        seat_say(seat, "You have left the position.");
        return;
    }
    g_autoptr(GArray) groups = seat_read_psap(seat, words[0]);
    if (!groups)
        return;
    const GroupId psap = console_psap_of(seat->console, g_array_index(groups, GroupId, 0));
    if (network_has_telephones(seat->console->network, psap))
        seat_refuse(seat, "only the telephones of --position answer at %s", words[0]);
    else
        position_take(seat, psap);
}

/* Only a drill's callers have words. Returns false if this one has none. */
static bool let_caller_speak(Seat *seat)
{
    const DrillCaller *caller = drill_caller_of(seat->console, network_caller_on(seat->trunk));
    if (!caller || !*caller->says)
        return false;
    seat_say(seat, "Caller: %s", caller->says);
    return true;
}

static void run_ask(Seat *seat, char **words)
{
    (void)words;
    if (require_call(seat) && !let_caller_speak(seat))
        seat_say(seat, "This caller says nothing. Only a drill's own callers speak.");
}

static void run_answer(Seat *seat, char **words)
{
    (void)words;
    Console *console = seat->console;
    if (!require_position(seat))
        return;
    if (current_call(seat)) {
        seat_refuse(seat, "release this call first");
        return;
    }
    Port *trunk = network_ringing_trunk(console->network, seat->psap);
    if (!trunk) {
        seat_refuse(seat, "nothing is ringing");
        return;
    }
    /* Whoever took this trunk's last call must not seem to have the new one too. */
    for (guint i = 0; i < console->seats->len; i++)
        forget_ended_call(console->seats->pdata[i]);
    seat->trunk = trunk;
    evidence_note_answer(console, trunk);
    desk_answer(trunk);
    const bool has_display = trunk->group->spec->out.ani != ANI_NO_DISPLAY;
    if (has_display && desk_display(trunk).kind == DISPLAY_FAILED)
        seat->alarm = true;
    draw(seat);
    let_caller_speak(seat);
}

static void run_release(Seat *seat, char **words)
{
    (void)words;
    if (require_call(seat))
        desk_release(seat->trunk);
}

/* Sends a flash, and then the code, if there is one. */
static void press_key(Seat *seat, const Digits *code)
{
    if (!require_call(seat))
        return;
    if (!desk_flash(seat->trunk, code)) {
        seat_refuse(seat, "the last key has not finished sending; wait a moment");
        return;
    }
    evidence_note_flash(seat->console, seat->trunk);
    if (code && tandem_parties(seat->trunk).added)
        seat_say(seat,
                 "The key's flash drops the party that was added. Press it again to add another.");
}

/* ADD and CANCEL send the same flash, and the tandem decides what it means (AT&T 3.85, 3.88). */
static void run_flash(Seat *seat, char **words)
{
    (void)words;
    press_key(seat, NULL);
}

static void run_key(Seat *seat, char **words)
{
    if (!require_position(seat))
        return;
    PanelKey keys[PANEL_KEYS] = {0};
    const unsigned count = panel_assign_keys(seat, keys);
    uint64_t number = 0;
    if (!whole_parse(words[0], 1, count, &number, NULL)) {
        seat_refuse(seat, "found '%s'; %u of this position's transfer keys are in use", words[0],
                    count);
        return;
    }
    Digits code = {0};
    digits_add_text(&code, keys[number - 1].code);
    press_key(seat, &code);
}

static void run_dial(Seat *seat, char **words)
{
    g_autofree char *text = g_strconcat("dtmf ", words[0], NULL);
    GError *error = NULL;
    Signal signal;
    if (!signal_parse(text, &signal, &error)) {
        seat_refuse_error(seat, &error);
        return;
    }
    if (!require_call(seat))
        return;
    if (!seat->trunk->circuit) {
        seat_refuse(seat, "the switch is not ready for digits; type add, and wait for dial tone");
        return;
    }
    tandem_receive(seat->trunk, &signal);
}

static void run_alarm(Seat *seat, char **words)
{
    (void)words;
    if (require_position(seat)) {
        if (seat->alarm)
            seat_say(seat, "The alarm is silenced. Report the trunk that showed 000-0000.");
        else
            seat_say(seat, "No alarm is sounding.");
    }
    seat->alarm = false;
}

static void run_repeat_ali(Seat *seat, char **words)
{
    (void)words;
    if (require_call(seat))
        desk_repeat_ali(seat->trunk);
}

void position_tell_ringing(Console *console, const Port *trunk)
{
    for (guint i = 0; i < console->seats->len; i++) {
        Seat *seat = console->seats->pdata[i];
        if (seat->psap == console_psap_of(console, simulation_group_of(trunk)))
            seat_say(seat, "%s RING on %s; type answer", console_now_label(console).text,
                     simulation_port_label(trunk).text);
    }
}

void position_tell_tone(Console *console, const Port *trunk)
{
    if (!trunk->group)
        return;
    for (guint i = 0; i < console->seats->len; i++) {
        Seat *seat = console->seats->pdata[i];
        if (seat->trunk != trunk || !current_call(seat))
            continue;
        const Label now = console_now_label(console);
        if (trunk->tone == TONE_NONE || trunk->tone == TONE_QUIET)
            seat_say(seat, "%s the tone stops", now.text);
        else
            seat_say(seat, "%s you hear %s", now.text, tone_names[trunk->tone]);
    }
}

void position_tell_screen(Console *console, const Port *trunk)
{
    for (guint i = 0; i < console->seats->len; i++) {
        Seat *seat = console->seats->pdata[i];
        if (current_call(seat) == trunk)
            draw(seat);
    }
}

static Label time_or_dash(const Console *console, Msec moment)
{
    if (moment == NEVER)
        return (Label){"-"};
    return console_time_label(console, moment);
}

/* The position that answered. A PSAP's positions are numbered in the order of their seats. */
static Label position_or_dash(const Console *console, const VisitRecord *visit)
{
    if (visit->answered == NEVER)
        return (Label){"-"};
    unsigned position = 0;
    for (guint i = 0; i < console->seats->len; i++) {
        const Seat *seat = console->seats->pdata[i];
        if (seat->psap != visit->psap)
            continue;
        position++;
        if (seat->trunk && seat->trunk->member == visit->member &&
            simulation_group_of(seat->trunk) == visit->group)
            return number_label(position);
    }
    return (Label){"-"};
}

/* A PSAP with no display is sent no number. All zeros would mean that one was lost (AT&T 2.13). */
static Label number_or_dash(const Console *console, const VisitRecord *visit)
{
    const GroupSpec *psap = topology_group(&console->live, visit->group);
    if (!psap || psap->out.ani == ANI_NO_DISPLAY)
        return (Label){"-"};
    Label number = panel_display_label(&visit->display);
    /* The padding makes way for the tandem's name, or the line would be folded. */
    if (topology_is_named(&console->live))
        g_strchug(number.text);
    return number;
}

/* With several tandems, the member's number alone does not say which trunk it was. */
static Label trunk_label(const Console *console, const VisitRecord *visit)
{
    if (!topology_is_named(&console->live))
        return label_printf("%02u", visit->member);
    const Office *office = topology_office(&console->live, group_id_tandem(visit->group));
    return label_printf("%s/%02u", office->tandem_name.text, visit->member);
}

void position_tell_visit(Console *console, const VisitRecord *visit)
{
    for (guint i = 0; i < console->seats->len; i++) {
        Seat *seat = console->seats->pdata[i];
        if (seat->psap != visit->psap)
            continue;
        seat_say(seat, "TRK %s %s POS %s IN %s ANS %s XFR %s END %s",
                 trunk_label(console, visit).text, number_or_dash(console, visit).text,
                 position_or_dash(console, visit).text,
                 console_time_label(console, visit->rang).text,
                 time_or_dash(console, visit->answered).text,
                 time_or_dash(console, visit->transferred).text,
                 console_time_label(console, visit->ended).text);
    }
}

const Verb position_verbs[] = {
    {"position", "[PSAP|off]", "sit at a PSAP, draw the position, or leave", .most_words = 1,
     .run = run_position},
    {"answer", "", "pick up the call that has rung longest", .run = run_answer},
    {"ask", "", "ask a drill's caller to say it again", .run = run_ask},
    {"release", "", "hang up", .run = run_release},
    {"key", "1-8", "press a transfer key", .least_words = 1, .most_words = 1, .run = run_key},
    {"add", "", "ADD: ask for dial tone", .run = run_flash},
    {"dial", "DIGITS", "key a number or a code after ADD", .least_words = 1, .most_words = 1,
     .run = run_dial},
    {"cancel", "", "CANCEL: drop the added party", .run = run_flash},
    {"alm", "", "ALM: silence the alarm", .run = run_alarm},
    {"rpt", "[ali]", "RPT ALI: ask for the address again", .most_words = 1, .run = run_repeat_ali},
    {0},
};
