/* Puts into words what the switch's own decoders, in trunks/, make of a
 * string. They alone decide whether it is good. */
#include "tools/live/audio/meaning.h"

#include <string.h>

#include "base/tn.h"
#include "tandem/office.h"
#include "trunks/link_address.h"

/* Such as 555-1234 or 205-555-1234. */
static Label number_text(Tn number)
{
    if (number >= NUMBERS_IN_NPA)
        return tn_label(number);
    return label_printf("%03u-%04u", tn_local(number) / NUMBERS_IN_OFFICE_CODE,
                        tn_local(number) % NUMBERS_IN_OFFICE_CODE);
}

/* The digits between KP and ST, if there is nothing else in the string. Otherwise NULL. */
static char *sole_field(const Digits *digits)
{
    if (digits->length < 2 || digits->symbol[0] != MF_KP)
        return NULL;
    g_autofree char *field = g_strndup(digits->symbol + 1, digits->length - 2U);
    return field[strspn(field, "0123456789")] == '\0' ? g_steal_pointer(&field) : NULL;
}

/* Describes a string that ani_decode has refused. The tandem judges ANI at the first ST. */
static char *ani_fault(const Digits *digits)
{
    if (digits->symbol[0] != MF_KP)
        return g_strdup("it does not begin with KP");
    Digits first = {0};
    for (unsigned i = 0; i < digits->length; i++) {
        digits_add(&first, digits->symbol[i]);
        if (mf_is_st(digits->symbol[i]))
            break;
    }
    g_autofree char *field = sole_field(&first);
    if (!field)
        return g_strdup("it has another KP among its digits");
    if (!*field)
        return g_strdup("it has no digits");
    return g_strdup_printf("it has the information digit %c and %zu more, where the forms are "
                           "KP %c NXX-XXXX ST, KP %c ST and KP %c ST",
                           field[0], strlen(field) - 1, INFO_IDENTIFIED, INFO_MULTIPARTY,
                           INFO_FAILURE);
}

/* AT&T 3.60. Returns false, and adds nothing, if the tandem would reject the string. */
static bool explain_ani(const Digits *digits, GPtrArray *sentences)
{
    Tn number = 0;
    const AniStatus status = ani_decode(digits, &number);
    if (status == ANI_IDENTIFIED)
        sentences_add(sentences,
                      "As ANI from an end office: information digit %c, identified. The "
                      "caller is %s.",
                      INFO_IDENTIFIED, number_text(number).text);
    else if (status == ANI_MULTIPARTY)
        sentences_add(sentences,
                      "As ANI from an end office: information digit %c, a multiparty "
                      "line. There is no number.",
                      INFO_MULTIPARTY);
    else if (status == ANI_FAILED)
        sentences_add(sentences,
                      "As ANI from an end office: information digit %c, an ANI failure. "
                      "There is no number.",
                      INFO_FAILURE);
    return status != ANI_GARBLED;
}

static void explain_wireless(const Digits *digits, GPtrArray *sentences)
{
    Tn callback = 0, pseudo_ani = 0;
    ani_decode_fgd(digits, &callback, &pseudo_ani);
    if (callback && pseudo_ani)
        sentences_add(sentences,
                      "On a Feature Group D trunk: the caller is %s, and the pseudo-ANI "
                      "is %s.",
                      tn_label(callback).text, tn_label(pseudo_ani).text);
    else if (callback && digits->symbol[digits->length - 1] == MF_ST)
        sentences_add(sentences,
                      "On a Feature Group D trunk: the caller is %s, and no good "
                      "pseudo-ANI follows.",
                      tn_label(callback).text);
}

static void explain_display(const Digits *digits, GPtrArray *sentences)
{
    const AniDisplay display = ani_display(digits);
    if (display.kind == DISPLAY_FAILED)
        return;
    GString *text = g_string_new("Sent to a PSAP: ");
    if (display.kind == DISPLAY_TEST) {
        g_string_append(text, "a test call");
    } else if (display.kind == DISPLAY_FICTITIOUS) {
        g_string_append_printf(text, "%s, which means that the tandem has no number",
                               number_text(display.number).text);
    } else {
        if (display.number < NUMBERS_IN_NPA)
            g_string_append_printf(text, "NPD %u and ", display.npd);
        g_string_append_printf(text, "%s, shown %s", number_text(display.number).text,
                               display.flash ? "flashing" : "steady");
    }
    if (display.callback)
        g_string_append_printf(text, ", with the callback number %s",
                               number_text(display.callback).text);
    g_string_append_c(text, '.');
    g_ptr_array_add(sentences, g_string_free(text, FALSE));
}

