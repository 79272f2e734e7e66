#include "translators/assembly.h"

enum { GROUPS_IN_NPA = NUMBERS_IN_NPA / NUMBERS_IN_GROUP };

/* The part of an entry that lies in one number group. Sixteen bytes, as there may be millions. */
typedef struct {
    uint32_t previous; /* in the same chain; 0 ends it */
    uint32_t line;
    uint16_t first, last;
    Esn esn;
    uint16_t width; /* numbers that the whole entry covers */
} Piece;

typedef struct {
    uint32_t office_code; /* kept with the code's first group */
    uint32_t number_group;
    uint32_t numbers;
} Chains;

/* A stretch of pieces from one file. Options on the command line can split a source into several.
 */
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

void assembly_add(Assembly *assembly, const TnPattern *pattern, Esn esn, const char *file,
                  unsigned line)
{
    const Stretch stretch = {assembly->pieces->len, assembly->source, file};
    const Stretch *latest = stretch_of(assembly, stretch.first_piece);
    if (latest->file != file || latest->source != stretch.source)
        g_array_append_val(assembly->stretches, stretch);
    Chains **in_npa = &assembly->chains[tn_npa(pattern->first)];
    if (!*in_npa)
        *in_npa = g_new0(Chains, GROUPS_IN_NPA);

    for (Tn first = pattern->first; first <= pattern->last;) {
        const Tn group_end = first - first % NUMBERS_IN_GROUP + NUMBERS_IN_GROUP - 1;
        const Tn last =
            pattern->kind == PATTERN_NUMBERS ? MIN(pattern->last, group_end) : pattern->last;
        Chains *chains = &(*in_npa)[tn_local(first) / NUMBERS_IN_GROUP];
        uint32_t *chain = pattern->kind == PATTERN_OFFICE_CODE    ? &chains->office_code
                          : pattern->kind == PATTERN_NUMBER_GROUP ? &chains->number_group
                                                                  : &chains->numbers;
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

/* Chains run from the latest piece to the earliest, so the last one seen wins. */
static void enter_block(const Assembly *assembly, DnEsn *table, uint32_t chain,
                        const TnPattern *pattern)
{
    if (!chain)
        return;
    for (; piece_at(assembly, chain)->previous; chain = piece_at(assembly, chain)->previous)
        report_conflict(assembly, piece_at(assembly, chain)->previous, chain, pattern);
    dn_esn_set(table, pattern, piece_at(assembly, chain)->esn);
}

static void enter_numbers(const Assembly *assembly, DnEsn *table, const Chains *chains, Tn base)
{
    Listing listing = {{0}};
    uint32_t winner[NUMBERS_IN_GROUP] = {0};
    for (uint32_t at = chains->numbers; at; at = piece_at(assembly, at)->previous) {
        const Piece *piece = piece_at(assembly, at);
        if (piece->width > NUMBERS_IN_GROUP && chains->number_group)
            continue;
        bool reported = false;
        for (unsigned i = piece->first; i <= piece->last; i++) {
            const unsigned rival = winner[i] ? piece_at(assembly, winner[i])->width : UINT_MAX;
            if (piece->width == rival && !reported)
                reported = report_conflict(assembly, at, winner[i],
                                           &(TnPattern){PATTERN_NUMBERS, base + i, base + i});
            if (piece->width <= rival) {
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
