/* Upper bounds on the score of short DNA blocks, in whole units, from tables. */
#ifndef ABELRUN_BOUNDS_H
#define ABELRUN_BOUNDS_H

#include "core/score.h"

#define SHORT_PERIODS 128 /* and longer ones have no tables */
#define UNITS_PER_BIT 64

struct bounds {
    uint16_t content[SHORT_PERIODS][SHORT_PERIODS]; /* by A + T and C + G */
    uint16_t skew[SHORT_PERIODS][SHORT_PERIODS];    /* by a letter and its complement */
    uint16_t most_skew[SHORT_PERIODS]
                      [SHORT_PERIODS]; /* by their sum, and the most that they differ */
};

void abelrun_bounds_init(struct bounds *bounds, const struct scorer *scorer);

static inline unsigned bound_of_block(const struct bounds *bounds, size_t a, size_t c, size_t g,
                                      size_t t)
{
    return (unsigned)bounds->content[a + t][c + g] + bounds->skew[a][t] + bounds->skew[c][g];
}

/* For every block with these sums in which no letter outnumbers its complement by over `excess`. */
static inline unsigned bound_of_blocks(const struct bounds *bounds, size_t weak, size_t strong,
                                       size_t excess)
{
    return (unsigned)bounds->content[weak][strong] + bounds->most_skew[weak][excess] +
           bounds->most_skew[strong][excess];
}

#endif
