#include "base/number_set.h"

struct NumberSet {
    GArray *ranges;
    uint64_t size;
};

NumberSet *number_set_new(void)
{
    NumberSet *set = g_atomic_rc_box_new0(NumberSet);
    set->ranges = g_array_new(FALSE, FALSE, sizeof(NumberRange));
    return set;
}

NumberSet *number_set_ref(NumberSet *set)
{
    return set ? g_atomic_rc_box_acquire(set) : NULL;
}

static void clear(gpointer data)
{
    g_array_unref(((NumberSet *)data)->ranges);
}

void number_set_unref(NumberSet *set)
{
    if (set)
        g_atomic_rc_box_release_full(set, clear);
}

void number_set_add(NumberSet *set, Tn first, Tn last)
{
    const NumberRange range = {first, last, 0};
    g_array_append_val(set->ranges, range);
}

static int by_first(gconstpointer a, gconstpointer b)
{
    const NumberRange *left = a, *right = b;
    return (left->first > right->first) - (left->first < right->first);
}

void number_set_seal(NumberSet *set)
{
    g_array_sort(set->ranges, by_first);
    NumberRange *ranges = (NumberRange *)(void *)set->ranges->data;
    guint kept = 0;
    for (guint i = 0; i < set->ranges->len; i++) {
        if (kept > 0 && ranges[i].first <= ranges[kept - 1].last + 1)
            ranges[kept - 1].last = MAX(ranges[kept - 1].last, ranges[i].last);
        else
            ranges[kept++] = ranges[i];
    }
    g_array_set_size(set->ranges, kept);
    set->size = 0;
    for (guint i = 0; i < kept; i++) {
        ranges[i].before = set->size;
        set->size += ranges[i].last - ranges[i].first + 1;
    }
}

uint64_t number_set_size(const NumberSet *set)
{
    return set ? set->size : 0;
}

const NumberRange *number_set_ranges(const NumberSet *set, size_t *count)
{
    *count = set ? set->ranges->len : 0;
    return set ? (const NumberRange *)(void *)set->ranges->data : NULL;
}

bool number_set_contains(const NumberSet *set, Tn tn)
{
    size_t high = 0;
    const NumberRange *ranges = number_set_ranges(set, &high);
    for (size_t low = 0; low < high;) {
        const size_t middle = (low + high) / 2;
        if (tn < ranges[middle].first)
            high = middle;
        else if (tn > ranges[middle].last)
            low = middle + 1;
        else
            return true;
    }
    return false;
}

Tn number_set_at(const NumberSet *set, uint64_t position)
{
    const NumberRange *range = (const NumberRange *)(void *)set->ranges->data;
    for (size_t count = set->ranges->len; count > 1; count -= count / 2) {
        if (range[count / 2].before <= position)
            range += count / 2;
    }
    return range->first + (position - range->before);
}
