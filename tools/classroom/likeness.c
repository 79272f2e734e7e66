/* Reduces a name to its likeness, with ICU's table of confusable characters. */
#include "tools/classroom/likeness.h"

#include <glib.h>
#include <unicode/uchar.h>
#include <unicode/uspoof.h>

enum { BLANK_BRAILLE_CELL = 0x2800, DOT_ABOVE = 0x0307 };

/* A dot above is overlooked because it cannot be seen on an i or a j. */
static bool is_overlooked(gunichar character)
{
    return !g_unichar_isgraph(character) || g_unichar_isspace(character) ||
           u_hasBinaryProperty((UChar32)character, UCHAR_DEFAULT_IGNORABLE_CODE_POINT) ||
           character == BLANK_BRAILLE_CELL || character == DOT_ABOVE;
}

static char *visible_part(const char *text)
{
    g_autofree char *normal = g_utf8_normalize(text, -1, G_NORMALIZE_ALL);
    GString *visible = g_string_new(NULL);
    for (const char *at = normal; *at; at = g_utf8_next_char(at)) {
        if (!is_overlooked(g_utf8_get_char(at)))
            g_string_append_unichar(visible, g_utf8_get_char(at));
    }
    return g_string_free(visible, FALSE);
}

/* The standard's "skeleton" of the text's visible part. */
static char *shape_of(const char *text)
{
    g_autofree char *visible = visible_part(text);
    UErrorCode status = U_ZERO_ERROR;
    USpoofChecker *checker = uspoof_open(&status);
    if (U_FAILURE(status))
        g_error("ICU has no table of confusable characters: %s", u_errorName(status));
    /* With no buffer, it gives the length and reports an overflow. */
    const int32_t size = uspoof_getSkeletonUTF8(checker, 0, visible, -1, NULL, 0, &status) + 1;
    char *shape = g_malloc0((gsize)size);
    status = U_ZERO_ERROR;
    uspoof_getSkeletonUTF8(checker, 0, visible, -1, shape, size, &status);
    uspoof_close(checker);
    return shape;
}

static char *shape_without_case(const char *text)
{
    g_autofree char *folded = g_utf8_casefold(text, -1);
    g_autofree char *shape = shape_of(folded);
    /* The CSV puts an apostrophe in front of some names, so one that is there tells nothing. */
    const char *rest = shape;
    while (*rest == '\'')
        rest++;
    /* A capital I has the shape of an l, and so without case an i cannot be told from an l. */
    return g_strdelimit(g_utf8_casefold(rest, -1), "i", 'l');
}

Likeness likeness_of(const char *name)
{
    g_autofree char *visible = visible_part(name);
    g_autofree char *shape = shape_of(name);
    return (Likeness){.case_first = shape_without_case(visible),
                      .shape_first = shape_without_case(shape)};
}

void likeness_clear(Likeness *likeness)
{
    g_free(likeness->case_first);
    g_free(likeness->shape_first);
}

bool likeness_is_blank(const Likeness *likeness)
{
    return *likeness->case_first == '\0';
}

bool likeness_matches(const Likeness *a, const Likeness *b)
{
    return g_str_equal(a->case_first, b->case_first) || g_str_equal(a->shape_first, b->shape_first);
}
