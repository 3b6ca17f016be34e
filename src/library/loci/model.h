/* The constants of the model of loci. docs/loci-model.md defines it, and
 * tests/library/loci_oracle.c reads that page literally: a change here is a change there. */
#ifndef ABELRUN_LOCI_MODEL_H
#define ABELRUN_LOCI_MODEL_H

#include "library/common/array.h"
#include "library/common/history.h"
#include <math.h>

/* Scores are whole numbers, so that no sum depends on the order of its terms. */
#define BIT ((int64_t)64)

/* The history holds each letter as its code plus one. */
#define OUTSIDE 0
/* This many positions outside the alphabet end any locus. */
#define GAP_LENGTH 10
/* The history has this many outside positions at each end of a record, and nothing reads further.
 */
#define PADDING ((uint64_t)256)

/* Of a match's bits, this much pays for the chance of an edit. */
#define MATCH_DISCOUNT 0.04

/* A candidate that scores less is no locus, and hides no other. */
#define LEAST_SCORE (10 * BIT)

/* A locus goes on only while each stretch of this length has a seed. */
#define SEED_STRETCH ((uint64_t)512)

/* An alignment is not taken back further than this for indels that lean one way. */
#define LONGEST_LAP ((uint64_t)8192)

/* How far on each side of a seed with this lag the candidates are compared. */
static inline uint64_t trial_reach(uint64_t lag)
{
    return GREATER(1024, LESSER(12 * lag, GREATER(4096, 3 * lag)));
}

static inline int64_t in_units(double bits)
{
    return (int64_t)(bits * BIT + 0.5);
}

/* Rounded up. */
static inline int64_t whole_bits_for(uint64_t choices)
{
    int64_t bits = 0;
    while ((uint64_t)1 << bits < choices)
        bits++;
    return bits * BIT;
}

#endif
