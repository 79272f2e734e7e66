/* The terminal's state and printer, and the first step of reading a typed line: it goes to
 * message.c, or is split into the parts of an EMCALL-PRT for emcall.c. */
#include "tandem/terminal/message.h"

#include <string.h>

#include "base/calendar.h"

#define EMCALL_PRT "EMCALL-PRT"

Terminal *terminal_new(Tandem *tandem)
{
    Terminal *terminal = g_new0(Terminal, 1);
    terminal->tandem = tandem;
    terminal->retired = g_ptr_array_new_with_free_func(g_free);
    errors_turn_on_essentials(terminal);
    summaries_start(terminal);
    office_counts_start(terminal);
    maintenance_start(terminal);
    return terminal;
}

static bool has_printer(const Tandem *tandem)
{
    for (const Listener *each = tandem->listeners; each; each = each->next) {
        if (each->printed)
            return true;
    }
    return false;
}

void terminal_print(Terminal *terminal, const char *format, ...)
{
    /* Most runs print nothing, and should not pay for formatting. */
    if (!has_printer(terminal->tandem))
        return;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    for (Listener *each = terminal->tandem->listeners; each; each = each->next) {
        if (each->printed)
            each->printed(each, line);
    }
}

void terminal_free(Terminal *terminal)
{
    g_ptr_array_unref(terminal->retired);
    g_free(terminal->hint);
    g_free(terminal);
}

void terminal_refuse(Terminal *terminal, const char *reply, char *hint)
{
    g_free(terminal->hint);
    terminal->hint = hint;
    terminal_print(terminal, "%s", reply);
}

const char *terminal_hint(const Tandem *tandem)
{
    return tandem->terminal->hint;
}

bool *terminal_continuation(Tandem *tandem)
{
    return &tandem->terminal->continuing;
}

Translators *terminal_edit_translators(Tandem *tandem)
{
    Translators *translators = tandem->office->translators;
    translators->dn_esn = dn_esn_unshare(translators->dn_esn);
    tandem->terminal->edits++;
    return translators;
}

uint64_t terminal_edit_count(const Tandem *tandem)
{
    return tandem->terminal->edits;
}

/* What to type in place of a message of AT&T Table I that this switch has no tables for, or NULL.
 */
static const char *substitute_for(const char *name)
{
    static const struct {
        const char *name, *advice;
    } substitutes[] = {
        {"RC:TNN", "RC:TGMEM equips trunks as it adds them to a group"},
        {"RC:PSWD", "give a group its trunk class with SIG, ECD and SUPV in RC:TG"},
        {"RC:DIGTRN", "911 is always translated, and RC:RATPAT gives those calls their ESCO"},
        {"RC:DNHT", "RC:LINE takes any number, with no entry in a head table"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(substitutes); i++) {
        if (strcmp(name, substitutes[i].name) == 0)
            return substitutes[i].advice;
    }
    return NULL;
}

static void refuse_unknown(Terminal *terminal, const char *typed)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    for (size_t i = 0; terminal_message(i); i++)
        g_ptr_array_add(names, (gpointer)(guintptr)terminal_message(i)->name);
    g_autofree char *word = g_strndup(typed, strcspn(typed, " ;!."));
    /* In RC:ENS:ESN the name ends at the second colon. */
    char *last_colon = strrchr(word, ':');
    if (last_colon != strchr(word, ':'))
        *last_colon = '\0';
    GString *hint = g_string_new(NULL);
    g_string_printf(hint, "there is no message '%s'", word);
    const char *nearest = words_nearest((Words)names->pdata, word);
    const char *substitute = substitute_for(word);
    if (substitute)
        g_string_append_printf(hint, "; %s", substitute);
    else if (nearest)
        g_string_append_printf(hint, "; the nearest is %s", nearest);
    terminal_refuse(terminal, "?I", g_string_free(hint, FALSE));
}

Label terminal_date(const Terminal *terminal)
{
    static const char *const days[] = {"MON", "TUE", "WED", "THU", "FRI", "SAT", "SUN"};
    const Civil now = civil_from_wall(tandem_wall_time(terminal->tandem));
    return label_printf("%02d/%02d/%02d %s %02d:%02d:%02d", now.month, now.day, now.year % 100,
                        days[now.weekday], now.hour, now.minute, now.second);
}

static const char *skip_blanks(const char *text)
{
    return text + strspn(text, " \t");
}

static bool begins_emcall(const char *text)
{
    if (!g_str_has_prefix(text, EMCALL_PRT))
        return false;
    const char next = text[strlen(EMCALL_PRT)];
    return next == '\0' || strchr("- \t./", next);
}

/* Each part gets its own reply. A slash continues the message, even onto the next line. A period or
 * the end of the line closes it (AT&T 2.66). */
static void take_emcall_parts(Terminal *terminal, const char *line)
{
    for (const char *at = skip_blanks(line); *at; at = skip_blanks(at)) {
        if (begins_emcall(at)) {
            at += strlen(EMCALL_PRT);
        } else if (!terminal->continuing) {
            refuse_unknown(terminal, at);
            return;
        }
        g_autofree char *part = g_strndup(at, strcspn(at, "./"));
        at += strlen(part);
        terminal->continuing = *at == '/';
        if (*at)
            at++;
        emcall_request(terminal, part);
    }
}

void terminal_type(Terminal *terminal, const char *message)
{
    g_clear_pointer(&terminal->hint, g_free);
    if (message_take(terminal, skip_blanks(message))) {
        terminal->continuing = false;
        return;
    }
    g_autofree char *upper = g_ascii_strup(message, -1);
    take_emcall_parts(terminal, upper);
}
