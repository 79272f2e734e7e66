/* Entries are first cut into pieces and chained by number group. Then each group is settled by
 * itself, so that its index list is packed only once. */
#include "translators/assembly.h"

enum { GROUPS_IN_NPA = NUMBERS_IN_NPA / NUMBERS_IN_GROUP };

/* The part of an entry that lies in one number group. There may be millions, so it is kept to
 * sixteen bytes. */
typedef struct {
    uint32_t previous; /* the index of the piece before it in the same chain, or 0 */
    uint32_t line;
    uint16_t first, last; /* within the group */
    Esn esn;
    uint16_t width; /* numbers that the whole entry covers */
} Piece;

/* For one number group, the index of the latest piece of each kind, or 0. */
typedef struct {
    uint32_t office_code; /* kept with the code's first group */
    uint32_t number_group;
    uint32_t numbers;
} Chains;

/* Consecutive pieces that came from one file. A source has several stretches if options on the
 * command line have added to it. */
typedef struct {
    uint32_t first_piece;
    unsigned source;
    const char *file;
} Stretch;

struct Assembly {
    Problems *problems;
    GArray *pieces;
    GArray *stretches;
    unsigned source;
    Chains *chains[HIGHEST_NPA + 1];
};

Assembly *assembly_new(Problems *problems)
{
    Assembly *assembly = g_new0(Assembly, 1);
    assembly->problems = problems;
    /* Both start with a dummy, so that an index of 0 can mean none. */
    assembly->pieces = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(Piece)), 1);
    assembly->stretches = g_array_set_size(g_array_new(FALSE, TRUE, sizeof(Stretch)), 1);
    return assembly;
}

void assembly_free(Assembly *assembly)
{
    for (unsigned npa = 0; npa <= HIGHEST_NPA; npa++)
        g_free(assembly->chains[npa]);
    g_array_unref(assembly->pieces);
    g_array_unref(assembly->stretches);
    g_free(assembly);
}

void assembly_begin_source(Assembly *assembly)
{
    assembly->source++;
}

static const Piece *piece_at(const Assembly *assembly, uint32_t index)
{
    return &g_array_index(assembly->pieces, Piece, index);
}

static const Stretch *stretch_of(const Assembly *assembly, uint32_t piece)
{
    const Stretch *stretch =
        &g_array_index(assembly->stretches, Stretch, assembly->stretches->len - 1);
    while (stretch->first_piece > piece)
        stretch--;
    return stretch;
}

static Place place_of(const Assembly *assembly, uint32_t piece)
{
    return (Place){stretch_of(assembly, piece)->file, piece_at(assembly, piece)->line, 1};
}

static uint32_t *chain_for(Chains *chains, PatternKind kind)
{
    if (kind == PATTERN_OFFICE_CODE)
        return &chains->office_code;
    if (kind == PATTERN_NUMBER_GROUP)
        return &chains->number_group;
    return &chains->numbers;
}

void assembly_add(Assembly *assembly, const TnPattern *pattern, Esn esn, const char *file,
                  unsigned line)
{
    const Stretch stretch = {
        .first_piece = assembly->pieces->len, .source = assembly->source, .file = file};
    const Stretch *latest = stretch_of(assembly, stretch.first_piece);
    if (latest->file != file || latest->source != stretch.source)
        g_array_append_val(assembly->stretches, stretch);
    Chains **in_npa = &assembly->chains[tn_npa(pattern->first)];
    if (!*in_npa)
        *in_npa = g_new0(Chains, GROUPS_IN_NPA);

    for (Tn first = pattern->first; first <= pattern->last;) {
        const Tn group_end = first - first % NUMBERS_IN_GROUP + NUMBERS_IN_GROUP - 1;
        /* Only a range is cut. An office code stays in one piece. */
        Tn last = pattern->last;
        if (pattern->kind == PATTERN_NUMBERS)
            last = MIN(last, group_end);
        Chains *chains = &(*in_npa)[tn_local(first) / NUMBERS_IN_GROUP];
        uint32_t *chain = chain_for(chains, pattern->kind);
        const Piece piece = {.previous = *chain,
                             .line = line,
                             .first = (uint16_t)(first % NUMBERS_IN_GROUP),
                             .last = (uint16_t)(last % NUMBERS_IN_GROUP),
                             .esn = esn,
                             .width = (uint16_t)(pattern->last - pattern->first + 1)};
        *chain = assembly->pieces->len;
        g_array_append_val(assembly->pieces, piece);
        first = last + 1;
    }
}

