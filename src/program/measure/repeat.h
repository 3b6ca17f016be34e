/* What a read has of the locus at hand. */
#ifndef ABELRUN_REPEAT_H
#define ABELRUN_REPEAT_H

#include "program/reads/sides.h"

/* Its ends are as each side sees them. */
struct repeat {
    bool is_seen; /* the read does reach the locus */
    bool has_flank[2];
    int64_t ends[2];
};

static inline int64_t repeat_length(const struct repeat *repeat)
{
    return repeat->ends[LEFT] + repeat->ends[RIGHT];
}

#endif
