/* Tells the seats what is happening: printouts, the progress of the calls that were placed by hand,
 * and, for those who watch, every signal and translation step. */
#include "tools/trainer/narration.h"

#include "base/duration.h"
#include "network/link.h"
#include "tools/trainer/evidence.h"
#include "tools/trainer/explain.h"
#include "tools/trainer/position.h"

/* Who is told of an event, besides the seats that watch, which are told of everything. */
typedef struct {
    bool technicians;
    const Port *psap_trunk; /* the attendant who is talking on this trunk; may be NULL */
    uint64_t caller;        /* the attendant who has this caller in another tandem; may be 0 */
} Audience;

static const Audience only_watchers = {0};

static Console *console_of(Listener *listener)
{
    return CONTAINER_OF(listener, Tap, listener)->console;
}

/* For the call on that port: the technicians if it was placed by hand, and its attendant. */
static Audience audience_of(const Console *console, const Port *port)
{
    if (!port)
        return only_watchers;
    const Parties parties = tandem_parties(port);
    const uint64_t caller = parties.caller ? network_caller_on(parties.caller) : 0;
    const bool over_link = parties.caller && parties.caller->is_link;
    return (Audience){.technicians =
                          g_hash_table_contains(console->followed, GSIZE_TO_POINTER(caller)),
                      .psap_trunk = parties.called,
                      .caller = over_link ? caller : 0};
}

static bool is_in_audience(const Seat *seat, Audience audience)
{
    if (seat->watching)
        return true;
    if (audience.technicians && seat_is_technician(seat))
        return true;
    if (!seat->trunk || !desk_is_talking(seat->trunk))
        return false;
    if (audience.caller && network_caller_on(seat->trunk) == audience.caller)
        return true;
    return seat->trunk == audience.psap_trunk;
}

/* Puts the time in front of the text. Most events have no audience, and are never formatted. */
G_GNUC_PRINTF(3, 4)
static void tell(Console *console, Audience audience, const char *format, ...)
{
    g_autofree char *text = NULL;
    for (guint i = 0; i < console->seats->len; i++) {
        Seat *seat = console->seats->pdata[i];
        if (!is_in_audience(seat, audience))
            continue;
        if (!text) {
            va_list arguments;
            va_start(arguments, format);
            text = g_strdup_vprintf(format, arguments);
            va_end(arguments);
        }
        seat_say(seat, "%s %s", console_now_label(console).text, text);
    }
}

void narration_announce(Console *console, const char *text)
{
    tell(console, (Audience){.technicians = true}, "%s", text);
}

static void tell_signal(Console *console, const char *arrow, const Port *port, const Signal *signal)
{
    g_autoptr(GString) words = g_string_new(NULL);
    signal_format(signal, words);
    tell(console, only_watchers, "  %s %s tandem: %s", simulation_port_label(port).text, arrow,
         words->str);
}

static void tell_answer(Console *console, const Port *port)
{
    const Label number = tn_label(port->tn);
    const char *name = port->group ? port->group->spec->name : number.text;
    tell(console, audience_of(console, port), "%s answers", name);
}

static void on_received(Listener *listener, Port *port, const Signal *signal)
{
    Console *console = console_of(listener);
    tell_signal(console, "->", port, signal);
    if (signal->kind == SIGNAL_OFF_HOOK && port->state == PORT_AWAITING_ANSWER)
        tell_answer(console, port);
}

static void on_sent(Listener *listener, Port *port, const Signal *signal)
{
    tell_signal(console_of(listener), "<-", port, signal);
}

static void on_noticed(Listener *listener, Port *port, Notice notice)
{
    if (notice == NOTICE_TONE)
        position_tell_tone(console_of(listener), port);
}

static void tell_selection(Console *console, const Office *office, const Step *step)
{
    const Label number = tn_label(step->number);
    const char *who = step->number ? number.text : "a call with no number";
    g_autofree char *esn = office_qualify(office, number_label(step->selection->esn).text);
    tell(console, only_watchers, "  %s takes ESN %s, by %s", who, esn,
         level_names[step->selection->level]);
}

/* To the tandem at the far end of a link, a transfer is just another call. */
static bool is_transfer(const Step *step)
{
    if (step->transfer)
        return true;
    for (const Port *calling = step->port; calling && calling->is_link;) {
        const Port *peer = link_peer(calling);
        if (!peer->seized_here)
            return false;
        if (tandem_parties(peer).added == peer)
            return true;
        calling = tandem_parties(peer).caller;
    }
    return false;
}

