#ifndef ABELRUN_INTERVAL_H
#define ABELRUN_INTERVAL_H

#include "library/common/array.h"

enum side {
    LEFT,
    RIGHT
};

#define SIDES 2
#define FOR_EACH_SIDE(side) for (enum side side = LEFT; (side) <= RIGHT; (side)++)

static inline enum side other_side(enum side side)
{
    return side == LEFT ? RIGHT : LEFT;
}

/* 0-based and half-open. */
struct interval {
    uint64_t start, end;
};

static inline uint64_t interval_length(struct interval interval)
{
    return interval.end - interval.start;
}

/* Increasing and disjoint. */
typedef ARRAY(struct interval) interval_list;

/* Sorts any intervals, and joins those that overlap or touch. */
void intervals_merge(interval_list *list);

/* The index of the first interval that ends after `position`, or the count. */
size_t intervals_after(const interval_list *list, uint64_t position);

/* Does any overlap [start, end)? */
static inline bool intervals_overlap(const interval_list *list, uint64_t start, uint64_t end)
{
    size_t index = intervals_after(list, start);
    return index < list->count && list->items[index].start < end;
}

#endif
