/* EMCALL-PRT's four groups of parameters (AT&T 2.66), and its replies (2.67). */
#include "tandem/terminal/terminal.h"

#include <string.h>

/* By ErrorPrinting. */
static const char *const printing_names[] = {"OFF", "ON0", "ON1", "ON3", NULL};

static bool set_printing(Terminal *terminal, ErrorPrinting printing, const char *category)
{
    bool known = false;
    for (int count = FIRST_ERROR_COUNT; count < PRINTED_COUNTS; count++) {
        if (strcmp(category, "ALL") == 0 || strcmp(category, count_names[count]) == 0) {
            terminal->printing[count] = printing;
            known = true;
        }
    }
    return known;
}

/* Sets `*flag` if the word is `yes` or `no`, and says whether it was. */
static bool choose(const char *word, const char *yes, const char *no, bool *flag)
{
    if (strcmp(word, yes) != 0 && strcmp(word, no) != 0)
        return false;
    *flag = strcmp(word, yes) == 0;
    return true;
}

static void reply_with_summaries(Terminal *terminal, const char *if_none)
{
    terminal_print(terminal, "%s", summaries_have_rows(terminal) ? "PF" : if_none);
    summaries_print(terminal);
}

static void change_tgn(Terminal *terminal, const char *digits)
{
    uint64_t tgn = 0;
    if (strlen(digits) != 3 || !whole_parse(digits, 0, HIGHEST_TGN, &tgn, NULL) ||
        (tgn && !tandem_group(terminal->tandem, (unsigned)tgn))) {
        terminal_refuse(
            terminal, "NG",
            g_strdup("TGN takes the three digits of one of the office's trunk groups, or 000"));
        return;
    }
    if (terminal->tgn && terminal->tgn != tgn)
        reply_with_summaries(terminal, "OK");
    else
        terminal_print(terminal, "OK");
    if (terminal->tgn != tgn)
        summaries_monitor(terminal, (Tgn)tgn);
    terminal->tgn_restricts &= tgn != 0;
}

static bool apply_setting(Terminal *terminal, const char *what, const char *value)
{
    const int printing = words_find(printing_names, what);
    if (printing >= 0)
        return set_printing(terminal, (ErrorPrinting)printing, value);
    if (strcmp(what, "TGN") == 0)
        return choose(value, "ALL", "SUM", &terminal->tgn_restricts);
    return strcmp(what, "TRF") == 0 && choose(value, "DLY", "HLY", &terminal->traffic_daily);
}

void emcall_request(Terminal *terminal, const char *part)
{
    const char *first = part + strspn(part, "- \t");
    g_autofree char *what = g_strndup(first, strcspn(first, " \t"));
    g_autofree char *value = g_strstrip(g_strdup(first + strlen(what)));
    if (strcmp(what, "SUM") == 0 && strcmp(value, "NOW") == 0)
        reply_with_summaries(terminal, "NO");
    else if (strcmp(what, "TGN") == 0 && g_ascii_isdigit(*value))
        change_tgn(terminal, value);
    else if (apply_setting(terminal, what, value))
        terminal_print(terminal, "OK");
    else
        terminal_refuse(
            terminal, "NG",
            g_strdup_printf(
                "'%s %s' is none of ON0, ON1, ON3 or OFF with PRG, TDA, DGC, ANO, PDS, HDW or ALL; "
                "TGN with a number, SUM or ALL; SUM NOW; TRF HLY; TRF DLY",
                what, value));
}
