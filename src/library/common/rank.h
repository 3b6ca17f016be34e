/* Which of two results comes first, and which is the better. */
#ifndef ABELRUN_RANK_H
#define ABELRUN_RANK_H

#include "abelrun.h"
#include "library/common/array.h"

/* The output order of two results with the same ends. */
static inline int compare_shapes(const abelrun_run *one, const abelrun_run *other)
{
    if (one->period != other->period)
        return COMPARE(one->period, other->period);
    int by_vector = abelrun_vector_compare(&one->vector, &other->vector);
    return by_vector                  ? by_vector
           : one->head != other->head ? COMPARE(one->head, other->head)
                                      : COMPARE(one->kind, other->kind);
}

/* More bits, then the shorter period, then the earlier in output order. */
#define LATER_OUTRANKS(earlier, later) \
    ((later)->score_tenths + ((later)->period < (earlier)->period) > (earlier)->score_tenths)

#endif
