#include "library/common/periods.h"

static int compare_ranges(const void *left, const void *right)
{
    const abelrun_period_range *one = left, *other = right;
    return COMPARE(one->first, other->first);
}

abelrun_status abelrun_periods_merge(period_list *periods, const abelrun_period_range *ranges,
                                     size_t count)
{
    if (!ARRAY_RESERVE(periods, count))
        return ABELRUN_NO_MEMORY;
    abelrun_period_range *merged = memcpy(periods->items, ranges, count * sizeof *ranges);
    qsort(merged, count, sizeof *merged, compare_ranges);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (merged[i].first == 0 || merged[i].first > merged[i].last)
            return ABELRUN_BAD_ARGUMENT;
        if (merged[i].last > ABELRUN_MAX_PERIOD)
            return ABELRUN_PERIOD_TOO_LARGE;
        if (kept && merged[i].first <= merged[kept - 1].last)
            merged[kept - 1].last = GREATER(merged[kept - 1].last, merged[i].last);
        else
            merged[kept++] = merged[i];
    }
    periods->count = kept;
    return ABELRUN_OK;
}

bool abelrun_periods_have(const period_list *periods, uint32_t period)
{
    for (size_t i = 0; i < periods->count && periods->items[i].first <= period; i++)
        if (period <= periods->items[i].last)
            return true;
    return false;
}
