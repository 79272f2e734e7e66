/* Trunk maintenance, the lists, and the office counts (AT&T 5.02). The layouts are our own. */
#include "tandem/terminal/message.h"

enum { ANY_STATUS = -1 };

static unsigned print_trunks(const Order *order, int status, bool aloud)
{
    const Value *trunk = order_value(order, "TNN"), *only = order_value(order, "TGN");
    unsigned count = 0;
    for (unsigned tgn = 1; tgn <= HIGHEST_TGN; tgn++) {
        const TrunkGroup *group =
            only && only->number != tgn ? NULL : tandem_group(order->tandem, tgn);
        for (unsigned i = 0; group && i < group->size; i++) {
            const Port *port = group->members[i];
            if ((trunk && trunk->trunk != port) ||
                (status != ANY_STATUS && (int)port_status(port) != status))
                continue;
            count++;
            g_autofree char *state = g_ascii_strup(port_status_names[port_status(port)], -1);
            if (aloud)
                terminal_print(order->terminal, "%-7s %s%s", port_label(port).text, state,
                               port->made_busy ? " MB" : "");
        }
    }
    return count;
}

static bool print_list(const Order *order, const char *title, int status)
{
    const bool any = print_trunks(order, status, false) > 0;
    terminal_print(order->terminal, any ? "PF" : "NO");
    if (any)
        terminal_print(order->terminal, "%s", title);
    return print_trunks(order, status, true);
}

static bool print_status(const Order *order)
{
    const Value *tgn = order_value(order, "TGN");
    if (tgn && !order->tandem->office->groups[tgn->number])
        return order_refuse(order, "there is no such trunk group");
    return print_list(order, "TN01 TRUNK STATUS", ANY_STATUS);
}

static bool print_high_and_wet(const Order *order)
{
    return print_list(order, "TN02 HIGH AND WET LIST", STATUS_HIGH_AND_WET);
}

static bool print_maintenance(const Order *order)
{
    return print_list(order, "TN03 MAINTENANCE LIST", STATUS_MAINTENANCE);
}

static Port *named_trunk(const Order *order)
{
    return order_needs(order, "TNN") ? order_value(order, "TNN")->trunk : NULL;
}

static bool make_busy(const Order *order)
{
    Port *trunk = named_trunk(order);
    if (!trunk)
        return false;
    terminal_print(order->terminal, "OK");
    port_make_busy(trunk);
    return true;
}

static bool restore(const Order *order)
{
    Port *trunk = named_trunk(order);
    if (!trunk)
        return false;
    terminal_print(order->terminal, "OK");
    port_receive(trunk, &(Signal){.kind = SIGNAL_RESTORE});
    return true;
}

static bool test(const Order *order)
{
    Port *trunk = named_trunk(order);
    if (!trunk)
        return false;
    if (!trunk->to_psap || trunk->group->spec->out.ani == ANI_NO_DISPLAY)
        return order_refuse(order,
                            "only a trunk to a PSAP with an ANI display is tested from here");
    if (trunk->state != PORT_IDLE && trunk->state != PORT_MAINTENANCE)
        return order_refuse(order, "the trunk is %s; it must be idle or on the maintenance list",
                            port_states[trunk->state].name);
    if (!pool_has_free(tandem_pool(order->tandem, POOL_MF_TRANSMITTERS)))
        return order_refuse(order, "no MF transmitter is free; try again");
    terminal_print(order->terminal, "PF");
    appearance_of(trunk)->test_was_typed = true;
    port_receive(trunk, &(Signal){.kind = SIGNAL_TEST});
    return true;
}

void maintenance_print_test(Terminal *terminal, Port *trunk, bool passed)
{
    if (appearance_of(trunk)->test_was_typed)
        terminal_print(terminal, "TN04 TEST %s %s", port_label(trunk).text,
                       passed ? "ATP" : "FAIL");
    appearance_of(trunk)->test_was_typed = false;
}

static bool print_counts(const Order *order)
{
    static const struct {
        unsigned number;
        Count count;
        const char *title;
    } rows[] = {{429, COUNT_ANI, "ANI FAILURE DIGIT"},
                {430, COUNT_ANT, "ANI TIME-OUT"},
                {431, COUNT_ANF, "ANI FORMAT FAILURE"},
                {498, COUNT_CHK, "INTRAOFFICE OVERFLOW"},
                {499, COUNT_OGC, "INTRAOFFICE CALLS"}};
    terminal_print(order->terminal, "PF");
    terminal_print(order->terminal, "TC01 OFFICE COUNTS");
    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++)
        terminal_print(order->terminal, "%u %6" G_GUINT64_FORMAT " %s", rows[i].number,
                       order->tandem->counts.of[rows[i].count], rows[i].title);
    return true;
}

#define TRUNK_KEYWORD                                                                              \
    {                                                                                              \
        "TNN", VALUE_TRUNK, "the trunk, such as 201.1"                                             \
    }

const Message trunk_status = {
    {"TRK:STAT", "print the state of every trunk, a group or one trunk", "TRK:STAT:TGN 201!"},
    {{"TGN", VALUE_TGN, "a group"}, TRUNK_KEYWORD},
    print_status};
const Message trunk_make_busy = {
    {"TRK:MB", "take a trunk out of service as soon as it is free", "TRK:MB:TNN 201.1!"},
    {TRUNK_KEYWORD},
    make_busy};
const Message trunk_restore = {
    {"TRK:RST", "put a trunk back in service, untested", "TRK:RST:TNN 201.1!"},
    {TRUNK_KEYWORD},
    restore};
const Message trunk_test = {
    {"TRK:TEST", "test a PSAP trunk; one that passes goes back in service", "TRK:TEST:TNN 201.1!"},
    {TRUNK_KEYWORD},
    test};
const Message list_high_and_wet = {{"OP:HAW", "print the high-and-wet list", "OP:HAW!"},
                                   .carry_out = print_high_and_wet};
const Message list_maintenance = {{"OP:TML", "print the trunk maintenance list", "OP:TML!"},
                                  .carry_out = print_maintenance};
const Message office_counts = {
    {"OP:COUNTS", "print office counts 429, 430, 431, 498 and 499", "OP:COUNTS!"},
    .carry_out = print_counts};
