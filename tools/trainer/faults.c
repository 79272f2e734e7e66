/* The verbs that close PSAPs, cause faults and repair them. */
#include <string.h>

#include "tandem/terminal/help.h"
#include "tools/trainer/evidence.h"
#include "tools/trainer/names.h"
#include "tools/trainer/verbs.h"

/* Turns one of a PSAP's two control leads on or off. */
static void set_lead(Seat *seat, char **words, ControlKind kind, const char *lead_name)
{
    g_autoptr(GArray) groups = seat_read_psap(seat, words[0]);
    bool on = false;
    if (!groups || !seat_read_on_or_off(seat, words[1], &on))
        return;
    for (guint i = 0; i < groups->len; i++) {
        const GroupId id = g_array_index(groups, GroupId, i);
        Tandem *tandem = console_tandem(seat->console, group_id_tandem(id));
        tandem_control(tandem, &(Control){.kind = kind, .on = on, .psap = group_id_tgn(id)});
        g_autofree char *name =
            office_qualify(tandem_office(tandem), topology_group(&seat->console->live, id)->name);
        seat_say(seat, "%s: %s is %s.", name, lead_name, on ? "on" : "off");
    }
    evidence_note_change(seat->console);
}

static void run_night(Seat *seat, char **words)
{
    set_lead(seat, words, CONTROL_NIGHT, "night service");
}

static void run_power_fail(Seat *seat, char **words)
{
    set_lead(seat, words, CONTROL_POWER_FAILURE, "power failure");
}

static void set_receivers_failed(Tandem *tandem, bool failed)
{
    const Control control = {.kind = CONTROL_POOL_FAILURE,
                             .on = failed,
                             .pool = POOL_MF_RECEIVERS,
                             .circuits = UNLIMITED};
    tandem_control(tandem, &control);
}

static void set_pdsp_failed(Tandem *tandem, bool failed)
{
    tandem_control(tandem, &(Control){.kind = CONTROL_PDSP_FAILURE, .on = failed});
}

/* Each of these three fills in what a Happening acts on. It returns false if the name is not one of
 * that kind of thing. */

static bool find_tandem(const Console *console, const char *name, Happening *happening)
{
    const int tandem = names_find_tandem(console, name);
    *happening = (Happening){.kind = HAPPENING_TANDEM, .tandem = (unsigned)tandem};
    return tandem >= 0;
}

static bool find_facility(const Console *console, const char *name, Happening *happening)
{
    const int facility = names_find_facility(console, name);
    *happening = (Happening){.kind = HAPPENING_FACILITY, .facility = (unsigned)facility};
    return facility >= 0;
}

static bool find_link(const Console *console, const char *name, Happening *happening)
{
    const int link = names_find_link(console, name);
    if (link < 0)
        return false;
    const GroupId end = g_array_index(console->live.links, Link, link).ends[0];
    *happening = (Happening){
        .kind = HAPPENING_TRUNKS, .tandem = group_id_tandem(end), .tgn = group_id_tgn(end)};
    return true;
}

/* A fault as it was typed. */
typedef struct {
    Seat *seat;
    unsigned home; /* the tandem that was named before the kind, or else the seat's */
    char **words;  /* those after the kind */
} Fault;

static Tandem *home_of(const Fault *fault)
{
    return console_tandem(fault->seat->console, fault->home);
}

static bool set_ani_fault(const Fault *fault, AniSent sent)
{
    Console *console = fault->seat->console;
    g_autofree char *name = g_strjoinv(" ", fault->words);
    g_autoptr(GArray) groups = names_find_groups(console, fault->home, name, GROUPS_INCOMING);
    bool spoilt = false;
    for (guint i = 0; i < groups->len; i++) {
        if (network_spoil_ani(console->network, g_array_index(groups, GroupId, i), sent))
            spoilt = true;
    }
    if (!spoilt)
        return seat_refuse(fault->seat,
                           "found '%s'; expected an incoming group's TGN, or an end office's name",
                           name);
    return true;
}

