#include "program/support/interval.h"

static int compare_starts(const void *left, const void *right)
{
    const struct interval *one = left, *other = right;
    return COMPARE(one->start, other->start);
}

void intervals_merge(interval_list *list)
{
    if (list->count == 0)
        return;
    qsort(list->items, list->count, sizeof *list->items, compare_starts);
    struct interval *last = list->items;
    for (size_t i = 1; i < list->count; i++) {
        if (list->items[i].start <= last->end)
            last->end = GREATER(last->end, list->items[i].end);
        else
            *++last = list->items[i];
    }
    list->count = (size_t)(last - list->items) + 1;
}

size_t intervals_after(const interval_list *list, uint64_t position)
{
    size_t first;
    FIRST_WHERE(first, 0, list->count, list->items[first].end > position);
    return first;
}
