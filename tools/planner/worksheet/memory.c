/* Words of memory: AT&T 2.109-2.113 for the 1 ESS, and 2.114-2.117 for the 1A ESS. */
#include <string.h>

#include "tools/planner/worksheet/worksheet.h"

/* What the office has of each thing that costs words. */
typedef struct {
    uint64_t trunks, psap_trunks, scan_points, groups, incoming_groups, psaps;
    uint64_t trunk_classes, escos, esns, esns_with_transfer, dn_words, speed_call_lists;
    bool transfers, selective;
} Stock;

static bool has_speed_calls(const GroupSpec *psap)
{
    static const Tn none[SPEED_CALLS];
    return memcmp(psap->out.speed_calls, none, sizeof none) != 0;
}

static bool same_class(const GroupSpec *a, const GroupSpec *b)
{
    return a->to_psap == b->to_psap && a->in.signalling == b->in.signalling &&
           a->in.digits == b->in.digits && a->out.kind == b->out.kind && a->out.ani == b->out.ani &&
           a->out.supervision == b->out.supervision;
}

static void stock_group(Stock *stock, const Office *office, const GroupSpec *spec)
{
    bool new_class = true, new_list = has_speed_calls(spec);
    for (Tgn tgn = 1; tgn < spec->tgn; tgn++) {
        const GroupSpec *other = office->groups[tgn];
        new_class &= !other || !same_class(other, spec);
        new_list &= !other || memcmp(other->out.speed_calls, spec->out.speed_calls,
                                     sizeof spec->out.speed_calls) != 0;
    }
    stock->groups++;
    stock->trunk_classes += new_class;
    stock->speed_call_lists += new_list; /* PSAPs can share one, AT&T 2.112(16) */
    stock->trunks += spec->trunks;
    /* Tables C and D: two for a loop circuit, three for E&M. */
    stock->scan_points +=
        (uint64_t)spec->trunks * (spec->out.supervision == SUPERVISION_LOOP ? 2 : 3);
    stock->incoming_groups += !spec->to_psap;
    if (!spec->to_psap)
        return;
    const DnEntry *dn = translators_dn_named(office->translators, spec->name);
    stock->psaps++;
    stock->psap_trunks += spec->trunks;
    stock->transfers |= spec->out.transfer != 0;
    /* Night service is the make-busy option. */
    stock->dn_words += !dn->forward_to || !dn->alternate_on    ? 2
                       : dn->alternate_on & ALTERNATE_ON_NIGHT ? 5
                                                               : 3;
}

static Stock take_stock(const Office *office)
{
    static const Tn none[TRANSFER_DIGITS];
    const Translators *translators = office->translators;
    Stock stock = {0};
    for (Tgn tgn = 1; tgn <= HIGHEST_TGN; tgn++) {
        if (office->groups[tgn])
            stock_group(&stock, office, office->groups[tgn]);
    }
    for (Esco esco = 1; esco <= MOST_ESCOS; esco++) {
        stock.escos += translators->escos[esco].assigned;
        stock.selective |= translators->escos[esco].selective_routing;
    }
    for (Esn esn = 1; esn <= MOST_ESNS; esn++) {
        stock.esns += translators->esns[esn].assigned;
        stock.esns_with_transfer += memcmp(translators->esns[esn].transfer, none, sizeof none) != 0;
    }
    return stock;
}

static void add(GArray *items, MemoryItem item)
{
    g_array_append_val(items, item);
}

static void add_to_all(GArray *items, const char *key, const char *title, const char *source,
                       uint64_t words)
{
    add(items, (MemoryItem){key, title, source, {words, words, words}});
}

static void add_program(GArray *items, const Office *office, const Stock *stock)
{
    const unsigned conference = office->circuits[POOL_CONFERENCE];
    add(items,
        (MemoryItem){"base_generic", "Base generic program", "2.109, 2.114", {100, 100, 125}});
    add(items, (MemoryItem){
                   "feature_package", "E911 feature package", "2.110, 2.115", {3264, 3264, 4080}});
    add(items, (MemoryItem){"pdsp_interface",
                            "PIU package and its call store",
                            "2.111",
                            {0, 7360 + 42 + 42 + 15 + 55, 0}});
    add_to_all(items, "traffic_block", "Traffic and error block", "2.110(b)", 24);
    add_to_all(items, "call_registers", "Call registers", "2.110(b)", 9 * (stock->psap_trunks + 1));
    add_to_all(items, "conference_registers", "Conference registers", "2.110(b)",
               stock->transfers && conference != UNLIMITED ? 32 * (uint64_t)conference : 0);
}

static void add_translations(GArray *items, const Office *office, const Stock *stock)
{
    const bool screens = number_set_size(office->local.lines[LINES_SCREENED]) > 0;
    add_to_all(items, "access", "911 code, screening and choke", "2.112(1-4)",
               2U + (screens ? 6U : 0U) + (office->local.choke != UNLIMITED));
    /* Of the "4 or 5" words for a TGN, we allow 5. */
    add_to_all(items, "trunks", "Trunks, groups, classes, scan points", "2.112(5-9)",
               stock->trunks + 5 * stock->groups + 4 * stock->incoming_groups +
                   4 * stock->trunk_classes + stock->scan_points);
    add_to_all(items, "esco", "ESCO translator", "2.112(10)", 2 + stock->escos);
    add_to_all(items, "esn", "ESN translator and its blocks", "2.112(11, 12)",
               2 + stock->esns + 8 * stock->esns_with_transfer);
    add_to_all(items, "psaps", "PSAP numbers and route indexes", "2.112(13, 14)",
               stock->dn_words + 2 * stock->psaps);
    add_to_all(items, "transfer", "Centrex block and speed calling", "2.112(15, 16)",
               (stock->transfers ? 32 : 0) + 60 * stock->speed_call_lists);
}

/* With a PDSP these are stored there. A 1 ESS is given right-half lists, the smaller kind. */
static void add_dn_to_esn(Memory *memory, const Office *office)
{
    const DnEsnCensus census = dn_esn_census(office->translators->dn_esn);
    const uint64_t above_lists = 5 + 1000 * (uint64_t)census.office_code_subtranslators +
                                 10 * (uint64_t)census.number_group_subtranslators;
    MemoryItem lists = {"index_lists", "DN-to-ESN index lists", "2.113, Table G"};
    for (int size = 0; size < LIST_SIZE_COUNT; size++) {
        lists.words[ESS_1] += (uint64_t)census.index_lists[size] * list_sizes[0].total_words;
        lists.words[ESS_1A] += (uint64_t)census.index_lists[size] * list_sizes[size].total_words;
        memory->groups_beyond_1_ess += size > 0 ? census.index_lists[size] : 0;
    }
    add(memory->items, (MemoryItem){"subtranslators",
                                    "DN-to-ESN head and subtranslators",
                                    "2.113, 2.117",
                                    {above_lists, 0, above_lists}});
    add(memory->items, lists);
}

Memory worksheet_memory(const Office *office)
{
    Memory memory = {g_array_new(FALSE, FALSE, sizeof(MemoryItem))};
    const Stock stock = take_stock(office);
    add_program(memory.items, office, &stock);
    add_translations(memory.items, office, &stock);
    if (stock.selective)
        add_dn_to_esn(&memory, office);
    MemoryItem total = {"total", "Total", ""};
    for (guint i = 0; i < memory.items->len; i++) {
        for (Arrangement each = 0; each < ARRANGEMENTS; each++)
            total.words[each] += g_array_index(memory.items, MemoryItem, i).words[each];
    }
    add(memory.items, total);
    return memory;
}
