/* Recent change of the ESCO, ESN and DN-to-ESN translators (AT&T 4.07, 4.08). Apart from ESNLM and
 * THGRP the keywords are our own. */
#include "tandem/terminal/message.h"

static bool check_esn(const Order *order, uint64_t esn)
{
    return order->translators->esns[esn].assigned ||
           order_refuse(order, "there is no ESN %u; build it first with RC:ESN", (unsigned)esn);
}

static bool check_npa(const Order *order, Npa npa)
{
    const Translators *translators = order->translators;
    return (npa >= LOWEST_NPA &&
            (translators->profile->enhanced_mf || translators_npd(translators, npa) != NO_NPD)) ||
           order_refuse(order, "the office does not serve NPA %u", npa);
}

static bool remove_esco(const Order *order, Esco esco)
{
    const Office *office = order->tandem->office;
    for (unsigned tgn = 1; tgn <= HIGHEST_TGN; tgn++) {
        if (office_incoming(office, tgn) && office->groups[tgn]->in.esco == esco)
            return order_refuse(order, "trunk group %u still has ESCO %u", tgn, esco);
    }
    for (int i = 0; i < NPD_COUNT; i++) {
        if (office->local.escos[i] == esco)
            return order_refuse(order, "the tandem's own lines have ESCO %u", esco);
    }
    order->translators->escos[esco] = (EscoEntry){0};
    return true;
}

static bool change_esco(const Order *order)
{
    const Esco esco = (Esco)order_number(order, "ESCO", 0);
    const EscoEntry old = order->translators->escos[esco];
    if (!order_needs(order, "ESCO") || !order_fits(order, old.assigned, "ESCO"))
        return false;
    if (order->operation == OPERATION_OUT)
        return remove_esco(order, esco);
    const EscoEntry entry = {
        true,
        (Npa)order_number(order, "NPA", old.assigned ? old.npa : order->translators->home_npa),
        (Esn)order_number(order, "DESN", old.default_esn),
        order_number(order, "SR", !old.assigned || old.selective_routing),
        order_number(order, "PDSP", old.pdsp)};
    if ((!old.assigned && !order_needs(order, "DESN")) || !check_npa(order, entry.npa) ||
        !check_esn(order, entry.default_esn))
        return false;
    if (entry.pdsp && !order->translators->profile->esns_per_group_with_pdsp)
        return order_refuse(order, "this generic program has no PDSP");
    order->translators->escos[esco] = entry;
    for (Tgn tgn = 1; tgn <= HIGHEST_TGN; tgn++) {
        if (office_incoming(order->tandem->office, tgn))
            switch_equip(order->tandem, tgn);
    }
    return true;
}

const Message rc_esco = {
    {"RC:ESCO", "build, change or remove an end office's ESCO", "RC:ESCO;CHG:ESCO 2,DESN 1!"},
    {{"ESCO", VALUE_ESCO, "its number"},
     {"NPA", VALUE_WHOLE, "its area code", .highest = HIGHEST_NPA},
     {"DESN", VALUE_ESN, "its default ESN"},
     {"SR", VALUE_CHOICE, "selective routing", yes_or_no},
     {"PDSP", VALUE_CHOICE, "ask the PDSP", yes_or_no}},
    change_esco};

typedef struct {
    Esn esn;           /* look for an entry with this ESN, or if it is 0... */
    TnPattern pattern; /* ...for one of this kind that overlaps these numbers */
    bool found;
} Search;

static void match_entry(const TnPattern *pattern, Esn esn, void *context)
{
    Search *search = context;
    if (search->found || (search->esn ? esn != search->esn
                                      : pattern->kind != search->pattern.kind ||
                                            pattern->first > search->pattern.last ||
                                            pattern->last < search->pattern.first))
        return;
    *search = (Search){esn, *pattern, true};
}

static bool remove_esn(const Order *order, Esn esn)
{
    Translators *translators = order->translators;
    for (unsigned esco = 1; esco <= MOST_ESCOS; esco++) {
        if (translators->escos[esco].default_esn == esn)
            return order_refuse(order, "ESN %u is still the default of ESCO %u", esn, esco);
    }
    Search search = {.esn = esn};
    dn_esn_each_entry(translators->dn_esn, match_entry, &search);
    if (search.found)
        return order_refuse(order, "%s still has ESN %u", tn_pattern_label(&search.pattern).text,
                            esn);
    g_free(translators->esns[esn].text);
    translators->esns[esn] = (EsnEntry){0};
    return true;
}

static bool change_esn(const Order *order)
{
    static const char *const slots[TRANSFER_DIGITS] = {"ETD1", "ETD2", "ETD3",
                                                       "ETD4", "ETD5", "ETD6"};
    const Esn esn = (Esn)order_number(order, "ESN", 0);
    EsnEntry *entry = &order->translators->esns[esn];
    if (!order_needs(order, "ESN") || !order_fits(order, entry->assigned, "ESN"))
        return false;
    if (order->operation == OPERATION_OUT)
        return remove_esn(order, esn);
    if (!order_number(order, "DN", entry->primary))
        return order_refuse(order, "an ESN needs the DN of its primary PSAP");
    entry->assigned = true;
    entry->primary = order_number(order, "DN", entry->primary);
    entry->flash = order_number(order, "FCLD", entry->flash);
    for (int slot = 0; slot < TRANSFER_DIGITS; slot++)
        entry->transfer[slot] = order_number(order, slots[slot], entry->transfer[slot]);
    return true;
}

