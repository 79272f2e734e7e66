#include "tandem/terminal/message.h"

#include <string.h>

#include "base/error.h"

const char *const yes_or_no[] = {"NO", "YES", NULL};

static const char *const operation_names[] = {"NEW", "CHG", "OUT", NULL};

/* EMCALL-PRT has a grammar of its own, and stands here only for its help. */
static const Message emcall_prt = {
    {"EMCALL-PRT", "control the EN01, EN02 and EN03 printouts", "EMCALL-PRT-SUM NOW."},
    {{"ON0 c", VALUE_NAME, "print EN01 for category c: PRG, TDA, DGC, ANO, PDS, HDW or ALL"},
     {"ON1 c", VALUE_NAME, "the same with one TW02 dump; ON3 with up to three; OFF stops it"},
     {"TGN n", VALUE_NAME, "count group n (three digits) apart; 000 stops"},
     {"TGN ALL", VALUE_NAME, "also print EN01 for that group only; TGN SUM undoes it"},
     {"SUM NOW", VALUE_NAME, "print EN02 and EN03 now"},
     {"TRF HLY", VALUE_NAME, "print EN03 hourly; TRF DLY daily"}}};

static const Message *const messages[] = {
    &emcall_prt,  &rc_esco,           &rc_esn,           &rc_tnesn,        &rc_line,
    &rc_tg,       &rc_tgmem,          &verify_esco,      &verify_esn,      &verify_tnesn,
    &verify_line, &verify_tg,         &trunk_status,     &trunk_make_busy, &trunk_restore,
    &trunk_test,  &list_high_and_wet, &list_maintenance, &office_counts};

const MessageHelp *terminal_message(size_t index)
{
    return index < G_N_ELEMENTS(messages) ? &messages[index]->help : NULL;
}

char *terminal_message_details(size_t index)
{
    GString *text = g_string_new(NULL);
    for (const Keyword *keyword = messages[index]->keywords; keyword->name; keyword++) {
        g_autofree char *choices = keyword->choices ? words_join(keyword->choices) : NULL;
        g_string_append_printf(text, "  %-8s %s%s%s\n", keyword->name, keyword->meaning,
                               choices ? ": " : "", choices ? choices : "");
    }
    return g_string_free(text, FALSE);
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
    return index >= 0 && order->values[index].given ? &order->values[index] : NULL;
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
    return order_value(order, keyword) || order_refuse(order, "%s is missing; for example %s",
                                                       keyword, order->message->help.example);
}

bool order_fits(const Order *order, bool exists, const char *what)
{
    if (exists == (order->operation != OPERATION_NEW))
        return true;
    return exists ? order_refuse(order, "that %s exists; change it with %s;CHG", what,
                                 order->message->help.name)
                  : order_refuse(order, "there is no such %s; build it with %s alone", what,
                                 order->message->help.name);
}

static bool read_dn(const Order *order, const char *text, Value *value, GError **error)
{
    const DnEntry *entry = translators_dn_typed(order->translators, text);
    value->number = entry ? entry->dn : 0;
    return entry || g_ascii_strcasecmp(text, "NONE") == 0 ||
           tn_parse(text, order->translators->home_npa, &value->number, error);
}

static bool read_value(const Order *order, const Keyword *keyword, const char *text, Value *value,
                       GError **error)
{
    const Profile *profile = order->translators->profile;
    switch (keyword->kind) {
    case VALUE_WHOLE:
        return whole_parse(text, 0, keyword->highest, &value->number, error);
    case VALUE_ESCO:
        return whole_parse(text, 1, profile->highest_esco, &value->number, error);
    case VALUE_ESN:
        return whole_parse(text, 1, profile->highest_esn, &value->number, error);
    case VALUE_TGN:
        return whole_parse(text, 1, HIGHEST_TGN, &value->number, error);
    case VALUE_DN:
        return read_dn(order, text, value, error);
    case VALUE_NUMBERS:
        return tn_pattern_parse(text, order->translators->home_npa, &value->numbers, error);
    case VALUE_TRUNK:
        value->trunk = tandem_port_named(order->tandem, text, error);
        return value->trunk && (value->trunk->group ||
                                fail_input(error, "found a line; expected a trunk such as 201.1"));
    case VALUE_NAME:
        return (*text && g_strlcpy(value->name.text, text, sizeof value->name.text) <
                             sizeof value->name.text) ||
               fail_input(error, "expected a name of 1 to %zu characters",
                          sizeof value->name.text - 1);
    case VALUE_CHOICE:
        break;
    }
    const int choice = words_find(keyword->choices, text);
    g_autofree char *allowed = words_join(keyword->choices);
    value->number = (uint64_t)choice;
    return choice >= 0 || fail_input(error, "found '%s'; expected %s", text, allowed);
}

static bool read_parameter(Order *order, char *parameter, GError **error)
{
    g_autofree char *name = g_strndup(parameter, strcspn(parameter, " \t"));
    const int index = keyword_index(order->message, name);
    if (index < 0)
        return fail_input(error, "%s has no keyword '%s'; for example %s",
                          order->message->help.name, name, order->message->help.example);
    if (order->values[index].given)
        return fail_input(error, "%s is given twice", name);
    order->values[index].given = true;
    const bool valid =
        read_value(order, &order->message->keywords[index], g_strstrip(parameter + strlen(name)),
                   &order->values[index], error);
    g_prefix_error(error, "%s: ", order->message->keywords[index].name);
    return valid;
}

static bool read_order(Order *order, const char *rest, GError **error)
{
    if (*rest == ';') {
        g_autofree char *name = g_strndup(rest + 1, strcspn(rest + 1, ":!"));
        const int operation = words_find(operation_names, name);
        if (operation < 0 || !g_str_has_prefix(order->message->help.name, "RC:"))
            return fail_input(
                error, "found ;%s. Only a recent change takes an operation, ;CHG or ;OUT", name);
        order->operation = (Operation)operation;
        rest += 1 + strlen(name);
    }
    g_autofree char *list = g_strstrip(g_strdup(rest + (*rest == ':')));
    if (g_str_has_suffix(list, "!") || g_str_has_suffix(list, "."))
        list[strlen(list) - 1] = '\0';
    g_auto(GStrv) parameters = g_strsplit(list, ",", -1);
    for (size_t i = 0; parameters[i]; i++) {
        if (*g_strstrip(parameters[i]) && !read_parameter(order, parameters[i], error))
            return false;
    }
    return true;
}

bool message_take(Terminal *terminal, const char *line)
{
    for (size_t i = 0; i < G_N_ELEMENTS(messages); i++) {
        const char *name = messages[i]->help.name;
        if (!messages[i]->carry_out || g_ascii_strncasecmp(line, name, strlen(name)) != 0 ||
            !strchr(":;!. ", line[strlen(name)]))
            continue;
        Order order = {terminal, terminal->tandem, terminal->tandem->office->translators,
                       messages[i]};
        g_autoptr(GError) error = NULL;
        if (!read_order(&order, line + strlen(name), &error)) {
            terminal_refuse(terminal, "?D", g_strdup(error ? error->message : "bad data"));
        } else if (messages[i]->carry_out(&order) && g_str_has_prefix(name, "RC:")) {
            terminal_print(terminal, "OK");
            terminal_print(terminal, "RC18 %s %s ACPT", name + strlen("RC:"),
                           operation_names[order.operation]);
        }
        return true;
    }
    return false;
}
