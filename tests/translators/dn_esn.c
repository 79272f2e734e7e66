/* The DN-to-ESN translator against a plain dictionary, and against Table G. */
#include "tests/support/test.h"
#include "translators/assembly.h"

enum { CODES = 3, SPAN = CODES * NUMBERS_IN_OFFICE_CODE };

static const Tn base = 2055550000;
static const Npa npas[NPD_COUNT] = {256, 205};

/* The model: an ESN for each office code, number group and number, with nothing packed. */
typedef struct {
    Esn codes[CODES], groups[SPAN / 1000], numbers[SPAN];
} Dictionary;

static Esn commonest_listed(const Dictionary *model, unsigned group)
{
    unsigned uses[1000] = {0};
    Esn best = 0;
    for (unsigned i = 0; i < 1000; i++)
        uses[model->numbers[group * 1000 + i]]++;
    uses[0] = 0;
    for (Esn esn = 1; esn < 1000; esn++)
        best = uses[esn] > uses[best] ? esn : best;
    return best;
}

static void compare_group(const Dictionary *model, const DnEsn *table, unsigned group)
{
    const Esn fallback = model->groups[group] ? model->groups[group] : model->codes[group / 10];
    const Esn commonest = commonest_listed(model, group);
    unsigned aesn_uses[1000] = {0};
    for (unsigned i = group * 1000; i < group * 1000 + 1000; i++) {
        const Esn esn = model->numbers[i] ? model->numbers[i] : fallback ? fallback : commonest;
        const Level level = model->numbers[i]      ? LEVEL_NUMBER
                            : model->groups[group] ? LEVEL_NUMBER_GROUP
                            : fallback             ? LEVEL_OFFICE_CODE
                            : esn                  ? LEVEL_NUMBER
                                                   : LEVEL_DEFAULT;
        const DnLookup found = dn_esn_look_up(table, base + i);
        if (found.esn != esn || found.level != level ||
            found.unlisted != (esn && !model->numbers[i] && !fallback))
            ck_abort_msg("%s has ESN %u by %s, not %u by %s", tn_label(base + i).text, found.esn,
                         level_names[found.level], esn, level_names[level]);
        aesn_uses[found.aesn]++;
    }
    for (unsigned aesn = 1; aesn < 1000; aesn++) {
        if (aesn_uses[aesn] > aesn_uses[0])
            ck_abort_msg("AESN %u is commoner than AESN 0", aesn);
    }
}

static void compare(const Dictionary *model, const DnEsn *table)
{
    for (unsigned group = 0; group < SPAN / 1000; group++)
        compare_group(model, table, group);
    ck_assert_uint_eq(dn_esn_look_up(table, tn_make(256, 5550000)).esn, 0);
}

static TnPattern random_pattern(GRand *random)
{
    const Tn at = base + (Tn)g_rand_int_range(random, 0, SPAN);
    const int kind = g_rand_int_range(random, 0, 20);
    const Tn code_end = at - at % 10000 + 9999,
             range_end = at + (Tn)g_rand_int_range(random, 0, 1500);
    if (kind == 0)
        return (TnPattern){PATTERN_OFFICE_CODE, code_end - 9999, code_end};
    if (kind < 3)
        return (TnPattern){PATTERN_NUMBER_GROUP, at - at % 1000, at - at % 1000 + 999};
    return (TnPattern){PATTERN_NUMBERS, at, kind < 6 ? MIN(range_end, code_end) : at};
}

static void enter(Dictionary *model, const TnPattern *pattern, Esn esn)
{
    if (pattern->kind == PATTERN_OFFICE_CODE)
        model->codes[(pattern->first - base) / 10000] = esn;
    else if (pattern->kind == PATTERN_NUMBER_GROUP)
        model->groups[(pattern->first - base) / 1000] = esn;
    for (Tn tn = pattern->first; pattern->kind == PATTERN_NUMBERS && tn <= pattern->last; tn++)
        model->numbers[tn - base] = esn;
}

/* Each side of every limit in Table G, with the words that the table gives that list. */
static const struct {
    unsigned esns, limit, words;
} sizes[] = {{2, 8, 151},      {8, 8, 151},      {9, 16, 217},     {16, 16, 217},
             {17, 32, 283},    {32, 32, 283},    {33, 64, 399},    {64, 64, 399},
             {65, 128, 463},   {128, 128, 463},  {129, 256, 757},  {256, 256, 757},
             {257, 511, 1013}, {511, 511, 1013}, {512, 999, 1501}, {999, 999, 1501}};