/* True if the two pieces disagree within one source, which is then reported. */
static bool report_conflict(const Assembly *assembly, uint32_t earlier, uint32_t later,
                            const TnPattern *numbers)
{
    const Piece *first = piece_at(assembly, earlier), *second = piece_at(assembly, later);
    if (first->esn == second->esn ||
        stretch_of(assembly, earlier)->source != stretch_of(assembly, later)->source)
        return false;
    problems_error(assembly->problems, place_of(assembly, later),
                   "%s gets ESN %u here but ESN %u on line %u, in equal detail; keep one of them",
                   tn_pattern_label(numbers).text, second->esn, first->esn, first->line);
    return true;
}

/* Enters a whole office code or number group. The earliest piece wins, and it ends the chain. */
static void enter_block(const Assembly *assembly, DnEsn *table, uint32_t chain,
                        const TnPattern *pattern)
{
    if (!chain)
        return;
    for (; piece_at(assembly, chain)->previous; chain = piece_at(assembly, chain)->previous)
        report_conflict(assembly, piece_at(assembly, chain)->previous, chain, pattern);
    dn_esn_set(table, pattern, piece_at(assembly, chain)->esn);
}

/* Lists each number of a group with the ESN of the narrowest entry that covers it. */
static void enter_numbers(const Assembly *assembly, DnEsn *table, const Chains *chains, Tn base)
{
    Listing listing = {{0}};
    uint32_t winner[NUMBERS_IN_GROUP] = {0};
    for (uint32_t at = chains->numbers; at; at = piece_at(assembly, at)->previous) {
        const Piece *piece = piece_at(assembly, at);
        /* An entry for the whole group is narrower than such a range. */
        if (piece->width > NUMBERS_IN_GROUP && chains->number_group)
            continue;
        bool reported = false;
        for (unsigned i = piece->first; i <= piece->last; i++) {
            unsigned winning_width = UINT_MAX;
            if (winner[i])
                winning_width = piece_at(assembly, winner[i])->width;
            if (piece->width == winning_width && !reported)
                reported = report_conflict(assembly, at, winner[i],
                                           &(TnPattern){PATTERN_NUMBERS, base + i, base + i});
            if (piece->width <= winning_width) {
                winner[i] = at;
                listing.esn[i] = piece->esn;
            }
        }
    }
    dn_esn_set_listing(table, base, &listing);
}

void assembly_finish(Assembly *assembly, DnEsn *table, unsigned esns_per_group)
{
    for (Npa npa = LOWEST_NPA; npa <= HIGHEST_NPA; npa++) {
        for (Tn group = 0; assembly->chains[npa] && group < GROUPS_IN_NPA; group++) {
            const Chains *chains = &assembly->chains[npa][group];
            if (!chains->office_code && !chains->number_group && !chains->numbers)
                continue;
            const Tn base = tn_make(npa, group * NUMBERS_IN_GROUP);
            const TnPattern code = {PATTERN_OFFICE_CODE, base, base + NUMBERS_IN_OFFICE_CODE - 1};
            const TnPattern thousand = {PATTERN_NUMBER_GROUP, base, base + NUMBERS_IN_GROUP - 1};
            enter_block(assembly, table, chains->office_code, &code);
            enter_block(assembly, table, chains->number_group, &thousand);
            if (!chains->numbers)
                continue;
            enter_numbers(assembly, table, chains, base);
            const IndexList *list = dn_esn_look_up(table, base).list;
            if (list && list->esn_count > esns_per_group)
                problems_error(assembly->problems, place_of(assembly, chains->numbers),
                               "number group %s has %u ESNs; this profile allows %u (1ae6 and "
                               "later, or a PDSP, allow 511)",
                               tn_pattern_label(&thousand).text, list->esn_count, esns_per_group);
        }
    }
}
