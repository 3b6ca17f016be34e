/* How surprising a block is: minus the base 2 logarithm of the chance of its counts. */
#ifndef ABELRUN_SCORE_H
#define ABELRUN_SCORE_H

#include "library/common/alphabet.h"

struct scorer {
    unsigned letters;
    bool is_dna, is_own; /* the second is the background */
    double log_factorials[256];
};

void abelrun_scorer_init(struct scorer *scorer, const struct alphabet *alphabet,
                         abelrun_background background);

/* `counts` is indexed by letter code. Against its own letters, a run scores a little less than its
 * blocks' bits. */
double abelrun_block_bits(const struct scorer *scorer, const uint32_t *counts, uint32_t period);

/* The score of so many such blocks, against their own letters. */
uint64_t abelrun_own_tenths(const struct scorer *scorer, const uint32_t *counts, uint64_t copies);

/* No further block of this period adds less to a score, unless it adds nothing. */
double abelrun_least_block_bits(const struct scorer *scorer, uint64_t period);

/* For DNA, a block's bits are content(A + T, C + G) + skew(A, T) + skew(C, G). */
double abelrun_content_bits(const struct scorer *scorer, uint32_t weak, uint32_t strong);
double abelrun_skew_bits(const struct scorer *scorer, uint32_t letter, uint32_t complement);

/* Under the fitted background. Under the other, no run scores more. */
static inline uint64_t score_tenths(double bits, uint64_t copies)
{
    return (uint64_t)(bits * (double)(copies - 1) * 10 + 0.5);
}

static inline uint64_t run_tenths(const struct scorer *scorer, const uint32_t *counts, double bits,
                                  uint64_t copies)
{
    return scorer->is_own ? abelrun_own_tenths(scorer, counts, copies) : score_tenths(bits, copies);
}

#endif
