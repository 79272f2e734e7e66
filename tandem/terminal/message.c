/* The list of input messages, and the reading of a typed line into an Order for its handler. */
#include "tandem/terminal/message.h"

#include <string.h>

#include "base/error.h"

const char *const message_yes_no[] = {"NO", "YES", NULL};
const char *const message_alternate_names[] = {"NEVER", "BUSY", "NIGHT", "BOTH", NULL};

/* Indexed by Operation. */
static const char *const operation_names[] = {"NEW", "CHG", "OUT", NULL};

#define RECENT_CHANGE "RC:"

/* EMCALL-PRT has a grammar of its own, in emcall.c. It is listed here only for its help. */
static const Message emcall_prt = {
    .help = {"EMCALL-PRT", "control the EN01, EN02 and EN03 printouts", "EMCALL-PRT-SUM NOW."},
    .keywords =
        {
            {"ON0 c", VALUE_NAME, "print EN01 for category c: PRG, TDA, DGC, ANO, PDS, HDW or ALL"},
            {"ON1 c", VALUE_NAME, "print EN01 for category c, with one TW02 register dump"},
            {"ON3 c", VALUE_NAME, "print EN01 for category c, with up to three dumps"},
            {"OFF c", VALUE_NAME, "stop printing EN01 for category c"},
            {"TGN n", VALUE_NAME, "count group n (three digits) separately; TGN 000 stops that"},
            {"TGN ALL", VALUE_NAME, "print EN01 for that group only"},
            {"TGN SUM", VALUE_NAME, "print EN01 for every group again"},
            {"SUM NOW", VALUE_NAME, "print EN02 and EN03 now"},
            {"TRF HLY", VALUE_NAME, "print EN03 every hour"},
            {"TRF DLY", VALUE_NAME, "print EN03 once a day"},
        },
};

static const Message *const messages[] = {
    &emcall_prt,       &message_rc_esco,  &message_rc_esn,    &message_rc_tnesn,  &message_rc_line,
    &message_rc_tg,    &message_rc_tgmem, &message_rc_ri,     &message_rc_ratpat, &message_rc_ccol,
    &message_vfy_esco, &message_vfy_esn,  &message_vfy_tnesn, &message_vfy_line,  &message_vfy_tg,
    &message_trk_stat, &message_trk_mb,   &message_trk_rst,   &message_trk_test,  &message_op_haw,
    &message_op_tml,   &message_op_counts};

const MessageHelp *terminal_message(size_t index)
{
    return index < G_N_ELEMENTS(messages) ? &messages[index]->help : NULL;
}

char *terminal_message_details(size_t index)
{
    GString *text = g_string_new(NULL);
    for (const Keyword *keyword = messages[index]->keywords; keyword->name; keyword++) {
        g_string_append_printf(text, "  %-8s %s", keyword->name, keyword->meaning);
        if (keyword->choices) {
            g_autofree char *choices = words_join(keyword->choices);
            g_string_append_printf(text, ": %s", choices);
        }
        g_string_append_c(text, '\n');
    }
    return g_string_free(text, FALSE);
}

static bool is_recent_change(const Message *message)
{
    return g_str_has_prefix(message->help.name, RECENT_CHANGE);
}

static int keyword_index(const Message *message, const char *name)
{
    for (int i = 0; message->keywords[i].name; i++) {
        if (g_ascii_strcasecmp(message->keywords[i].name, name) == 0)
            return i;
    }
    return -1;
}

const Value *order_value(const Order *order, const char *keyword)
{
    const int index = keyword_index(order->message, keyword);
    if (index < 0 || !order->values[index].given)
        return NULL;
    return &order->values[index];
}

uint64_t order_number(const Order *order, const char *keyword, uint64_t fallback)
{
    const Value *value = order_value(order, keyword);
    return value ? value->number : fallback;
}

bool order_refuse(const Order *order, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    terminal_refuse(order->terminal, "NG", g_strdup_vprintf(format, arguments));
    va_end(arguments);
    return false;
}

