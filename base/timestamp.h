/* Reading dates and times, in the forms that scenarios and published call logs use. */
#pragma once

#include "base/calendar.h"

/* It decides only a date that is all figures and does not begin with a year of four. */
typedef enum { DATES_MONTH_FIRST, DATES_DAY_FIRST, DATES_YEAR_FIRST, DATE_ORDERS } DateOrder;

typedef struct {
    WallTime wall;
    bool has_time; /* of day */
    bool zoned;
    Msec utc_offset;
    const char *region; /* for a zone such as ET, which follows daylight time: America/New_York */
    bool ordered;       /* DateOrder decided what the date means... */
    bool ambiguous;     /* ...and with day and month swapped it would be another valid date */
} Timestamp;

/* ISO 8601, US dates with or without AM and PM, the month in words, databases' own forms, and
 * seconds or milliseconds since 1970. */
bool timestamp_parse(const char *text, DateOrder order, Timestamp *stamp, GError **error);

/* For a date and a time of day that are kept apart. Each ignores the other if it comes along. */
bool timestamp_parse_date(const char *text, DateOrder order, Timestamp *stamp, GError **error);
/* Adds to the date in `stamp`. Bare figures, which may have lost their leading zeros, are hhmmss if
 * `with_seconds` and otherwise hhmm. */
bool timestamp_add_time(const char *text, bool with_seconds, Timestamp *stamp, GError **error);
