/* What is said to a seat, and the arguments that several verbs share. */
#include "tools/trainer/seat.h"

#include "tools/trainer/console.h"
#include "tools/trainer/names.h"

enum { SCREEN_WIDTH = 79 };

Seat *seat_new(Console *console, unsigned number, SeatDevice *device)
{
    Seat *seat = g_new(Seat, 1);
    *seat = (Seat){.console = console,
                   .number = number,
                   .device = device,
                   .printout = g_ptr_array_new_with_free_func(g_free)};
    return seat;
}

void seat_free(Seat *seat)
{
    g_ptr_array_unref(seat->printout);
    g_free(seat);
}

void seat_reuse(Seat *seat, SeatDevice *device)
{
    g_ptr_array_set_size(seat->printout, 0);
    *seat = (Seat){.console = seat->console,
                   .number = seat->number,
                   .device = device,
                   .printout = seat->printout};
}

bool seat_is_interrupted(Seat *seat)
{
    SeatDevice *device = seat->device;
    if (device && device->is_interrupted && device->is_interrupted(device))
        seat->interrupted = true;
    return seat->interrupted;
}

Label seat_prompt(const Seat *seat)
{
    const char *tandem = topology_office(&seat->console->live, seat->tandem)->tandem_name.text;
    return label_printf("%s> ", *tandem ? tandem : "e911");
}

static void write_line(Seat *seat, const char *line)
{
    /* A live run has no use for a transcript, and its memory must stay level. */
    if (seat_is_instructor(seat) && !seat->console->is_live)
        transcript_add_reply(&seat->console->transcript, line);
    if (seat->device)
        seat->device->write(seat->device, line);
}

/* Breaks the line at spaces. From a word that is wider than the screen, the rest is left whole. */
static void write_folded(Seat *seat, char *line)
{
    while (g_utf8_strlen(line, -1) > SCREEN_WIDTH) {
        char *space = g_utf8_offset_to_pointer(line, SCREEN_WIDTH);
        while (space > line && *space != ' ')
            space--;
        if (space == line)
            break;
        *space = '\0';
        write_line(seat, line);
        line = space + 1;
    }
    write_line(seat, line);
}

void seat_say(Seat *seat, const char *format, ...)
{
    if (seat->console->setting_up)
        return;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strchomp(g_strdup_vprintf(format, arguments));
    va_end(arguments);
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (size_t i = 0; lines[i]; i++) {
        g_autofree char *safe = words_printable(lines[i]);
        write_folded(seat, safe);
    }
}

bool seat_refuse(Seat *seat, const char *format, ...)
{
    Console *console = seat->console;
    va_list arguments;
    va_start(arguments, format);
    g_free(console->refusal);
    console->refusal = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    seat_say(seat, "cannot: %s", console->refusal);
    return false;
}

bool seat_refuse_error(Seat *seat, GError **error)
{
    seat_refuse(seat, "%s", *error ? (*error)->message : "that is not valid");
    g_clear_error(error);
    return false;
}

Port *seat_read_trunk(Seat *seat, unsigned home, const char *name)
{
    GError *error = NULL;
    const Qualified trunk = names_split(seat->console, home, name);
    Port *port =
        tandem_port_named(console_tandem(seat->console, trunk.tandem), trunk.local, &error);
    if (!port) {
        seat_refuse_error(seat, &error);
        return NULL;
    }
    if (!port->group) {
        seat_refuse(seat, "found a line; expected a trunk such as 201.1");
        return NULL;
    }
    return port;
}

GArray *seat_read_psap(Seat *seat, const char *name)
{
    GArray *groups = names_find_groups(seat->console, seat->tandem, name, GROUPS_TO_PSAPS);
    for (guint i = groups->len; i > 0; i--) {
        if (topology_group(&seat->console->live, g_array_index(groups, GroupId, i - 1))->trunks ==
            0)
            g_array_remove_index(groups, i - 1);
    }
    if (groups->len > 0)
        return groups;
    g_array_unref(groups);
    g_autoptr(GPtrArray) names = names_of_groups(seat->console, GROUPS_TO_PSAPS);
    g_autofree char *hint = words_suggest((Words)names->pdata, name);
    seat_refuse(seat, "found '%s' for the name or TGN of a PSAP that has trunks; %s", name, hint);
    return NULL;
}

bool seat_read_on_or_off(Seat *seat, const char *word, bool *on)
{
    static const char *const on_words[] = {"on", "start", NULL};
    static const char *const off_words[] = {"off", "stop", NULL};
    if (!word || words_find(on_words, word) >= 0)
        *on = true;
    else if (words_find(off_words, word) >= 0)
        *on = false;
    else
        return seat_refuse(seat, "found '%s'; expected on or off", word);
    return true;
}
