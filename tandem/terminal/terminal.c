/* Splits what is typed into messages and their parts. */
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
    return terminal;
}

void terminal_print(Terminal *terminal, const char *format, ...)
{
    g_autofree char *line = NULL;
    for (Listener *each = terminal->tandem->listeners; each; each = each->next) {
        if (!each->printed)
            continue;
        va_list arguments;
        va_start(arguments, format);
        line = line ? line : g_strdup_vprintf(format, arguments);
        va_end(arguments);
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

Translators *tandem_tamper(Tandem *tandem)
{
    Translators *translators = tandem->office->translators;
    translators->dn_esn = dn_esn_unshare(translators->dn_esn);
    return translators;
}

static void refuse_unknown(Terminal *terminal, const char *typed)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    for (size_t i = 0; terminal_message(i); i++)
        g_ptr_array_add(names, (gpointer)(guintptr)terminal_message(i)->name);
    g_autofree char *word = g_strndup(typed, strcspn(typed, " ;!."));
    if (strchr(word, ':') != strrchr(word, ':'))
        *strrchr(word, ':') = '\0';
    const char *nearest = words_nearest((Words)names->pdata, word);
    terminal_refuse(terminal, "?I",
                    g_strdup_printf("there is no message '%s'%s%s", word,
                                    nearest ? "; the nearest is " : "", nearest ? nearest : ""));
}

Label terminal_date(const Terminal *terminal)
{
    static const char *const days[] = {"MON", "TUE", "WED", "THU", "FRI", "SAT", "SUN"};
    const Civil t = civil_from_wall(tandem_wall_time(terminal->tandem));
    Label label;
    g_snprintf(label.text, sizeof label.text, "%02d/%02d/%02d %s %02d:%02d:%02d", t.month, t.day,
               t.year % 100, days[t.weekday], t.hour, t.minute, t.second);
    return label;
}

/* Each part gets its own reply. A slash carries the message on, over a line's end too; a period or
 * the end of the line closes it (AT&T 2.66). */
void terminal_type(Terminal *terminal, const char *message)
{
    g_clear_pointer(&terminal->hint, g_free);
    if (message_take(terminal, message + strspn(message, " \t"))) {
        terminal->continuing = false;
        return;
    }
    g_autofree char *upper = g_ascii_strup(message, -1);
    for (const char *at = upper + strspn(upper, " \t"); *at; at += strspn(at, " \t")) {
        const bool named =
            g_str_has_prefix(at, EMCALL_PRT) && strchr("- \t./", at[strlen(EMCALL_PRT)]);
        if (!named && !terminal->continuing) {
            refuse_unknown(terminal, at);
            return;
        }
        at += named ? strlen(EMCALL_PRT) : 0;
        g_autofree char *part = g_strndup(at, strcspn(at, "./"));
        at += strlen(part);
        terminal->continuing = *at == '/';
        at += *at != '\0';
        emcall_request(terminal, part);
    }
}