bool order_needs(const Order *order, const char *keyword)
{
    if (order_value(order, keyword))
        return true;
    return order_refuse(order, "%s is missing; for example %s", keyword,
                        order->message->help.example);
}

bool order_check_existence(const Order *order, bool exists, const char *what)
{
    const char *name = order->message->help.name;
    if (exists && order->operation == OPERATION_NEW)
        return order_refuse(order, "that %s exists; change it with %s;CHG", what, name);
    if (!exists && order->operation == OPERATION_OUT)
        return order_refuse(order, "there is no such %s to remove", what);
    if (!exists && order->operation == OPERATION_CHANGE)
        return order_refuse(order, "there is no such %s; to build it, type %s without ;CHG", what,
                            name);
    return true;
}

bool order_check_removal(const Order *order, Words required, const char *what)
{
    if (order->operation != OPERATION_OUT)
        return true;
    const Message *message = order->message;
    for (int i = 0; message->keywords[i].name; i++) {
        const char *name = message->keywords[i].name;
        if (order->values[i].given && !g_strv_contains(required, name))
            return order_refuse(order, ";OUT removes the whole %s; to alter only %s, use %s;CHG",
                                what, name, message->help.name);
    }
    return true;
}

/* A name may begin with this tandem's own, as north/101.2 does at north's terminal. */
static const char *without_own_name(const Order *order, const char *text)
{
    const char *name = order->tandem->office->tandem_name.text;
    const size_t length = strlen(name);
    if (length > 0 && g_ascii_strncasecmp(text, name, length) == 0 && text[length] == '/')
        return text + length + 1;
    return text;
}

static bool names_other_tandem(const Order *order, const char *text)
{
    return *order->tandem->office->tandem_name.text && strchr(without_own_name(order, text), '/');
}

static bool read_dn(const Order *order, const char *text, Value *value, GError **error)
{
    text = without_own_name(order, text);
    const DnEntry *entry = translators_dn_typed(order->translators, text);
    if (entry) {
        value->number = entry->dn;
        return true;
    }
    if (g_ascii_strcasecmp(text, "NONE") == 0) {
        value->number = 0;
        return true;
    }
    if (names_other_tandem(order, text))
        return fail_input(error,
                          "no number of this tandem leads to '%s'; if a link goes there, give it "
                          "one with RC:LINE",
                          text);
    if (g_ascii_isalpha(*text))
        return fail_input(error, "no PSAP or line is named '%s'; give a name or a telephone number",
                          text);
    return tn_parse(text, order->translators->home_npa, &value->number, error);
}

static bool read_trunk(const Order *order, const char *text, Value *value, GError **error)
{
    value->trunk = tandem_port_named(order->tandem, without_own_name(order, text), error);
    if (!value->trunk)
        return false;
    if (!value->trunk->group)
        return fail_input(error, "found a line; expected a trunk such as 201.1");
    return true;
}

static bool read_name(const char *text, Value *value, GError **error)
{
    const size_t longest = sizeof value->name.text - 1;
    if (!*text || strlen(text) > longest)
        return fail_input(error, "expected a name of 1 to %zu characters", longest);
    g_strlcpy(value->name.text, text, sizeof value->name.text);
    return true;
}

static bool read_choice(Words choices, const char *text, Value *value, GError **error)
{
    const int choice = words_find(choices, text);
    if (choice < 0) {
        g_autofree char *allowed = words_join(choices);
        return fail_input(error, "found '%s'; expected %s", text, allowed);
    }
    value->number = (uint64_t)choice;
    return true;
}

