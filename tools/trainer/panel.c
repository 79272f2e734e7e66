/* Draws an attendant's position as text, and decides what its transfer keys dial. */
#include "tools/trainer/panel.h"

#include <string.h>

#include "tools/trainer/drill.h"

enum { KEYS_IN_ROW = 4, KEY_LABEL_WIDTH = 10 };
#define BORDER "+-------------------------------------------------------------+"

static void cut_to_common_prefix(char *text, const char *other)
{
    size_t same = 0;
    while (text[same] && text[same] == other[same])
        same++;
    text[same] = '\0';
}

/* An attendant knows an agency by its own name, whichever tandem it is on. */
static char *name_agency(const Translators *translators, Tn agency)
{
    const DnEntry *entry = translators_dn(translators, agency);
    if (entry && entry->kind == DN_LINK)
        return g_strdup(strchr(entry->name, '/') + 1);
    return translators_describe_dn(translators, agency);
}

/* A selective key leads to a different agency for each ESN. Its label is the beginning that their
 * names share, so that fire-x and fire-y give "fire". Returns false if no ESN uses the slot. */
static bool assign_selective_key(const Translators *translators, int slot, PanelKey *key)
{
    g_autofree char *shared = NULL;
    for (unsigned esn = 1; esn <= MOST_ESNS; esn++) {
        const Tn agency = translators->esns[esn].transfer[slot];
        if (!agency)
            continue;
        g_autofree char *name = name_agency(translators, agency);
        if (shared)
            cut_to_common_prefix(shared, name);
        else
            shared = g_steal_pointer(&name);
    }
    if (!shared)
        return false;
    g_snprintf(key->code, sizeof key->code, "*1%d", slot + 1);
    g_strlcpy(key->label.text, g_strchomp(g_strdelimit(shared, "-_", ' ')), sizeof key->label.text);
    return true;
}

/* Returns false if the PSAP has no number for that code. */
static bool assign_fixed_key(const Translators *translators, const GroupSpec *psap, int digit,
                             PanelKey *key)
{
    const Tn agency = psap->out.speed_calls[digit];
    if (!agency)
        return false;
    g_autofree char *name = name_agency(translators, agency);
    g_snprintf(key->code, sizeof key->code, "*2%d", digit);
    g_strlcpy(key->label.text, name, sizeof key->label.text);
    return true;
}

/* The selective codes *11 to *16 come first, and then the fixed codes *21 to *26 (AT&T 3.44). */
unsigned panel_assign_keys(const Seat *seat, PanelKey keys[PANEL_KEYS])
{
    /* The codes go to the tandem that brought the call, and mean what that tandem says. */
    GroupId group = seat->psap;
    if (seat->trunk && desk_is_talking(seat->trunk))
        group = simulation_group_of(seat->trunk);
    const Office *office = topology_office(&seat->console->live, group_id_tandem(group));
    const GroupSpec *psap = office_psap(office, group_id_tgn(group));
    if (!psap)
        return 0;
    unsigned count = 0;
    if (psap->out.transfer & TRANSFER_SELECTIVE) {
        for (int slot = 0; slot < TRANSFER_DIGITS; slot++) {
            if (assign_selective_key(office->translators, slot, &keys[count]))
                count++;
        }
    }
    for (int digit = 1; digit <= TRANSFER_DIGITS && count < PANEL_KEYS; digit++) {
        if (assign_fixed_key(office->translators, psap, digit, &keys[count]))
            count++;
    }
    return count;
}

/* A number that came without its area code is shown with the NPD, unless that is 0 (AT&T 2.11).
 * A failure between the tandem and the PSAP is all zeros (AT&T 2.13). */
Label panel_display_label(const AniDisplay *display)
{
    const Label number = tn_label(display->number);
    if (tn_npa(display->number))
        return number;
    const char *seven_digits = number.text + strlen("000-");
    if (display->npd == 0)
        return label_printf("  %s", seven_digits);
    return label_printf("%c %s", '0' + display->npd, seven_digits);
}

static void draw_row(Seat *seat, const char *text)
{
    seat_say(seat, "| %-60s|", text);
}

static void draw_heading(Seat *seat, const Port *call)
{
    const GroupSpec *psap = topology_group(&seat->console->live, seat->psap);
    g_autoptr(GString) state = g_string_new("no call");
    if (call)
        g_string_printf(state, "talking on %s", simulation_port_label(call).text);
    if (network_ringing_trunk(seat->console->network, seat->psap))
        g_string_append(state, ", RINGING");
    if (seat->alarm)
        g_string_append(state, ", ALARM");
    seat_say(seat, "| %-24.24s %34s |", psap ? psap->name : "", state->str);
}

static bool display_is_lit(const Port *call)
{
    return call && call->group->spec->out.ani != ANI_NO_DISPLAY;
}

static void draw_display(Seat *seat, const Port *call)
{
    Label number = {""};
    bool flashing = false;
    if (display_is_lit(call)) {
        const AniDisplay display = desk_display(call);
        number = panel_display_label(&display);
        flashing = display.flash;
    }
    if (flashing)
        seat_say(seat, "|                 >> %12s <<  flashing                |", number.text);
    else
        seat_say(seat, "|                  [ %12s ]                           |", number.text);
}

static void draw_transfer_keys(Seat *seat)
{
    PanelKey keys[PANEL_KEYS] = {0};
    panel_assign_keys(seat, keys);
    for (int first = 0; first < PANEL_KEYS; first += KEYS_IN_ROW) {
        g_autoptr(GString) row = g_string_new("|");
        for (int i = first; i < first + KEYS_IN_ROW; i++) {
            /* A selective key has no label if its agencies' names have nothing in common. */
            const char *text = *keys[i].label.text ? keys[i].label.text : keys[i].code;
            g_autofree char *label = g_ascii_strup(text, -1);
            g_string_append_printf(row, " [%d %-*.*s]", i + 1, KEY_LABEL_WIDTH, KEY_LABEL_WIDTH,
                                   label);
        }
        seat_say(seat, "%s |", row->str);
    }
}

GStrv panel_ali_screen(const Console *console, const Port *call)
{
    GStrv record = drill_ali_screen(console, call);
    return record ? record : desk_ali_screen(call);
}

static void draw_ali_screen(Seat *seat, const Port *call)
{
    g_auto(GStrv) screen = NULL;
    Tn callback = 0;
    if (call) {
        screen = panel_ali_screen(seat->console, call);
        callback = desk_display(call).callback;
    }
    for (size_t i = 0; screen && screen[i]; i++)
        draw_row(seat, screen[i]);

    const bool has_database = network_ali_counts(seat->console->network) != NULL;
    if (!has_database && callback) {
        draw_row(seat,
                 label_printf("ALI: no database; call back %s", tn_label(callback).text).text);
        return;
    }
    if (screen)
        return;
    if (!has_database)
        draw_row(seat, "ALI: no database");
    else if (display_is_lit(call))
        draw_row(seat, "ALI: waiting");
    else
        draw_row(seat, "ALI:");
}

void panel_draw(Seat *seat, const Port *call)
{
    seat_say(seat, BORDER);
    draw_heading(seat, call);
    draw_display(seat, call);
    draw_row(seat, "[ADD]  [CANCEL]  [ALM]  [RPT ALI]");
    draw_transfer_keys(seat);
    draw_ali_screen(seat, call);
    seat_say(seat, BORDER);
}