static void on_stepped(Listener *listener, const Step *step)
{
    Console *console = console_of(listener);
    const Office *office = CONTAINER_OF(listener, Tap, listener)->office;
    const Audience audience = audience_of(console, step->port);
    const char *what = is_transfer(step) ? "the transfer" : "the call";
    const char *cause = cause_meanings[step->cause];
    g_autofree char *name = office_describe(office, step->number);
    g_autofree char *next = office_describe(office, step->forward_to);
    switch (step->kind) {
    case STEP_SELECTED:
        tell_selection(console, office, step);
        if (step->port && !step->transfer)
            evidence_note_selection(console, network_caller_on(step->port), office,
                                    step->selection->esn);
        break;
    case STEP_FORWARDED:
        tell(console, audience, "%s passes from %s to %s, because %s", what, name, next, cause);
        break;
    case STEP_SEIZED:
        tell(console, audience, "%s %s %s on %s", what,
             step->other->is_link ? "takes a link towards" : "reaches", name,
             simulation_port_label(step->other).text);
        if (step->port && is_transfer(step) && !step->other->is_link)
            evidence_note_transfer(console, network_caller_on(step->port), step->other);
        break;
    case STEP_REFUSED:
        if (step->number)
            tell(console, audience, "%s ends in a tone at %s, because %s", what, name, cause);
        else
            tell(console, audience, "%s ends in a tone, because %s", what, cause);
        break;
    case STEP_TROUBLE:
        tell(console, only_watchers, "  error %04u: %s", trouble_specs[step->trouble].number,
             trouble_specs[step->trouble].meaning);
        break;
    case STEP_BILLED:
        tell(
            console, only_watchers, "  group %s is billed for %s to %s",
            topology_group_label(&console->live, group_id(office->tandem_index, step->billed)).text,
            duration_label(step->duration).text, name);
        break;
    }
}

/* A reply goes to the typist alone. What the switch prints unasked goes to every technician. */
static bool sees_printout(const Seat *seat)
{
    const Seat *typist = seat->console->typist;
    if (typist)
        return seat == typist;
    return seat_is_technician(seat);
}

static void on_printed(Listener *listener, const char *line)
{
    Console *console = console_of(listener);
    const Office *office = CONTAINER_OF(listener, Tap, listener)->office;
    if (console->setting_up || network_tandem_is_down(console->network, office->tandem_index))
        return;
    evidence_note_printout(console, office, line);
    for (guint i = 0; i < console->seats->len; i++) {
        Seat *seat = console->seats->pdata[i];
        if (!sees_printout(seat))
            continue;
        explain_note_line(seat, line);
        if (*office->tandem_name.text)
            seat_say(seat, "[%s] %s", office->tandem_name.text, line);
        else
            seat_say(seat, "%s", line);
    }
}

static void on_attempt_ended(Observer *observer, const AttemptRecord *record)
{
    static const char *const endings[OUTCOME_COUNT] = {
        [OUTCOME_ANSWERED] = "was answered",
        [OUTCOME_BLOCKED_AT_OFFICE] = "found every trunk from its end office busy",
        [OUTCOME_CHOKED] = "was choked",
        [OUTCOME_BLOCKED_AT_TANDEM] = "was blocked at the tandem",
        [OUTCOME_ABANDONED] = "was abandoned",
        [OUTCOME_OTHER] = "reached no attendant",
        [OUTCOME_IN_PROGRESS] = "was still waiting when the run ended",
    };
    Console *console = CONTAINER_OF(observer, Console, observer);
    evidence_note_end_of_call(console, record->caller);
    const bool followed = g_hash_table_remove(console->followed, GSIZE_TO_POINTER(record->caller));
    const Label number = tn_label(record->number);
    tell(console, (Audience){.technicians = followed},
         "call %" G_GUINT64_FORMAT " from %s is over; it %s", record->caller,
         record->number ? number.text : "no number", endings[record->outcome]);
}

static void on_visit_ended(Observer *observer, const VisitRecord *visit)
{
    Console *console = CONTAINER_OF(observer, Console, observer);
    position_tell_visit(console, visit);
    evidence_note_visit(console, visit);
}

static void on_rang(Observer *observer, const Port *trunk)
{
    position_tell_ringing(CONTAINER_OF(observer, Console, observer), trunk);
}

static void on_screen_filled(Observer *observer, const Port *trunk)
{
    position_tell_screen(CONTAINER_OF(observer, Console, observer), trunk);
}

void narration_attach(Console *console)
{
    const Listener listener = {.sent = on_sent,
                               .received = on_received,
                               .noticed = on_noticed,
                               .stepped = on_stepped,
                               .printed = on_printed};
    console->taps = g_new(Tap, topology_count(&console->live));
    for (unsigned i = 0; i < topology_count(&console->live); i++) {
        console->taps[i] = (Tap){listener, console, topology_office(&console->live, i)};
        tandem_listen(console_tandem(console, i), &console->taps[i].listener);
    }
    console->observer = (Observer){.attempt_ended = on_attempt_ended,
                                   .visit_ended = on_visit_ended,
                                   .rang_for_person = on_rang,
                                   .screen_filled = on_screen_filled};
    network_observe(console->network, &console->observer);
}
