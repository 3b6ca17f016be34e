#ifndef ABELRUN_COVERAGE_H
#define ABELRUN_COVERAGE_H

#include "abelrun.h"
#include "program/support/interval.h"

/* For runs in order of start: the part of this one, perhaps empty, that no earlier one covered.
 * `*reach` is the furthest end so far, and starts at 0 in each record. */
static inline struct interval newly_covered(uint64_t *reach, const abelrun_run *run)
{
    uint64_t start = GREATER(*reach, run->start);
    *reach = GREATER(*reach, run->end);
    return (struct interval){start, *reach};
}

#endif
