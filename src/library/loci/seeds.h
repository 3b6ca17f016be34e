/* Seeds: the positions at which a locus is tried. Whether a position is one depends only on the
 * letters near it. */
#ifndef ABELRUN_LOCI_SEEDS_H
#define ABELRUN_LOCI_SEEDS_H

#include "library/loci/model.h"

#define SEED_TILE CHAIN_POSITIONS
/* A seed depends on this many letters after it. */
#define SEED_LOOKAHEAD 32

struct seed {
    uint64_t position; /* where its word, or its last block, ends */
    uint32_t lag;      /* of a tandem seed, or 0 */
    uint32_t period;   /* of a shuffled one, or 0 */
};

struct locus_seeds {
    const struct history *history;
    uint32_t longest_period;
    unsigned table_count;
    struct word_table tables[2];

    /* The tile at hand: a mark for each position that may be a seed of each kind. */
    uint64_t from, to;
    uint64_t tandem[SEED_TILE / 64 + 1], shuffled[SEED_TILE / 64 + 1];
    uint32_t lags[SEED_TILE + KERNEL_SLACK];
};

/* `seeds` starts zeroed. False if out of memory. */
bool abelrun_locus_seeds_init(struct locus_seeds *seeds, const struct history *history,
                              uint32_t longest_period);
void abelrun_locus_seeds_free(struct locus_seeds *seeds);
/* Call when the history is restarted. */
void abelrun_locus_seeds_reset(struct locus_seeds *seeds);

/* Finds the first seed in [from, to). The history must hold the longest period and PADDING before
 * that range, or begin with the record, and SEED_LOOKAHEAD letters after it. */
bool abelrun_next_seed(struct locus_seeds *seeds, uint64_t from, uint64_t to, struct seed *seed);

/* The shuffled seed that stands for those in [from, to), if there are any: the first of the
 * shortest period that has at least half as many as any other. */
bool abelrun_typical_shuffled_seed(const struct locus_seeds *seeds, uint64_t from, uint64_t to,
                                   struct seed *seed);

#endif