typedef bool (*Finder)(const Console *console, const char *name, Happening *happening);

static bool take_down(const Fault *fault, Finder find, const char *what)
{
    const guint count = g_strv_length(fault->words);
    const bool silent = count > 1 && g_ascii_strcasecmp(fault->words[count - 1], "silent") == 0;
    g_autofree char *name = g_strjoinv(" ", fault->words);
    if (silent)
        *strrchr(name, ' ') = '\0';
    Happening happening = {0};
    if (!find(fault->seat->console, name, &happening))
        return seat_refuse(fault->seat, "there is no %s named '%s'; status shows the names", what,
                           name);
    happening.signal = SIGNAL_FAIL;
    happening.silent = silent;
    network_apply(fault->seat->console->network, &happening);
    return true;
}

static bool set_far_end_fault(const Fault *fault, TrunkFault kind)
{
    Port *trunk = seat_read_trunk(fault->seat, fault->home, fault->words[0]);
    if (!trunk)
        return false;
    if (network_spoil_trunk(trunk, kind))
        return true;
    if (kind == TRUNK_STUCK)
        return seat_refuse(fault->seat, "only an idle incoming trunk can stick");
    return seat_refuse(fault->seat, "only a trunk to a PSAP can have that fault");
}

static bool has_pdsp(const Translators *translators)
{
    for (unsigned esco = 1; esco <= MOST_ESCOS; esco++) {
        if (translators->escos[esco].pdsp)
            return true;
    }
    return false;
}

/* Each of the following causes one kind of fault, and returns false if it has refused to. */

static bool fail_receivers(const Fault *fault)
{
    set_receivers_failed(home_of(fault), true);
    return true;
}

static bool fail_pdsp(const Fault *fault)
{
    if (!has_pdsp(tandem_office(home_of(fault))->translators))
        return seat_refuse(fault->seat, "no ESCO of this office uses a PDSP");
    set_pdsp_failed(home_of(fault), true);
    return true;
}

static bool garble_ani(const Fault *fault)
{
    return set_ani_fault(fault, SEND_GARBLED);
}

static bool withhold_ani(const Fault *fault)
{
    return set_ani_fault(fault, SEND_NOTHING);
}

static bool withhold_wink(const Fault *fault)
{
    return set_far_end_fault(fault, TRUNK_NO_WINK);
}

static bool fail_psap_receiver(const Fault *fault)
{
    return set_far_end_fault(fault, TRUNK_DEAF);
}

static bool stick_off_hook(const Fault *fault)
{
    return set_far_end_fault(fault, TRUNK_STUCK);
}

static bool fail_trunk_circuit(const Fault *fault)
{
    Port *trunk = seat_read_trunk(fault->seat, fault->home, fault->words[0]);
    if (!trunk)
        return false;
    tandem_signal(trunk, SIGNAL_FAIL);
    return true;
}

static bool erase_primary_number(const Fault *fault)
{
    const Console *console = fault->seat->console;
    const Qualified name = names_split(console, fault->home, fault->words[0]);
    Translators *translators = terminal_edit_translators(console_tandem(console, name.tandem));
    uint64_t esn = 0;
    if (!whole_parse(name.local, 1, MOST_ESNS, &esn, NULL) || !translators->esns[esn].assigned)
        return seat_refuse(fault->seat, "found '%s'; expected one of the office's ESNs",
                           fault->words[0]);
    translators->esns[esn].primary = 0;
    return true;
}

static bool set_wrong_esn(const Fault *fault)
{
    const Console *console = fault->seat->console;
    const Qualified name = names_split(console, fault->home, fault->words[0]);
    Translators *translators = terminal_edit_translators(console_tandem(console, name.tandem));
    GError *error = NULL;
    TnPattern numbers;
    uint64_t esn = 0;
    if (!tn_pattern_parse(name.local, translators->home_npa, &numbers, &error))
        return seat_refuse_error(fault->seat, &error);
    if (!whole_parse(fault->words[1], 0, translators->profile->highest_esn, &esn, &error))
        return seat_refuse_error(fault->seat, &error);
    dn_esn_set(translators->dn_esn, &numbers, (Esn)esn);
    return true;
}

