/* The check of what a call-taker has noted. It marks what a note means, and not how it is written.
 */
#include <string.h>

#include "tools/trainer/goals.h"

enum { RIGHT_QUOTATION_MARK = 0x2019 }; /* which a tablet types for an apostrophe */

static const struct {
    const char *word, *abbreviation;
} address_words[] = {
    {"street", "st"},    {"road", "rd"},      {"lane", "ln"},        {"avenue", "ave"},
    {"avenue", "av"},    {"drive", "dr"},     {"boulevard", "blvd"}, {"court", "ct"},
    {"place", "pl"},     {"circle", "cir"},   {"highway", "hwy"},    {"parkway", "pkwy"},
    {"terrace", "ter"},  {"square", "sq"},    {"trail", "trl"},      {"apartment", "apt"},
    {"suite", "ste"},    {"north", "n"},      {"south", "s"},        {"east", "e"},
    {"west", "w"},       {"northeast", "ne"}, {"northwest", "nw"},   {"southeast", "se"},
    {"southwest", "sw"},
};

static const char *spelt_out(const char *word)
{
    for (size_t i = 0; i < G_N_ELEMENTS(address_words); i++) {
        if (strcmp(address_words[i].abbreviation, word) == 0)
            return address_words[i].word;
    }
    return word;
}

/* The words in lower case, without their punctuation. */
static GStrv plain_words(const char *text)
{
    g_autofree char *folded = g_utf8_casefold(text, -1);
    g_autofree char *normal = g_utf8_normalize(folded, -1, G_NORMALIZE_ALL_COMPOSE);
    g_autoptr(GString) words = g_string_new(NULL);
    for (const char *at = normal; *at; at = g_utf8_next_char(at)) {
        const gunichar letter = g_utf8_get_char(at);
        if (g_unichar_isalnum(letter) || g_unichar_ismark(letter))
            g_string_append_unichar(words, letter);
        else if (letter != '\'' && letter != RIGHT_QUOTATION_MARK)
            g_string_append_c(words, ' ');
    }
    return words_split(words->str);
}

/* People group a telephone number as they please, and may put the country's 1 before it. */
static char *essence_of_number(char **words)
{
    g_autofree char *digits = g_strjoinv("", words);
    if (*digits == '1' && strlen(digits) == strlen("12055550100"))
        return g_strdup(digits + 1);
    return g_steal_pointer(&digits);
}

/* The form in which notes are compared. The breaks matter in an address, since 1 8 Church Road is
 * not number 18. */
static char *essence_of(const char *text, NoteField field)
{
    g_auto(GStrv) words = plain_words(text);
    if (field == NOTE_CALLBACK)
        return essence_of_number(words);
    GString *essence = g_string_new(NULL);
    for (char **word = words; *word; word++) {
        if (word != words)
            g_string_append_c(essence, ' ');
        g_string_append(essence, field == NOTE_ADDRESS ? spelt_out(*word) : *word);
    }
    return g_string_free(essence, FALSE);
}

static bool is_right_or_wrong(const char *text)
{
    g_autofree char *essence = essence_of(text, NOTE_ALI);
    return strcmp(essence, "right") == 0 || strcmp(essence, "wrong") == 0;
}

bool goal_can_mark_ali_note(const Node *drill, const char *note)
{
    if (is_right_or_wrong(note))
        return true;
    bool wants_judgement = false;
    g_autoptr(GPtrArray) checks = goal_list_checks(drill);
    for (guint i = 0; i < checks->len; i++) {
        g_autofree char *check = words_tidy(((Node *)checks->pdata[i])->text);
        if (!g_str_has_prefix(check, "noted ali "))
            continue;
        if (!is_right_or_wrong(check + strlen("noted ali ")))
            return true;
        wants_judgement = true;
    }
    return !wants_judgement;
}

bool goal_noted(const Check *check)
{
    const NoteField field = (NoteField)words_find(note_field_names, check->words[0]);
    const char *note = check->evidence->notes[field];
    /* A goal that was ticked at once would let a student try each answer in turn. */
    if (!note || check->grading != GRADING_FINAL)
        return false;
    g_autofree char *text = g_strjoinv(" ", check->words + 1);
    g_autofree char *wanted = essence_of(text, field);
    g_autofree char *noted = essence_of(note, field);
    return strcmp(wanted, noted) == 0;
}
