/* Upper bounds on the score of short DNA blocks, in whole units, from tables. */
#ifndef ABELRUN_SCORE_CEILINGS_H
#define ABELRUN_SCORE_CEILINGS_H

#include "library/common/score.h"

#define SHORT_PERIODS 128 /* and longer ones have no tables */
#define UNITS_PER_BIT 64

struct score_ceilings {
    uint16_t content[SHORT_PERIODS][SHORT_PERIODS]; /* by A + T and C + G */
    uint16_t skew[SHORT_PERIODS][SHORT_PERIODS];    /* by a letter and its complement */
    uint16_t most_skew[SHORT_PERIODS]
                      [SHORT_PERIODS]; /* by their sum, and the most that they differ */
};

void abelrun_score_ceilings_init(struct score_ceilings *ceilings, const struct scorer *scorer);

static inline unsigned ceiling_of_block(const struct score_ceilings *ceilings, size_t a, size_t c,
                                        size_t g, size_t t)
{
    return (unsigned)ceilings->content[a + t][c + g] + ceilings->skew[a][t] + ceilings->skew[c][g];
}

/* For every block with these sums in which no letter outnumbers its complement by over `excess`. */
static inline unsigned ceiling_of_blocks(const struct score_ceilings *ceilings, size_t weak,
                                         size_t strong, size_t excess)
{
    return (unsigned)ceilings->content[weak][strong] + ceilings->most_skew[weak][excess] +
           ceilings->most_skew[strong][excess];
}

#endif
