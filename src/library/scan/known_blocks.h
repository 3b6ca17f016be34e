/* What a block is worth, kept by its counts: repeats meet the same blocks again and again. */
#ifndef ABELRUN_KNOWN_BLOCKS_H
#define ABELRUN_KNOWN_BLOCKS_H

#include "library/scan/seeds.h"
#include "library/scan/wanted.h"

#define KNOWN_BLOCKS 4096
#define FINE_TENTHS 128
/* The score of a block that is not wanted, or has a byte outside the alphabet. */
#define NO_CHAIN UINT32_MAX

struct known_block {
    uint64_t words[2];
    double bits;
    uint32_t most_score; /* the bits in FINE_TENTHS, rounded up */
    uint32_t period : 31, needs_one_more : 1;
};

/* Starts zeroed. */
struct known_blocks {
    struct wanted_vectors wanted;
    struct known_block by_hash[KNOWN_BLOCKS];
};

static inline uint64_t most_tenths(const struct known_block *block, uint64_t copies)
{
    return ((copies - 1) * block->most_score + FINE_TENTHS / 2) / FINE_TENTHS;
}

static inline void learn_block(struct known_block *block, const struct wanted_vectors *wanted,
                               const struct prefix_counts *prefix, const struct seed_list *seeds,
                               size_t end)
{
    const struct settings *settings = prefix->history.settings;
    uint32_t counts[ABELRUN_LETTERS + 1];
    abelrun_counts_between(prefix, end - seeds->period, end, counts);
    if (counts[settings->alphabet.size] > 0 || !abelrun_is_wanted(wanted, counts))
        return;
    block->bits = abelrun_block_bits(&settings->scorer, counts, (uint32_t)seeds->period);
    if (block->bits == 0 && settings->min_score_tenths > 0)
        return;
    block->most_score = (uint32_t)fmin(block->bits * 10 * FINE_TENTHS + 1, NO_CHAIN - 1);
    block->needs_one_more = !enough_copies(settings, seeds->period, block->bits, seeds->blocks);
}

/* The block that ends at `end`, until the next call. NULL if it can be in no run. */
ALWAYS_INLINE const struct known_block *know_block(struct known_blocks *known,
                                                   const struct prefix_counts *prefix,
                                                   const struct seed_list *seeds, size_t end)
{
    const uint64_t *words = prefix->words.items;
    uint32_t period = (uint32_t)seeds->period;
    size_t next = end + prefix->stride;
    uint64_t first = words[end] - words[end - period];
    uint64_t second = prefix->planes > 1 ? words[next] - words[next - period] : 0;
    uint64_t hash = (first + 3 * second) * 0x9e3779b97f4a7c15;
    struct known_block *block = &known->by_hash[hash / (UINT64_MAX / KNOWN_BLOCKS + 1)];
    if (block->words[0] != first || block->words[1] != second || block->period != period ||
        prefix->planes > 2) {
        *block = (struct known_block){{first, second}, 0, NO_CHAIN, period & INT32_MAX};
        learn_block(block, &known->wanted, prefix, seeds, end);
    }
    return block->most_score == NO_CHAIN ? NULL : block;
}

#endif
