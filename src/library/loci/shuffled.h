/* Shuffled candidates: chains of blocks with one vector, joined across mutations. */
#ifndef ABELRUN_SHUFFLED_H
#define ABELRUN_SHUFFLED_H

#include "library/loci/background.h"
#include "library/loci/trial.h"

#define LONGEST_SKIP 120

/* A walk from the anchor, up to some block. */
struct block_walk {
    uint64_t boundary;
    int64_t score;
    uint64_t blocks, copies, errors; /* copies also counts what was skipped */
    uint64_t echoes;                 /* blocks that are letter for letter the one before */
};

struct shuffled {
    struct extent extent;
    uint32_t period, head, tail;
    uint32_t counts[ABELRUN_LETTERS + 1]; /* by the history's letter */
    uint8_t weight;
    int64_t block_gain;
    /* Any random tract of two letters is full of equal blocks. These assume such a tract. */
    int64_t tract_gain, tract_score;
    struct block_walk backwards, now, best;
    bool has_ended;
};

static inline uint64_t shuffled_errors(const struct shuffled *shuffled)
{
    return shuffled->backwards.errors + shuffled->best.errors;
}

/* Such a chain is a tandem repeat, or several side by side, whatever its score. */
static inline bool is_mostly_echoes(const struct shuffled *shuffled)
{
    return 3 * (shuffled->backwards.echoes + shuffled->best.echoes) >
           2 * (shuffled->backwards.blocks + shuffled->best.blocks);
}

void abelrun_shuffled_try(struct shuffled *shuffled, struct trial *trial, const struct seed *seed);
/* Walks on, up to `goal`. True once the repeat has ended, and the extent is then final. */
bool abelrun_shuffled_follow(struct shuffled *shuffled, struct trial *trial, uint64_t goal);
/* Fills in all but the coordinates and score. Returns the score against the flanks. */
int64_t abelrun_shuffled_describe(const struct shuffled *shuffled, const struct alphabet *alphabet,
                                  const struct flanks *flanks, abelrun_run *run);

#endif
