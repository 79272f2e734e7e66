/* Each PSAP's equipment (AT&T 2.03-2.05, 2.100, 4.20), and the tariff's codes (5.06, 5.07). */
#include "tools/planner/worksheet/worksheet.h"

enum { CABINET_LINES = 15, BASIC_CARRIER_LINES = 4, TRUNKS_ON_BOARD = 2, STATIONS_A_UNIT = 1000 };

static Premises premises_of(const GroupSpec *psap, const Staffing *staffing)
{
    Premises premises = {psap->name, psap->trunks,
                         staffing->positions == UNLIMITED ? psap->trunks : staffing->positions};
    /* Ordinary telephones will do where there is neither a display nor a transfer key. */
    if (psap->out.ani == ANI_NO_DISPLAY &&
        !(psap->out.transfer & (TRANSFER_SELECTIVE | TRANSFER_FIXED)))
        return premises;
    premises.consoles = premises.positions;
    for (unsigned filled = 0; filled < MAX(premises.trunks, premises.positions);
         filled += CABINET_LINES) {
        const unsigned trunks = MIN(premises.trunks - MIN(filled, premises.trunks), CABINET_LINES);
        premises.cabinets++;
        premises.supplementary_carriers +=
            MAX(premises.trunks, premises.positions) - filled > BASIC_CARRIER_LINES;
        premises.trunk_boards += (trunks + TRUNKS_ON_BOARD - 1) / TRUNKS_ON_BOARD;
    }
    return premises;
}

GArray *worksheet_premises(const Scenario *scenario)
{
    GArray *all = g_array_new(FALSE, FALSE, sizeof(Premises));
    for (Tgn tgn = 1; tgn <= HIGHEST_TGN; tgn++) {
        const GroupSpec *psap = office_psap(scenario->office, tgn);
        if (!psap)
            continue;
        const Premises premises = premises_of(psap, &scenario->plan->staffing[tgn]);
        g_array_append_val(all, premises);
    }
    return all;
}

static void add_item(GArray *items, const char *usoc, const char *title, uint64_t quantity)
{
    const TariffItem item = {usoc, title, quantity};
    if (quantity > 0)
        g_array_append_val(items, item);
}

/* Table J. */
static void add_service(GArray *items, const Scenario *scenario, uint64_t main_stations)
{
    const Office *office = scenario->office;
    bool ani = false, selective = false;
    for (Tgn tgn = 1; tgn <= HIGHEST_TGN; tgn++)
        ani |= office_psap(office, tgn) && office->groups[tgn]->out.ani != ANI_NO_DISPLAY;
    for (Esco esco = 1; esco <= MOST_ESCOS && !office->basic_911.psap; esco++)
        selective |= office->translators->escos[esco].selective_routing;
    const uint64_t thousands = MAX((main_stations + STATIONS_A_UNIT - 1) / STATIONS_A_UNIT, 1);
    if (ani && scenario->plan->database)
        add_item(items, selective ? "E8Z" : "E8V",
                 selective ? "ANI, ALI and selective routing" : "ANI and ALI", thousands);
    else if (ani)
        add_item(items, selective ? "E8T" : "E8X", selective ? "ANI and selective routing" : "ANI",
                 thousands);
    else if (selective)
        add_item(items, "E8R", "Selective routing", thousands);
}

/* Table K names the equipment. How many of each a PSAP takes is our own reading. */
GArray *worksheet_tariff(const Scenario *scenario, const GArray *premises, uint64_t main_stations)
{
    GArray *items = g_array_new(FALSE, FALSE, sizeof(TariffItem));
    add_service(items, scenario, main_stations);
    uint64_t masters = 0, auxiliaries = 0, boards = 0, consoles = 0;
    for (guint i = 0; i < premises->len; i++) {
        const Premises *each = &g_array_index(premises, Premises, i);
        const unsigned included = each->cabinets * BASIC_CARRIER_LINES / TRUNKS_ON_BOARD;
        masters += each->cabinets > 0;
        auxiliaries += each->cabinets - (each->cabinets > 0);
        boards += each->trunk_boards - MIN(each->trunk_boards, included);
        consoles += each->consoles;
    }
    add_item(items, "E9S", "ANI master controller", masters);
    add_item(items, "E9E", "ANI auxiliary controller", auxiliaries);
    add_item(items, "E9Y", "Additional trunk equipment", boards);
    add_item(items, "E9U", "ANI display and transfer unit", consoles);
    if (scenario->plan->database) {
        add_item(items, "E8L", "ALI master controller", masters);
        add_item(items, "E8N", "ALI auxiliary controller", auxiliaries);
        add_item(items, "E8P", "ALI display unit", consoles);
    }
    return items;
}

static void gather(const TnPattern *pattern, Esn esn, void *numbers)
{
    (void)esn;
    number_set_add(numbers, pattern->first, pattern->last);
}

uint64_t worksheet_numbers(const Office *office)
{
    g_autoptr(NumberSet) numbers = number_set_new();
    dn_esn_each_entry(office->translators->dn_esn, gather, numbers);
    number_set_seal(numbers);
    return number_set_size(numbers);
}