static bool read_value(const Order *order, const Keyword *keyword, const char *text, Value *value,
                       GError **error)
{
    const Profile *profile = order->translators->profile;
    const bool is_equipment = keyword->kind == VALUE_TGN || keyword->kind == VALUE_TRUNK;
    if (is_equipment && names_other_tandem(order, text))
        return fail_input(error, "found '%s', but this is the terminal of %s", text,
                          order->tandem->office->tandem_name.text);
    switch (keyword->kind) {
    case VALUE_WHOLE:
        return whole_parse(text, 0, keyword->highest, &value->number, error);
    case VALUE_ESCO:
        return whole_parse(text, 1, profile->highest_esco, &value->number, error);
    case VALUE_ESN:
        return whole_parse(text, 1, profile->highest_esn, &value->number, error);
    case VALUE_TGN:
        return whole_parse(without_own_name(order, text), 1, HIGHEST_TGN, &value->number, error);
    case VALUE_DN:
        return read_dn(order, text, value, error);
    case VALUE_NUMBERS:
        return tn_pattern_parse(text, order->translators->home_npa, &value->numbers, error);
    case VALUE_TRUNK:
        return read_trunk(order, text, value, error);
    case VALUE_NAME:
        return read_name(text, value, error);
    case VALUE_CHOICE:
        return read_choice(keyword->choices, text, value, error);
    }
    g_assert_not_reached();
}

/* Reads one "KEYWORD value". */
static bool read_parameter(Order *order, char *parameter, GError **error)
{
    const Message *message = order->message;
    g_autofree char *name = g_strndup(parameter, strcspn(parameter, " \t"));
    const int index = keyword_index(message, name);
    if (index < 0)
        return fail_input(error, "%s has no keyword '%s'; for example %s", message->help.name, name,
                          message->help.example);
    const Keyword *keyword = &message->keywords[index];
    Value *value = &order->values[index];
    if (value->given)
        return fail_input(error, "%s is given twice", name);
    value->given = true;
    if (!read_value(order, keyword, g_strstrip(parameter + strlen(name)), value, error)) {
        g_prefix_error(error, "%s: ", keyword->name);
        return false;
    }
    return true;
}

/* Reads what follows the message's name: the operation, if there is one, and the parameters. */
static bool read_order(Order *order, const char *rest, GError **error)
{
    if (*rest == ';') {
        rest++;
        g_autofree char *name = g_strndup(rest, strcspn(rest, ":!"));
        const int operation = words_find(operation_names, name);
        if (!is_recent_change(order->message))
            return fail_input(error, "found ;%s, but only an RC message takes ;CHG or ;OUT", name);
        if (operation < 0)
            return fail_input(error, "found ;%s; expected ;CHG or ;OUT", name);
        order->operation = (Operation)operation;
        rest += strlen(name);
    }
    if (*rest == ':')
        rest++;
    g_autofree char *list = g_strstrip(g_strdup(rest));
    if (g_str_has_suffix(list, "!") || g_str_has_suffix(list, "."))
        list[strlen(list) - 1] = '\0';
    g_auto(GStrv) parameters = g_strsplit(list, ",", -1);
    for (size_t i = 0; parameters[i]; i++) {
        char *parameter = g_strstrip(parameters[i]);
        if (*parameter && !read_parameter(order, parameter, error))
            return false;
    }
    return true;
}

/* The message whose whole name begins the line, or NULL. RC:TGMEM is not taken for RC:TG. */
static const Message *find_message(const char *line)
{
    for (size_t i = 0; i < G_N_ELEMENTS(messages); i++) {
        const Message *message = messages[i];
        const size_t length = strlen(message->help.name);
        if (!message->carry_out || g_ascii_strncasecmp(line, message->help.name, length) != 0)
            continue;
        if (line[length] == '\0' || strchr(":;!. ", line[length]))
            return message;
    }
    return NULL;
}

bool message_take(Terminal *terminal, const char *line)
{
    const Message *message = find_message(line);
    if (!message)
        return false;
    Order order = {.terminal = terminal,
                   .tandem = terminal->tandem,
                   .translators = terminal->tandem->office->translators,
                   .message = message};
    g_autoptr(GError) error = NULL;
    if (!read_order(&order, line + strlen(message->help.name), &error)) {
        terminal_refuse(terminal, "?D", g_strdup(error ? error->message : "a value is not valid"));
        return true;
    }
    const bool accepted = message->carry_out(&order);
    if (accepted && is_recent_change(message)) {
        terminal->edits++;
        terminal_print(terminal, "OK");
        terminal_print(terminal, "RC18 %s %s ACPT", message->help.name + strlen(RECENT_CHANGE),
                       operation_names[order.operation]);
    }
    return true;
}
