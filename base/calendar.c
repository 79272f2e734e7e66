#include "base/calendar.h"

#include <string.h>

#include "base/error.h"

enum { JULIAN_DAY_OF_1970 = 719163, FIRST_YEAR = 1970, LAST_YEAR = 2999 };

static const char *const month_names[] = {"january",   "february", "march",    "april",
                                          "may",       "june",     "july",     "august",
                                          "september", "october",  "november", "december"};

static const char *const day_names[] = {"monday", "tuesday",  "wednesday", "thursday",
                                        "friday", "saturday", "sunday"};

static const struct {
    const char *name;
    int hours;
} zones[] = {{"Z", 0},    {"UTC", 0},   {"GMT", 0},   {"EST", -5}, {"EDT", -4},
             {"CST", -6}, {"CDT", -5},  {"MST", -7},  {"MDT", -6}, {"PST", -8},
             {"PDT", -7}, {"HST", -10}, {"AKST", -9}, {"AKDT", -8}};

typedef struct {
    int value;
    int width; /* figures read; 0 for a month in words */
} Field;

static bool take_figures(const char **at, int most, Field *field)
{
    *field = (Field){0, 0};
    for (; field->width < most && g_ascii_isdigit(**at); (*at)++, field->width++)
        field->value = field->value * 10 + (**at - '0');
    return field->width > 0;
}

static bool take(const char **at, const char *word)
{
    const size_t length = strlen(word);
    if (g_ascii_strncasecmp(*at, word, length) != 0)
        return false;
    *at += length;
    return true;
}

static void skip_spaces(const char **at)
{
    /* Spreadsheets put a no-break space before AM and PM. */
    while (take(at, " ") || take(at, "\xC2\xA0") || take(at, "\xE2\x80\xAF"))
        continue;
}

/* A name may be cut to three letters. Returns its place in the list from 1, or 0. */
static int take_name(const char **at, const char *const *names, int count)
{
    size_t letters = 0;
    while (g_ascii_isalpha((*at)[letters]))
        letters++;
    for (int i = 0; letters >= 3 && i < count; i++) {
        if (g_ascii_strncasecmp(*at, names[i], letters) == 0) {
            *at += letters;
            return i + 1;
        }
    }
    return 0;
}

static bool take_date_field(const char **at, Field *field)
{
    *field = (Field){take_name(at, month_names, G_N_ELEMENTS(month_names)), 0};
    return field->value > 0 || take_figures(at, 4, field);
}

static bool take_date(const char **at, DateOrder order, Civil *date, Timestamp *stamp)
{
    Field field[3];
    if (take_name(at, day_names, G_N_ELEMENTS(day_names)))
        *at += strspn(*at, "., ");
    const bool compact = strspn(*at, "0123456789") >= 8;
    for (int i = 0; i < 3; i++) {
        if (!(compact ? take_figures(at, i ? 2 : 4, &field[i]) : take_date_field(at, &field[i])))
            return false;
        if (i < 2)
            *at += strspn(*at, "-/., ");
    }
    if (field[0].width == 4) {
        *date = (Civil){.year = field[0].value, .month = field[1].value, .day = field[2].value};
        return true;
    }
    stamp->ordered = field[0].width > 0 && field[1].width > 0;
    stamp->ambiguous = stamp->ordered && field[0].value <= 12 && field[1].value <= 12 &&
                       field[0].value != field[1].value;
    const bool day_first = stamp->ordered ? order == DATES_DAY_FIRST : field[1].width == 0;
    *date = (Civil){
        .year = field[2].value, .month = field[day_first].value, .day = field[!day_first].value};
    if (field[2].width == 2)
        date->year += date->year < 70 ? 2000 : 1900;
    return field[2].width == 2 || field[2].width == 4;
}

static bool take_time(const char **at, Msec *time)
{
    Field hour, minute = {0, 0}, second = {0, 0}, fraction = {0, 3};
    /* A spreadsheet drops the first figure of 0130. */
    if (!take_figures(at, strspn(*at, "0123456789") % 2 ? 1 : 2, &hour))
        return false;
    take(at, ":");
    const bool has_minutes = take_figures(at, 2, &minute);
    take(at, ":");
    if (take_figures(at, 2, &second) && (take(at, ".") || take(at, ",")))
        take_figures(at, 3, &fraction);
    *at += fraction.width == 3 && second.width ? strspn(*at, "0123456789") : 0;
    for (; fraction.width < 3; fraction.width++)
        fraction.value *= 10;
    skip_spaces(at);
    const bool am = take(at, "am") || take(at, "a.m.");
    const bool pm = !am && (take(at, "pm") || take(at, "p.m."));
    if (am || pm ? hour.value > 12 : !has_minutes)
        return false;
    if (am || pm)
        hour.value = hour.value % 12 + (pm ? 12 : 0);
    *time = hour.value * HOUR + minute.value * MINUTE + second.value * SECOND + fraction.value;
    return *time <= DAY && minute.value < 60 && second.value <= 60;
}

