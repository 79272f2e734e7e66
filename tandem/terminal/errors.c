/* EN01, and the TW02 register dumps after it (AT&T 2.54-2.57). The documents give only EN01's
 * first line and how many follow; the rest of both layouts is our own. */
#include "tandem/call.h"
#include "tandem/terminal/terminal.h"

enum { DUMP_WORDS = 6, DIGITS_IN_WORD = 6, WORD_MASK = 0xFFFFFF };

typedef struct {
    const char *name;
    uint32_t words[DUMP_WORDS];
} Register;

void errors_turn_on_essentials(Terminal *terminal)
{
    terminal->printing[COUNT_PRG] = MAX(terminal->printing[COUNT_PRG], PRINT_NO_DUMP);
    terminal->printing[COUNT_TDA] = MAX(terminal->printing[COUNT_TDA], PRINT_NO_DUMP);
}

static Tgn tgn_of(const Port *port)
{
    return port && port->group ? port->group->spec->tgn : 0;
}

/* Four bits a digit, with 0 stored as 10 (AT&T 3.29) and any other signal as 15. */
static void pack_digits(const Digits *digits, uint32_t *words, unsigned count)
{
    for (unsigned i = 0; i < digits->length && i < count * DIGITS_IN_WORD; i++) {
        const char symbol = digits->symbol[i];
        const uint32_t code = symbol == '0'             ? 10
                              : g_ascii_isdigit(symbol) ? (uint32_t)(symbol - '0')
                                                        : 15;
        words[i / DIGITS_IN_WORD] |= code << (4 * (DIGITS_IN_WORD - 1 - i % DIGITS_IN_WORD));
    }
}

static Register port_register(const Port *port)
{
    const GroupSpec *spec = port->group ? port->group->spec : NULL;
    Register dump = {!spec                                      ? "ORIGINATING"
                     : spec->to_psap                            ? "OUTPULSING"
                     : spec->in.signalling == SIGNALLING_BYLINK ? "SXS"
                                                                : "INCOMING",
                     {port->state, spec ? spec->tgn : 0U, port->member}};
    pack_digits(&port->digits, dump.words + 3, DUMP_WORDS - 3);
    return dump;
}

static Register call_register(const Call *call)
{
    Register dump = {"CALL", {call->state, call->identity.esco, call->esn, tn_local(call->leg.dn)}};
    Digits number = {0};
    digits_add_number(&number, call->identity.number, 10);
    pack_digits(&number, dump.words + 4, DUMP_WORDS - 4);
    return dump;
}

static void dump_register(Terminal *terminal, const Register *dump)
{
    const uint32_t *w = dump->words;
    terminal_print(terminal, "TW02 %s REGISTER", dump->name);
    terminal_print(terminal, "%08o %08o %08o %08o %08o %08o", w[0], w[1], w[2], w[3] & WORD_MASK,
                   w[4], w[5]);
}

/* The most closely related register comes first. */
static unsigned gather_registers(const Port *port, const Port *other, const Call *call,
                                 Register *registers)
{
    unsigned count = 0;
    if (other)
        registers[count++] = port_register(other);
    if (call && call->identity.esco)
        registers[count++] = call_register(call);
    if (port)
        registers[count++] = port_register(port);
    return count;
}

void errors_print(Terminal *terminal, Trouble trouble, const Port *port, const Port *other)
{
    const TroubleSpec *spec = &trouble_specs[trouble];
    const ErrorPrinting printing = terminal->printing[spec->category];
    const bool elsewhere =
        terminal->tgn && terminal->tgn != tgn_of(port) && terminal->tgn != tgn_of(other);
    if (printing == PRINT_OFF || (terminal->tgn_restricts && elsewhere))
        return;
    terminal_print(terminal, "EN01 E911 ERR (%04u) %s", spec->number, count_names[spec->category]);
    /* The very fault is that there is no request block to describe. */
    if (trouble == TROUBLE_PDSP_BUSY || (!port && !other))
        return;
    const Call *call = appearance_of(port ? port : other)->call;
    const Tn number = call && call->identity.esco ? call->identity.number
                      : port                      ? port->request.number
                                                  : 0;
    terminal_print(terminal, "%s", terminal_date(terminal).text);
    terminal_print(terminal, "TN %010" G_GUINT64_FORMAT " ESCO %03u ESN %03u", number,
                   call && call->identity.esco ? call->identity.esco
                   : tgn_of(port)              ? port->group->spec->in.esco
                                               : 0U,
                   call ? call->esn : 0U);
    if (tgn_of(port) || other)
        terminal_print(terminal, "TNN %s%s%s", tgn_of(port) ? port_label(port).text : "",
                       tgn_of(port) && other ? " " : "", other ? port_label(other).text : "");
    Register registers[3];
    const unsigned count = gather_registers(port, other, call, registers);
    const unsigned wanted = printing == PRINT_THREE_DUMPS ? 3 : printing == PRINT_ONE_DUMP;
    for (unsigned i = 0; i < count && i < wanted; i++)
        dump_register(terminal, &registers[i]);
}
