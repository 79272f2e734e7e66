/* The maintenance terminal: what the switch prints, and the messages that are typed to it. */
#pragma once

#include "tandem/switch.h"

/* Whether an error prints EN01, and with how many TW02 dumps (AT&T 2.66(a)). */
typedef enum { PRINT_OFF, PRINT_NO_DUMP, PRINT_ONE_DUMP, PRINT_THREE_DUMPS } ErrorPrinting;

/* One count's two words of call store (AT&T Figure 24), before they are capped or wrapped. */
typedef struct {
    uint64_t monitored; /* on the TGN in effect */
    uint64_t others;
    uint64_t carried; /* from a TGN that was in effect earlier in the period */
} CountWords;

struct Terminal {
    Tandem *tandem;
    ErrorPrinting printing[PRINTED_COUNTS]; /* by error category */
    Tgn tgn;                                /* the group being monitored, or 0 */
    bool tgn_restricts;                     /* EN01 is printed for that TGN only */
    bool traffic_daily;                     /* EN03 is printed daily, not hourly */
    CountWords words[PRINTED_COUNTS];
    /* The switch's own counts at the time that `words` were last brought up to date. */
    Counts office_seen, group_seen;
    bool continuing;         /* the last part of an EMCALL-PRT ended in a slash */
    char *hint;              /* why the last message was refused */
    GPtrArray *retired;      /* the specs of groups that have been removed */
    uint64_t edits;          /* how often the office has been changed */
    Timer half_hour;         /* fires at half past each hour */
    Timer schedule;          /* fires when the office counts are due */
    Counts at_last_schedule; /* the office counts as they were then */
};

Terminal *terminal_new(Tandem *tandem);
void terminal_free(Terminal *terminal);
/* Prints `reply`, and keeps `hint` as the reason. The terminal frees the hint. */
void terminal_refuse(Terminal *terminal, const char *reply, char *hint);
/* Carries out one typed line. */
void terminal_type(Terminal *terminal, const char *message);
void terminal_print(Terminal *terminal, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* The date line of a printout, such as 01/05/26 MON 08:30:00. */
Label terminal_date(const Terminal *terminal);

/* errors.c: EN01 and TW02. The ports are those of switch_trouble. */
void errors_print(Terminal *terminal, Trouble trouble, const Port *port, const Port *other);
/* PRG and TDA are printed from the start, and again from 02:30 each day (AT&T 2.56). */
void errors_turn_on_essentials(Terminal *terminal);

/* summaries.c: EN02 and EN03. */
void summaries_start(Terminal *terminal);
bool summaries_have_rows(Terminal *terminal);
void summaries_print(Terminal *terminal);
/* Zeroes the TGN's counts, keeps the totals, and monitors `tgn` from now on. */
void summaries_monitor(Terminal *terminal, Tgn tgn);

/* office_counts.c: starts the office's schedule, if it has one. */
void office_counts_start(Terminal *terminal);

/* maintenance.c: starts the daily tests, if there are any. */
void maintenance_start(Terminal *terminal);
/* Prints a trunk test's result, if the test was a daily one or was requested with TRK:TEST. */
void maintenance_print_test(Terminal *terminal, Port *trunk, bool passed);

/* emcall.c: one part of EMCALL-PRT, such as "ON0 ALL". */
void emcall_request(Terminal *terminal, const char *part);