static bool fail_tandem(const Fault *fault)
{
    return take_down(fault, find_tandem, "tandem");
}

static bool fail_facility(const Fault *fault)
{
    return take_down(fault, find_facility, "facility");
}

static bool fail_link(const Fault *fault)
{
    return take_down(fault, find_link, "link");
}

typedef struct {
    const char *name, *arguments;
    guint least_words, most_words; /* after the name */
    bool (*cause)(const Fault *fault);
} FaultKind;

static const FaultKind fault_kinds[] = {
    {"receivers", "", 0, 0, fail_receivers},
    {"pdsp", "", 0, 0, fail_pdsp},
    {"ani-garbled", "TGN", 1, MOST_WORDS_IN_NAME, garble_ani},
    {"ani-missing", "TGN", 1, MOST_WORDS_IN_NAME, withhold_ani},
    {"no-wink", "TRUNK", 1, 1, withhold_wink},
    {"psap-deaf", "TRUNK", 1, 1, fail_psap_receiver},
    {"stuck", "TRUNK", 1, 1, stick_off_hook},
    {"trunk", "TRUNK", 1, 1, fail_trunk_circuit},
    {"esn", "ESN", 1, 1, erase_primary_number},
    {"translation", "NUMBERS ESN", 2, 2, set_wrong_esn},
    {"facility", "NAME [silent]", 1, MOST_WORDS_IN_NAME, fail_facility},
    {"link", "NAME", 1, MOST_WORDS_IN_NAME, fail_link},
    {"tandem", "NAME [silent]", 1, 2, fail_tandem},
};

static const FaultKind *fault_kind_named(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(fault_kinds); i++) {
        if (g_ascii_strcasecmp(fault_kinds[i].name, name) == 0)
            return &fault_kinds[i];
    }
    return NULL;
}

/* "receivers | pdsp | ani-garbled TGN | ..." */
static char *list_fault_kinds(void)
{
    GString *list = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(fault_kinds); i++) {
        if (i > 0)
            g_string_append(list, " | ");
        g_string_append(list, fault_kinds[i].name);
        if (fault_kinds[i].most_words > 0)
            g_string_append_printf(list, " %s", fault_kinds[i].arguments);
    }
    return g_string_free(list, FALSE);
}

static void run_fault(Seat *seat, char **words)
{
    g_autofree char *kinds = list_fault_kinds();
    if (!words[0]) {
        seat_say(seat, "The faults are: %s", kinds);
        return;
    }
    const Qualified name = names_split(seat->console, seat->tandem, words[0]);
    const FaultKind *kind = fault_kind_named(name.local);
    const guint count = g_strv_length(words + 1);
    if (!kind || count < kind->least_words || count > kind->most_words) {
        seat_refuse(seat, "the faults are: %s", kinds);
        return;
    }
    if (!drill_allows_fault(seat, kind->name)) {
        seat_refuse(seat, "in a drill, faults are the instructor's to cause; mend things with "
                          "repair and the switch's messages");
        return;
    }
    if (kind->cause(&(Fault){seat, name.tandem, words + 1}))
        seat_say(seat, "The fault is in place.");
}

static void repair_trunk(Seat *seat, const char *name)
{
    Port *trunk = seat_read_trunk(seat, seat->tandem, name);
    if (!trunk)
        return;
    evidence_note_trunk_repair(seat, trunk);
    network_spoil_trunk(trunk, TRUNK_SOUND);
    seat_say(seat, "Cleared any far-end faults on trunk %s.", name);
}

static void repair_receivers(Seat *seat, Tandem *tandem)
{
    g_autofree char *name = office_qualify(tandem_office(tandem), "receivers");
    evidence_note_repair(seat, name, tandem_pool(tandem, POOL_MF_RECEIVERS)->failed > 0);
    set_receivers_failed(tandem, false);
    seat_say(seat, "Cleared any faults in the MF receivers.");
}

