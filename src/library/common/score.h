/* How surprising a block is: minus the base 2 logarithm of the chance of its counts. */
#ifndef ABELRUN_SCORE_H
#define ABELRUN_SCORE_H

#include "library/common/alphabet.h"

struct scorer {
    unsigned letters;
    bool is_dna;
    double log_factorials[256];
};

void abelrun_scorer_init(struct scorer *scorer, const struct alphabet *alphabet);

/* `counts` is indexed by letter code. */
double abelrun_block_bits(const struct scorer *scorer, const uint32_t *counts, uint32_t period);

/* No block of this period scores less. */
double abelrun_least_block_bits(const struct scorer *scorer, uint64_t period);

/* For DNA, a block's bits are content(A + T, C + G) + skew(A, T) + skew(C, G). */
double abelrun_content_bits(const struct scorer *scorer, uint32_t weak, uint32_t strong);
double abelrun_skew_bits(const struct scorer *scorer, uint32_t letter, uint32_t complement);

static inline uint64_t score_tenths(double bits, uint64_t copies)
{
    return (uint64_t)(bits * (double)(copies - 1) * 10 + 0.5);
}

#endif
