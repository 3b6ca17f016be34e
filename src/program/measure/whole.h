/* The letters of a locus in a read that has an anchor on each side of it. */
#ifndef ABELRUN_WHOLE_H
#define ABELRUN_WHOLE_H

#include "program/measure/surroundings.h"

/* What a read has of the locus at hand. Its ends are as each side sees them. */
struct repeat {
    bool is_seen; /* the read does reach the locus */
    bool has_flank[2];
    int64_t ends[2];
};

static inline int64_t repeat_length(const struct repeat *repeat)
{
    return repeat->ends[LEFT] + repeat->ends[RIGHT];
}

/* A flank is lacking if the letters between its anchor and the locus leave the edge in doubt. The
 * repeat is seen only with both. False on failure. */
bool find_whole(struct surroundings *near, const struct read_anchor anchors[2],
                struct repeat *repeat);

#endif
