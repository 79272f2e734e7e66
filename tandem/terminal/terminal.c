/* Splits what is typed into messages and their parts. */
#include "tandem/terminal/terminal.h"

#include <string.h>

#include "base/calendar.h"

#define EMCALL_PRT "EMCALL-PRT"

Terminal *terminal_new(Tandem *tandem)
{
    Terminal *terminal = g_new0(Terminal, 1);
    terminal->tandem = tandem;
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
    g_autofree char *upper = g_ascii_strup(message, -1);
    for (const char *at = upper + strspn(upper, " \t"); *at; at += strspn(at, " \t")) {
        const bool named =
            g_str_has_prefix(at, EMCALL_PRT) && strchr("- \t./", at[strlen(EMCALL_PRT)]);
        if (!named && !terminal->continuing) {
            terminal_print(terminal, "?I");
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