const Message rc_esn = {
    {"RC:ESN", "build, change or remove an ESN", "RC:ESN:ESN 7,DN police-b,ETD1 727-6612!"},
    {{"ESN", VALUE_ESN, "its number"},
     {"DN", VALUE_DN, "its primary PSAP, by number or name"},
     {"FCLD", VALUE_CHOICE, "flash the display", yes_or_no},
     {"ETD1", VALUE_DN, "whom *11 adds, or NONE"},
     {"ETD2", VALUE_DN, "whom *12 adds"},
     {"ETD3", VALUE_DN, "whom *13 adds"},
     {"ETD4", VALUE_DN, "whom *14 adds"},
     {"ETD5", VALUE_DN, "whom *15 adds"},
     {"ETD6", VALUE_DN, "whom *16 adds"}},
    change_esn};

/* How many ESNs the number group at `base` would hold with `pattern` entered. */
static unsigned count_esns_after(const DnEsn *table, Tn base, const TnPattern *pattern, Esn esn)
{
    bool used[MOST_ESNS + 1] = {true};
    unsigned count = 0;
    for (Tn tn = base; tn < base + NUMBERS_IN_GROUP; tn++) {
        const DnLookup now = dn_esn_look_up(table, tn);
        const bool own = now.esn && !now.unlisted;
        const bool replaced = tn >= pattern->first && tn <= pattern->last &&
                              (!own || (int)now.level <= (int)pattern->kind);
        const Esn after = replaced ? esn : own ? now.esn : 0;
        count += !used[after];
        used[after] = true;
    }
    return count;
}

static bool check_room(const Order *order, const TnPattern *pattern, Esn esn)
{
    const DnEsn *table = order->translators->dn_esn;
    const unsigned most = translators_esns_per_group(order->translators);
    for (Tn base = pattern->first - pattern->first % NUMBERS_IN_GROUP; base <= pattern->last;
         base += NUMBERS_IN_GROUP) {
        const IndexList *list = dn_esn_look_up(table, base).list;
        const unsigned limit = MIN(list_sizes[list ? list->esnlm : 0].esn_limit, most);
        if (count_esns_after(table, base, pattern, esn) > limit)
            return order_refuse(
                order, "number group %s is full at %u ESNs%s",
                tn_pattern_label(&(TnPattern){PATTERN_NUMBER_GROUP, base, base}).text, limit,
                limit < most ? "; raise its limit with THGRP and ESNLM"
                             : ", this generic program's limit");
    }
    return true;
}

/* AT&T 4.08 */
static bool raise_limit(const Order *order)
{
    if (!order_needs(order, "THGRP") || !order_needs(order, "ESNLM"))
        return false;
    const TnPattern *group = &order_value(order, "THGRP")->numbers;
    const unsigned esnlm = (unsigned)order_number(order, "ESNLM", 0);
    const DnLookup now = dn_esn_look_up(order->translators->dn_esn, group->first);
    if (group->kind != PATTERN_NUMBER_GROUP || order_value(order, "TN") ||
        order_value(order, "ESN"))
        return order_refuse(
            order, "THGRP is a number group such as 205-556-2xxx, and comes with ESNLM alone");
    if (list_sizes[esnlm].esn_limit > translators_esns_per_group(order->translators))
        return order_refuse(order, "this generic program allows %u ESNs in a number group",
                            translators_esns_per_group(order->translators));
    if (!now.esn || (now.list && now.list->esnlm > esnlm))
        return order_refuse(order, now.esn ? "a limit can only be raised"
                                           : "give the number group an ESN first");
    dn_esn_set_esnlm(tandem_tamper(order->tandem)->dn_esn, group->first, esnlm);
    return true;
}

static bool change_numbers(const Order *order)
{
    if (order_value(order, "THGRP") || order_value(order, "ESNLM"))
        return raise_limit(order);
    const bool out = order->operation == OPERATION_OUT;
    if (!order_needs(order, "TN") || (!out && !order_needs(order, "ESN")))
        return false;
    const TnPattern *pattern = &order_value(order, "TN")->numbers;
    const Esn esn = out ? 0 : (Esn)order_number(order, "ESN", 0);
    /* A change needs no entry of its own to exist: the number may have had its group's ESN. */
    if (order->operation != OPERATION_CHANGE) {
        Search search = {.pattern = *pattern};
        dn_esn_each_entry(order->translators->dn_esn, match_entry, &search);
        if (!order_fits(order, search.found, "entry"))
            return false;
    }
    if (!check_npa(order, tn_npa(pattern->first)) ||
        (!out && !(check_esn(order, esn) && check_room(order, pattern, esn))))
        return false;
    dn_esn_set(tandem_tamper(order->tandem)->dn_esn, pattern, esn);
    return true;
}

const Message rc_tnesn = {{"RC:TNESN", "give numbers an ESN, or raise a number group's limit",
                           "RC:TNESN;CHG:TN 205-556-2345,ESN 3!"},
                          {{"TN", VALUE_NUMBERS, "a number, a range, 205-556-1xxx or 205-555-xxxx"},
                           {"ESN", VALUE_ESN, "their ESN"},
                           {"THGRP", VALUE_NUMBERS, "a number group whose limit is to rise"},
                           {"ESNLM", VALUE_WHOLE, "0 to 6, for 8, 16, 32, 64, 128, 256 or 511 ESNs",
                            .highest = LIST_SIZE_COUNT - 1}},
                          change_numbers};
