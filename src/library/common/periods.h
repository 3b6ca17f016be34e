/* A set of periods. */
#ifndef ABELRUN_PERIODS_H
#define ABELRUN_PERIODS_H

#include "abelrun.h"
#include "library/common/array.h"

typedef ARRAY(abelrun_period_range) period_list;

/* Checks `count` > 0 ranges and stores them in an empty list, increasing and disjoint. */
abelrun_status abelrun_periods_merge(period_list *periods, const abelrun_period_range *ranges,
                                     size_t count);

/* In such a list. */
bool abelrun_periods_have(const period_list *periods, uint32_t period);

#endif
