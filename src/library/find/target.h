/* The vector that a detector looks for, and where its runs go. */
#ifndef ABELRUN_TARGET_H
#define ABELRUN_TARGET_H

#include "library/common/settings.h"

struct target {
    const struct settings *settings;
    struct receiver receiver;
    uint32_t period;
    uint32_t counts[ABELRUN_LETTERS + 1]; /* by code; 0 for the code of outside bytes */
    double bits;
    abelrun_run run;     /* the latest candidate; its vector and period never change */
    uint64_t next_start; /* runs of one vector start in increasing order, unless anchored */
};

static inline abelrun_status target_report(struct target *target, uint64_t start, uint64_t end,
                                           uint64_t tail)
{
    target->run.start = start;
    target->run.end = end;
    target->run.tail = (uint32_t)tail;
    if (!target->settings->anchored)
        target->next_start = start + 1;
    return report(target->settings, &target->receiver, &target->run, target->bits);
}

#endif