TEST_EACH(assembled_table_agrees_with_a_dictionary_at_every_list_size, sizes)
{
    g_autoptr(GRand) random = g_rand_new_with_seed((guint32)_i);
    g_autofree Dictionary *model = g_new0(Dictionary, 1);
    g_autoptr(Problems) problems = problems_new();
    g_autoptr(Assembly) assembly = assembly_new(problems);
    const int esns = (int)sizes[_i].esns;
    model->codes[0] = 1;
    for (unsigned group = 0; group < SPAN / 1000; group++) {
        model->groups[group] = group % 3 ? 0 : (Esn)g_rand_int_range(random, 1, esns + 1);
        for (int i = 0; group % 5 != 4 && i < 1000; i++) {
            const Esn drawn =
                g_rand_boolean(random) ? (Esn)g_rand_int_range(random, 1, esns + 1) : 0;
            model->numbers[group * 1000 + (unsigned)i * 7 % 1000] = i < esns ? (Esn)(i + 1) : drawn;
        }
    }
    assembly_begin_source(assembly);
    for (unsigned i = SPAN; i-- > 0;) {
        const Tn tn = base + i;
        if (model->numbers[i])
            assembly_add(assembly, &(TnPattern){PATTERN_NUMBERS, tn, tn}, model->numbers[i], "f",
                         1);
        if (i % 1000 == 0 && model->groups[i / 1000])
            assembly_add(assembly, &(TnPattern){PATTERN_NUMBER_GROUP, tn, tn + 999},
                         model->groups[i / 1000], "f", 1);
    }
    assembly_add(assembly, &(TnPattern){PATTERN_OFFICE_CODE, base, base + 9999}, 1, "f", 1);
    g_autoptr(DnEsn) table = dn_esn_new(npas);
    assembly_finish(assembly, table, MOST_ESNS);

    ck_assert_uint_eq(problems_error_count(problems), 0);
    compare(model, table);
    const IndexList *list = dn_esn_look_up(table, base).list;
    ck_assert_uint_eq(list->esn_count, sizes[_i].esns);
    ck_assert_uint_eq(list_sizes[list->esnlm].esn_limit, sizes[_i].limit);
    ck_assert_uint_eq(list_sizes[list->esnlm].total_words, sizes[_i].words);
}

static void replay_entry(const TnPattern *pattern, Esn esn, void *table)
{
    dn_esn_set(table, pattern, esn);
}

TEST(random_changes_agree_with_a_dictionary_and_spare_a_shared_copy)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(911);
    g_autofree Dictionary *model = g_new0(Dictionary, 1);
    g_autoptr(DnEsn) table = dn_esn_new(npas);
    for (int round = 0; round < 8; round++) {
        g_autofree Dictionary *before = g_memdup2(model, sizeof *model);
        g_autoptr(DnEsn) shared = dn_esn_ref(table);
        table = dn_esn_unshare(table);
        for (int change = 0; change < 60; change++) {
            const TnPattern pattern = random_pattern(random);
            const Esn esn =
                g_rand_int_range(random, 0, 3) ? (Esn)g_rand_int_range(random, 1, 40) : 0;
            enter(model, &pattern, esn);
            dn_esn_set(table, &pattern, esn);
        }
        compare(model, table);
        compare(before, shared);
    }
    g_autoptr(DnEsn) rebuilt = dn_esn_new(npas);
    dn_esn_each_entry(table, replay_entry, rebuilt);
    compare(model, rebuilt);
}

TEST(table_g_fits_twenty_three_bit_words)
{
    for (const ListSize *size = list_sizes; size < list_sizes + LIST_SIZE_COUNT; size++) {
        ck_assert_uint_eq(size->aesns_per_word, 23 / size->bits);
        ck_assert_uint_eq(size->aesn_words,
                          (1000 + size->aesns_per_word - 1) / size->aesns_per_word);
        ck_assert_uint_eq(size->total_words,
                          size->aesn_words + size->esn_words + (size->esn_limit > 8));
    }
}
