/* One seed's trial: the bounds and the tools that its candidates share. */
#ifndef ABELRUN_TRIAL_H
#define ABELRUN_TRIAL_H

#include "library/loci/seeds.h"

#define NEIGHBOUR_DISTANCE ((uint64_t)128)

/* What the two kinds of candidate have in common. */
struct extent {
    uint64_t start, end;
    int64_t score;
};

static inline uint64_t extent_length(const struct extent *extent)
{
    return extent->end - extent->start;
}

struct trial {
    const struct history *history;
    uint64_t seed;
    uint64_t left, right;   /* candidates are compared between these */
    struct extent previous; /* the locus before */

    /* No candidate goes past `fence`, which moves on while there are seeds before it. */
    struct locus_seeds *lookout;
    uint64_t fence;
    bool is_fenced_in;

    bool is_out_of_memory;
    uint64_t steps;
};

/* How far back a candidate may go. A neighbour well over its period is no part of its unit, but
 * a repeat of its own, and is left alone. */
static inline uint64_t trial_left(const struct trial *trial, uint64_t period)
{
    const struct extent *previous = &trial->previous;
    return previous->end + NEIGHBOUR_DISTANCE >= trial->seed &&
                   extent_length(previous) >= period + 64
               ? GREATER(trial->left, previous->end - LESSER(2 * period, 16))
               : trial->left;
}

static inline bool is_locus(const struct trial *trial, const struct extent *extent)
{
    return extent->score >= LEAST_SCORE && extent->end >= trial->seed;
}

/* How far a candidate that has got to `position` may go now, on its way to `goal`. If that is not
 * past `position`, it must stop. */
static inline uint64_t trial_room(struct trial *trial, uint64_t position, uint64_t goal)
{
    while (position >= trial->fence && !trial->is_fenced_in) {
        struct seed seed;
        trial->is_fenced_in = !abelrun_next_seed(trial->lookout, trial->fence - SEED_STRETCH + 1,
                                                 trial->fence + 1, &seed);
        trial->fence += trial->is_fenced_in ? 0 : SEED_STRETCH;
    }
    return LESSER(trial->fence, goal);
}

#endif
