#include "translators/index_list.h"

#include "translators/profile.h"

/* AT&T Table G. Its 128 overrules the 125 of 3.31. The last row is ours, for ESNs up to 999. */
const ListSize list_sizes[LIST_SIZE_COUNT] = {
    {8, 3, 7, 143, 8, 151},      {16, 4, 5, 200, 16, 217},      {32, 5, 4, 250, 32, 283},
    {64, 6, 3, 334, 64, 399},    {128, 7, 3, 334, 128, 463},    {256, 8, 2, 500, 256, 757},
    {511, 9, 2, 500, 512, 1013}, {999, 10, 2, 500, 1000, 1501},
};

static size_t bytes_for(unsigned esnlm)
{
    const ListSize *size = &list_sizes[esnlm];
    return sizeof(IndexList) + (size->esn_words + size->aesn_words) * sizeof(uint32_t);
}

static Esn commonest(const uint16_t *uses)
{
    Esn best = 1;
    for (Esn esn = 2; esn <= MOST_ESNS; esn++) {
        if (uses[esn] > uses[best])
            best = esn;
    }
    return uses[best] ? best : 0;
}

IndexList *index_list_pack(const Listing *listing, Esn fallback, unsigned esnlm)
{
    uint16_t uses[MOST_ESNS + 1] = {0};
    for (unsigned i = 0; i < NUMBERS_IN_GROUP; i++)
        uses[listing->esn[i]]++;
    if (!fallback)
        fallback = commonest(uses);
    if (!fallback)
        return NULL;
    uses[fallback] = (uint16_t)(uses[fallback] + uses[0]);

    Esn expansion[MOST_ESNS] = {commonest(uses)};
    uint16_t aesn_of[MOST_ESNS + 1] = {0};
    uint16_t count = 1;
    for (Esn esn = 1; esn <= MOST_ESNS; esn++) {
        if (uses[esn] && esn != expansion[0]) {
            aesn_of[esn] = count;
            expansion[count++] = esn;
        }
    }
    aesn_of[0] = aesn_of[fallback];
    while (list_sizes[esnlm].esn_limit < count)
        esnlm++;

    const ListSize *size = &list_sizes[esnlm];
    IndexList *list = g_malloc0(bytes_for(esnlm));
    list->esnlm = (uint8_t)esnlm;
    list->esn_count = count;
    for (unsigned aesn = 0; aesn < count; aesn++)
        list->words[aesn] = expansion[aesn];
    for (unsigned i = 0; i < NUMBERS_IN_GROUP; i++) {
        list->words[size->esn_words + i / size->aesns_per_word] |=
            (uint32_t)aesn_of[listing->esn[i]] << (i % size->aesns_per_word * size->bits);
        list->listed[i / 8] |= (uint8_t)((listing->esn[i] != 0) << (i % 8));
    }
    return list;
}

void index_list_unpack(const IndexList *list, Listing *listing)
{
    for (unsigned i = 0; i < NUMBERS_IN_GROUP; i++) {
        const bool listed = list && index_list_is_listed(list, i);
        listing->esn[i] = listed ? index_list_esn(list, index_list_aesn(list, i)) : 0;
    }
}

IndexList *index_list_copy(const IndexList *list)
{
    return list ? g_memdup2(list, bytes_for(list->esnlm)) : NULL;
}