static void repair_pdsp(Seat *seat, Tandem *tandem)
{
    g_autofree char *name = office_qualify(tandem_office(tandem), "pdsp");
    evidence_note_repair(seat, name, tandem_is_on(tandem, CONTROL_PDSP_FAILURE, 0));
    set_pdsp_failed(tandem, false);
    seat_say(seat, "Cleared any faults in the PDSP.");
}

static void repair_groups(Seat *seat, const GArray *groups)
{
    Console *console = seat->console;
    evidence_note_group_repair(seat, groups);
    for (guint each = 0; each < groups->len; each++) {
        const GroupId id = g_array_index(groups, GroupId, each);
        const TrunkGroup *group = simulation_group(console->simulation, id);
        network_spoil_ani(console->network, id, SEND_NUMBER);
        for (unsigned i = 0; i < group->size; i++)
            network_spoil_trunk(group->members[i], TRUNK_SOUND);
        seat_say(seat, "Cleared any far-end faults on group %s.",
                 topology_group_label(&console->live, id).text);
    }
}

/* Returns false if no tandem, facility or link has that name. One that is not down is left alone,
 * because restoring it would put back the trunks that are out of service for other reasons. */
static bool repair_outage(Seat *seat, const char *name)
{
    const Console *console = seat->console;
    Happening happening = {0};
    bool is_down = false;
    const Link *link = NULL;
    if (find_tandem(console, name, &happening))
        is_down = network_tandem_is_down(console->network, happening.tandem);
    else if (find_facility(console, name, &happening))
        is_down = network_facility_is_down(console->network, happening.facility);
    else if (find_link(console, name, &happening))
        link = &g_array_index(console->live.links, Link, names_find_link(console, name));
    else
        return false;
    if (link) {
        is_down = network_link_is_down(console->network, link);
        evidence_note_link_repair(seat, link);
    } else {
        g_autofree char *lower = g_ascii_strdown(name, -1);
        evidence_note_repair(seat, lower, is_down);
    }
    happening.signal = SIGNAL_RESTORE;
    if (is_down)
        network_apply(console->network, &happening);
    seat_say(seat, "Cleared any failure of %s.", name);
    return true;
}

/* The reply is the same whether or not there was a fault, so it gives no drill's answer away. */
static void run_repair(Seat *seat, char **words)
{
    g_autofree char *text = g_strjoinv(" ", words);
    evidence_note_faults(seat->console);
    if (repair_outage(seat, text))
        return;
    const Qualified name = names_split(seat->console, seat->tandem, text);
    Tandem *tandem = console_tandem(seat->console, name.tandem);
    g_autoptr(GArray) groups = names_find_groups(seat->console, seat->tandem, text, GROUPS_ALL);
    if (g_ascii_strcasecmp(name.local, "receivers") == 0)
        repair_receivers(seat, tandem);
    else if (g_ascii_strcasecmp(name.local, "pdsp") == 0)
        repair_pdsp(seat, tandem);
    else if (groups->len > 0)
        repair_groups(seat, groups);
    else if (strchr(text, '.'))
        repair_trunk(seat, text);
    else
        seat_refuse(
            seat,
            "found '%s'; expected a trunk, a TGN, receivers, pdsp, or a name that status shows",
            text);
}

const Verb fault_verbs[] = {
    {"night", "PSAP [on|off]", "turn a PSAP's night service on or off", .least_words = 1,
     .most_words = 2, .run = run_night},
    {"power-fail", "PSAP [on|off]", "cut a PSAP's power, or restore it", .least_words = 1,
     .most_words = 2, .instructor_only = true, .run = run_power_fail},
    {"fault", "KIND ...", "cause a fault; with no KIND, list the kinds",
     .most_words = 1 + MOST_WORDS_IN_NAME, .instructor_only = true, .run = run_fault},
    {"repair", "TRUNK|TGN|NAME|receivers", "clear the faults at a far end or in equipment",
     .least_words = 1, .most_words = MOST_WORDS_IN_NAME, .run = run_repair},
    {0},
};
