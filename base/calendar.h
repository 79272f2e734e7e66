/* Dates and times of day, in the forms that scenarios and published call logs use. */
#pragma once

#include "base/units.h"
#include "base/words.h"

/* Monday 2026-01-05 08:00:00, where a run or a trace starts unless it says otherwise. */
#define DEFAULT_START ((WallTime)1767600000 * SECOND)

typedef enum { DATES_MONTH_FIRST, DATES_DAY_FIRST } DateOrder;

typedef struct {
    WallTime wall;
    bool zoned;
    Msec utc_offset;
    /* The date was all figures with the year last, so DateOrder decided what it means... */
    bool ordered;
    /* ...and the other order would have given another valid date. */
    bool ambiguous;
} Timestamp;

/* ISO 8601, US dates with or without AM and PM, and dates with the month in words. */
bool timestamp_parse(const char *text, DateOrder order, Timestamp *stamp, GError **error);

typedef struct {
    int year, month, day;
    int weekday; /* Monday is 0 */
    int hour, minute, second, millisecond;
} Civil;

Civil civil_from_wall(WallTime wall);
/* The time since midnight. */
Msec wall_time_of_day(WallTime wall);
/* Monday is 0. */
int wall_weekday(WallTime wall);
/* 2026-01-05 08:00:00, with .250 after it when there is a fraction. */
Label wall_label(WallTime wall);
