#include "base/tn.h"

#include <string.h>

#include "base/error.h"

typedef struct {
    Tn value;
    int digits; /* wildcards included */
    int wildcards;
    int last_group; /* digits since the last punctuation */
} Dialled;

static size_t punctuation_at(const char *at)
{
    /* A no-break space, four dashes, and the unseen marks that a contact list puts round a number.
     */
    static const char *const wide[] = {"\u00A0", "\u2010",       "\u2011",       "\u2013",
                                       "\u2212", "\xE2\x80\xAA", "\xE2\x80\xAC", "\xE2\x80\xAD"};
    if (*at == '-' || *at == ' ' || *at == '.' || *at == '(' || *at == ')' || *at == '/')
        return 1;
    for (size_t i = 0; i < G_N_ELEMENTS(wide); i++) {
        if (g_str_has_prefix(at, wide[i]))
            return strlen(wide[i]);
    }
    return 0;
}

/* A program that took the column for quantities writes 2055551234.0, or 2.055551234E+09. */
static const char *end_of_figures(const char *at, const char *end)
{
    const char *point = at + strspn(at, FIGURES);
    if (point >= end || *point != '.')
        return end;
    if (point - at >= 7 && point + 1 + strspn(point + 1, "0") == end)
        return point;
    const bool whole =
        point - at == 1 && end - at == 15 && g_ascii_strncasecmp(end - 4, "E+09", 4) == 0;
    return whole ? end - 4 : end;
}

static bool read_dialled(const char *at, const char *end, Dialled *dialled)
{
    *dialled = (Dialled){0};
    while (at < end && punctuation_at(at))
        at += punctuation_at(at);
    at += *at == '+';
    end = end_of_figures(at, end);
    while (at < end && dialled->digits <= 11) {
        const bool wild = *at == 'x' || *at == 'X';
        if (wild || (g_ascii_isdigit(*at) && dialled->wildcards == 0)) {
            dialled->value = dialled->value * 10 + (wild ? 0 : (Tn)(*at - '0'));
            dialled->wildcards += wild;
            dialled->digits++;
            dialled->last_group++;
            at++;
        } else if (punctuation_at(at)) {
            at += punctuation_at(at);
            dialled->last_group = at < end ? 0 : dialled->last_group;
        } else {
            return false;
        }
    }
    return at >= end;
}

static bool complete(const Dialled *dialled, Npa home, Tn *tn)
{
    const Tn country_code = tn_make(1000, 0);
    /* 205-555-1 is a number cut short, not 205-5551. */
    if (dialled->digits == 7 && dialled->last_group >= 4)
        *tn = tn_make(home, dialled->value);
    else if (dialled->digits == 10)
        *tn = dialled->value;
    else if (dialled->digits == 11 && dialled->value / country_code == 1)
        *tn = dialled->value - country_code;
    else
        return false;
    return tn_npa(*tn) >= LOWEST_NPA;
}

static bool refuse(const char *text, const char *forms, GError **error)
{
    if (g_regex_match_simple("^[0-9][.,]?[0-9]*E\\+?[0-9]+$", text, G_REGEX_CASELESS, 0))
        return fail_input(error,
                          "found '%s', a telephone number that a spreadsheet has rounded; format "
                          "the column as text and export it again",
                          text);
    return fail_input(error, "found '%s'; expected %s", text, forms);
}

bool tn_parse(const char *text, Npa home, Tn *tn, GError **error)
{
    Dialled dialled;
    if (read_dialled(text, text + strlen(text), &dialled) && dialled.wildcards == 0 &&
        complete(&dialled, home, tn))
        return true;
    return refuse(text,
                  home ? "a telephone number such as 205-555-1234 or 555-1234"
                       : "a ten-digit telephone number such as 205-555-1234",
                  error);
}

static bool read_range_end(const char *text, Npa home, TnPattern *pattern)
{
    Dialled end;
    if (!read_dialled(text, text + strlen(text), &end) || end.wildcards > 0)
        return false;
    const Tn office_code = pattern->first / NUMBERS_IN_OFFICE_CODE;
    if (end.digits == 4)
        pattern->last = office_code * NUMBERS_IN_OFFICE_CODE + end.value;
    else if (!complete(&end, home, &pattern->last))
        return false;
    return pattern->last >= pattern->first && pattern->last / NUMBERS_IN_OFFICE_CODE == office_code;
}

bool tn_pattern_parse(const char *text, Npa home, TnPattern *pattern, GError **error)
{
    static const Tn spans[] = {1, 10, 100, NUMBERS_IN_GROUP, NUMBERS_IN_OFFICE_CODE};
    const char *dots = strstr(text, "..");
    Dialled dialled;
    if (!read_dialled(text, dots ? dots : text + strlen(text), &dialled) ||
        dialled.wildcards > (dots ? 0 : 4) || !complete(&dialled, home, &pattern->first))
        return refuse(text,
                      "numbers in the form 205-555-xxxx, 205-556-1xxx, 205-556-2400..2499 or "
                      "205-556-2345",
                      error);
    pattern->last = pattern->first + spans[dialled.wildcards] - 1;
    pattern->kind = dialled.wildcards == 4   ? PATTERN_OFFICE_CODE
                    : dialled.wildcards == 3 ? PATTERN_NUMBER_GROUP
                                             : PATTERN_NUMBERS;
    if (dots && !read_range_end(dots + 2, tn_npa(pattern->first), pattern))
        return refuse(text, "a range that rises within one office code, such as 205-556-2400..2499",
                      error);
    return true;
}

Label tn_label(Tn tn)
{
    Label label;
    g_snprintf(label.text, sizeof label.text, "%03u-%03u-%04u", tn_npa(tn),
               tn_local(tn) / NUMBERS_IN_OFFICE_CODE, tn_local(tn) % NUMBERS_IN_OFFICE_CODE);
    return label;
}

Label tn_pattern_label(const TnPattern *pattern)
{
    Label label = tn_label(pattern->first);
    char *end = label.text + strlen(label.text);
    if (pattern->kind == PATTERN_OFFICE_CODE)
        memset(end - 4, 'x', 4);
    else if (pattern->kind == PATTERN_NUMBER_GROUP)
        memset(end - 3, 'x', 3);
    else if (pattern->last != pattern->first)
        g_snprintf(end, 8, "..%04u", (unsigned)(pattern->last % NUMBERS_IN_OFFICE_CODE));
    return label;
}
