/* Chains of blocks with equal counts, which seed shuffled loci. */
#ifndef ABELRUN_LOCI_CHAINS_H
#define ABELRUN_LOCI_CHAINS_H

#include "library/loci/model/model.h"

#define LONGEST_SHUFFLED_PERIOD 100

static inline size_t longest_chain(bool may_be_long)
{
    return may_be_long ? (size_t)LONG_CHAIN_BLOCKS * LONGEST_SHUFFLED_PERIOD
                       : (size_t)CHAIN_BLOCKS * LONGEST_CHAIN_PERIOD;
}

static inline size_t blocks_in_chain(size_t period)
{
    return period > LONGEST_CHAIN_PERIOD ? LONG_CHAIN_BLOCKS : CHAIN_BLOCKS;
}

/* Its blocks have two or more letters. */
struct chain {
    uint32_t period, length; /* both 0 if there is none */
};

/* The chain that ends at a position, at its shortest period. */
struct chain abelrun_chain_before(const struct model *model, const uint8_t *position,
                                  bool may_be_long);

/* Do the blocks of a chain that ends here differ too much for a tandem repeat to beat them? */
bool abelrun_is_reordered(const uint8_t *position, struct chain chain);

/* Blocks that weigh the same are anagrams. */
static inline uint64_t weight_of(const struct model *model, const uint8_t *block, size_t period)
{
    uint64_t weight = 0;
    for (size_t i = 0; i < period; i++)
        weight += model->weights[model->code_of[block[i]]];
    return weight;
}

#endif