static bool take_zone(const char **at, Timestamp *stamp)
{
    for (size_t i = 0; i < G_N_ELEMENTS(zones) && !stamp->zoned; i++) {
        stamp->zoned = take(at, zones[i].name);
        stamp->utc_offset = stamp->zoned ? zones[i].hours * HOUR : 0;
    }
    const bool west = take(at, "-");
    if (!west && !take(at, "+"))
        return true;
    Field hours, minutes;
    if (!take_figures(at, 2, &hours))
        return false;
    take(at, ":");
    take_figures(at, 2, &minutes);
    stamp->zoned = true;
    stamp->utc_offset = (hours.value * HOUR + minutes.value * MINUTE) * (west ? -1 : 1);
    return hours.value <= 14 && minutes.value < 60;
}

static bool is_date(int year, int month, int day)
{
    return year >= FIRST_YEAR && year <= LAST_YEAR && month >= 1 && month <= 12 && day >= 1 &&
           day <= g_date_get_days_in_month((GDateMonth)month, (GDateYear)year);
}

bool timestamp_parse(const char *text, DateOrder order, Timestamp *stamp, GError **error)
{
    *stamp = (Timestamp){0};
    const char *at = text;
    Civil date = {0};
    Msec time = 0;
    bool read = take_date(&at, order, &date, stamp);
    if (read && *at) {
        at += strspn(at, "Tt,@ ");
        read = take_time(&at, &time);
        skip_spaces(&at);
        read = read && take_zone(&at, stamp) && *at == '\0';
    }
    if (!read) {
        stamp->ordered = false;
        return fail_input(error,
                          "found '%s'; expected a date and time such as 2026-01-05 08:00:00, "
                          "2026-01-05T08:00:00-06:00 or 1/5/2026 8:00:00 AM",
                          text);
    }
    if (!is_date(date.year, date.month, date.day))
        return fail_input(error, "found '%s'; the years %d to %d have no day %d in month %d of %d",
                          text, FIRST_YEAR, LAST_YEAR, date.day, date.month, date.year);
    GDate day;
    g_date_clear(&day, 1);
    g_date_set_dmy(&day, (GDateDay)date.day, (GDateMonth)date.month, (GDateYear)date.year);
    stamp->wall = ((Msec)g_date_get_julian(&day) - JULIAN_DAY_OF_1970) * DAY + time;
    return true;
}

Msec wall_time_of_day(WallTime wall)
{
    return (wall + JULIAN_DAY_OF_1970 * DAY) % DAY;
}

/* Julian day 1 was a Monday. */
int wall_weekday(WallTime wall)
{
    return (int)((wall + (JULIAN_DAY_OF_1970 - 1) * DAY) / DAY % DAYS_IN_WEEK);
}

Civil civil_from_wall(WallTime wall)
{
    const Msec since_year_one = wall + JULIAN_DAY_OF_1970 * DAY;
    const Msec time = wall_time_of_day(wall);
    GDate day;
    g_date_clear(&day, 1);
    g_date_set_julian(&day, (guint32)(since_year_one / DAY));
    return (Civil){.year = g_date_get_year(&day),
                   .month = (int)g_date_get_month(&day),
                   .day = g_date_get_day(&day),
                   .weekday = wall_weekday(wall),
                   .hour = (int)(time / HOUR),
                   .minute = (int)(time / MINUTE % 60),
                   .second = (int)(time / SECOND % 60),
                   .millisecond = (int)(time % SECOND)};
}

Label wall_label(WallTime wall)
{
    const Civil t = civil_from_wall(wall);
    Label label;
    g_snprintf(label.text, sizeof label.text, "%04d-%02d-%02d %02d:%02d:%02d.%03d", t.year, t.month,
               t.day, t.hour, t.minute, t.second, t.millisecond);
    if (t.millisecond == 0)
        label.text[strlen(label.text) - 4] = '\0';
    return label;
}
