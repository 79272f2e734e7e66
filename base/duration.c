#include "base/duration.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "base/error.h"

static const struct {
    const char *name;
    Msec length;
} units[] = {{"ms", 1}, {"min", MINUTE}, {"s", SECOND}, {"m", MINUTE}, {"h", HOUR}, {"d", DAY}};

/* Reads digits with an optional fraction; no sign, no exponent. */
static bool take_decimal(const char **text, double *value)
{
    const char *at = *text;
    double number = 0;
    bool any = false;
    for (; g_ascii_isdigit(*at); at++, any = true)
        number = number * 10 + (*at - '0');
    /* A decimal comma too; but three figures after one may be thousands, and that is refused. */
    if (*at == '.' || (*at == ',' && strspn(at + 1, "0123456789") % 3 != 0)) {
        double scale = 1;
        for (at++; g_ascii_isdigit(*at); at++, any = true) {
            scale /= 10;
            number += (*at - '0') * scale;
        }
    }
    *text = at;
    *value = number;
    return any;
}

static Msec take_unit(const char **text)
{
    *text += strspn(*text, " ");
    for (size_t i = 0; i < G_N_ELEMENTS(units); i++) {
        const size_t length = strlen(units[i].name);
        if (g_ascii_strncasecmp(*text, units[i].name, length) == 0) {
            *text += length + strspn(*text + length, " ");
            return units[i].length;
        }
    }
    return 0;
}

static bool sum_units(const char *text, double *total)
{
    *total = 0;
    do {
        double count = 0;
        const Msec unit = take_decimal(&text, &count) ? take_unit(&text) : 0;
        if (unit == 0)
            return false;
        *total += count * (double)unit;
    } while (*text);
    return true;
}

static bool sum_clock_fields(const char *text, double *total)
{
    double seconds = 0;
    for (int field = 0; field < 3; field++) {
        double count = 0;
        if (!take_decimal(&text, &count) || (field > 0 && count >= 60))
            return false;
        seconds = seconds * 60 + count;
        *total = seconds * SECOND;
        if (*text != ':')
            return *text == '\0';
        text++;
    }
    return false;
}

static bool finish(const char *text, bool read, double total, const char *forms, Msec *duration,
                   GError **error)
{
    if (text[0] == '-')
        return fail_input(error, "found '%s'; a duration cannot be negative", text);
    if (!read)
        return fail_input(error, "found '%s'; expected a duration %s", text, forms);
    if (total > (double)LONGEST_DURATION)
        return fail_input(error, "found '%s'; a duration is at most 100 years", text);
    *duration = llround(total);
    return true;
}

bool duration_parse(const char *text, Msec *duration, GError **error)
{
    double total = 0;
    const bool read = strcmp(text, "0") == 0 || sum_units(text, &total);
    return finish(text, read, total, "with its unit, such as 250ms, 90s, 1h30m or 7d", duration,
                  error);
}

bool duration_parse_logged(const char *text, Msec *duration, GError **error)
{
    double total = 0;
    const bool read = sum_clock_fields(text, &total) || sum_units(text, &total);
    return finish(text, read, total, "in seconds (137, 137.5) or as h:mm:ss (0:02:17)", duration,
                  error);
}

Label seconds_label(Msec duration)
{
    Label label;
    const Msec size = ABS(duration);
    int length = g_snprintf(label.text, sizeof label.text, "%s%" PRId64 ".%03d",
                            duration < 0 ? "-" : "", size / SECOND, (int)(size % SECOND));
    while (label.text[length - 1] == '0')
        length--;
    label.text[label.text[length - 1] == '.' ? length - 1 : length] = '\0';
    return label;
}

static void append_part(Label *label, const char *count, const char *unit)
{
    g_strlcat(label->text, count, sizeof label->text);
    g_strlcat(label->text, unit, sizeof label->text);
}

Label duration_label(Msec duration)
{
    static const struct {
        const char *name;
        Msec length;
    } parts[] = {{"d", DAY}, {"h", HOUR}, {"m", MINUTE}};
    Label label = {{0}};
    if (duration > 0 && duration < SECOND) {
        append_part(&label, grouped((uint64_t)duration).text, "ms");
        return label;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
        if (duration >= parts[i].length)
            append_part(&label, seconds_label(duration / parts[i].length * SECOND).text,
                        parts[i].name);
        duration %= parts[i].length;
    }
    if (duration > 0 || !label.text[0])
        append_part(&label, seconds_label(duration).text, "s");
    return label;
}