static void explain_link(const Digits *digits, GPtrArray *sentences)
{
    LinkAddress address;
    const bool is_e911 = link_address_decode(digits, LINK_E911, &address);
    if (!is_e911 && !link_address_decode(digits, LINK_MESSAGE, &address))
        return;
    const Identity *identity = &address.identity;
    GString *text = g_string_new(NULL);
    g_string_printf(text, "On a link between tandems, in our own format: a call to %s",
                    tn_label(address.called).text);
    if (identity->number)
        g_string_append_printf(text, ", with the ANI %s", tn_label(identity->number).text);
    if (identity->callback)
        g_string_append_printf(text, ", with the callback number %s",
                               tn_label(identity->callback).text);
    g_string_append_c(text, '.');
    g_ptr_array_add(sentences, g_string_free(text, FALSE));
}

static void explain_mf(const Digits *digits, GPtrArray *sentences)
{
    if (!mf_is_st(digits->symbol[digits->length - 1])) {
        sentences_add(sentences, "With no ST, the tandem would time out and reject the string.");
        return;
    }
    const bool is_ani = explain_ani(digits, sentences);
    g_autofree char *field = sole_field(digits);
    const bool is_emergency = field && words_find(emergency_digit_names, field) >= 0;
    if (is_emergency)
        sentences_add(sentences,
                      "As the called number: an emergency call, on a trunk group that "
                      "expects the digits %s.",
                      field);
    explain_wireless(digits, sentences);
    explain_display(digits, sentences);
    explain_link(digits, sentences);
    if (is_ani || is_emergency)
        return;
    g_autofree char *fault = ani_fault(digits);
    sentences_add(sentences,
                  "As ANI from an end office: the tandem would reject it (ANF), because %s.",
                  fault);
}

/* A star and two digits (AT&T 3.83), or a star and an extension's four. */
static bool is_transfer_code(const Digits *keys)
{
    uint64_t code = 0;
    return (keys->length == TRANSFER_CODE_LENGTH || keys->length == 1 + EXTENSION_DIGITS) &&
           keys->symbol[0] == '*' && digits_value(keys, 1, keys->length - 1U, &code);
}

typedef struct {
    Dialling dialling;
    Tn number;
    unsigned used; /* keys */
} Dialled;

/* The tandem takes keys one at a time, and acts as soon as it has enough (AT&T 3.86). */
static Dialled dial(const Digits *keys, unsigned access_digits)
{
    Dialled dialled = {.dialling = DIALLED_INCOMPLETE};
    Digits collected = {0};
    while (dialled.dialling == DIALLED_INCOMPLETE && dialled.used < keys->length) {
        digits_add(&collected, keys->symbol[dialled.used]);
        dialled.used++;
        dialled.dialling = digits_analyse(&collected, access_digits, &dialled.number);
    }
    return dialled;
}

static bool is_call(Dialled dialled)
{
    return dialled.dialling == DIALLED_EMERGENCY || dialled.dialling == DIALLED_NUMBER;
}

static bool is_whole_call(const Digits *keys, unsigned access_digits)
{
    const Dialled dialled = dial(keys, access_digits);
    return is_call(dialled) && dialled.used == keys->length;
}

/* A Centrex line dials 9 first (AT&T 2.01). */
static bool is_whole_centrex_call(const Digits *keys)
{
    return keys->symbol[0] == '9' && is_whole_call(keys, 1);
}

bool meaning_is_whole(const Digits *keys)
{
    return is_transfer_code(keys) || is_whole_call(keys, 0) || is_whole_centrex_call(keys);
}

static void explain_centrex(const Digits *keys, GPtrArray *sentences)
{
    const Dialled dialled = dial(keys, 1);
    if (dialled.dialling == DIALLED_EMERGENCY)
        sentences_add(sentences, "From a Centrex line, which dials 9 first: an emergency call.");
    else
        sentences_add(sentences, "From a Centrex line, which dials 9 first: a call to %s.",
                      number_text(dialled.number).text);
}

static void explain_keys(const Digits *keys, GPtrArray *sentences)
{
    if (is_transfer_code(keys)) {
        sentences_add(sentences,
                      "From a PSAP after a flash, this has the form of a transfer code.");
        return;
    }
    if (is_whole_centrex_call(keys))
        explain_centrex(keys, sentences);
    const Dialled dialled = dial(keys, 0);
    if (!is_call(dialled))
        return;
    const bool is_emergency = dialled.dialling == DIALLED_EMERGENCY;
    const Label number = is_emergency ? label_printf("911") : number_text(dialled.number);
    if (dialled.used < keys->length)
        sentences_add(
            sentences,
            "From an ordinary line or a PSAP, only the first %u keys count: a call to %s.",
            dialled.used, number.text);
    else if (is_emergency)
        sentences_add(sentences, "An emergency call.");
    else
        sentences_add(sentences, "A call to %s.", number.text);
}

GPtrArray *meaning_of(const Signal *signal)
{
    GPtrArray *sentences = g_ptr_array_new_with_free_func(g_free);
    const Digits *digits = &signal->digits;
    if (memchr(digits->symbol, UNREADABLE, digits->length))
        return sentences;
    if (signal->kind == SIGNAL_MF)
        explain_mf(digits, sentences);
    else if (signal->kind == SIGNAL_DTMF)
        explain_keys(digits, sentences);
    return sentences;
}
