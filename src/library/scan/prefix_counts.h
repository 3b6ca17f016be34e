/* Exact letter counts over a history: any block's vector in constant time, and its head and tail in
 * the logarithm of the period. Places are indexes into the history. */
#ifndef ABELRUN_PREFIX_COUNTS_H
#define ABELRUN_PREFIX_COUNTS_H

#include "library/common/array.h"
#include "library/common/history.h"

struct prefix_counts {
    struct history history;

    /* Prefix counts, several letters to a word: words.items[plane * stride + place]. */
    ARRAY(uint64_t) words;
    size_t stride, counted;
    uint64_t counted_origin;
    unsigned planes, field_bits;
    uint64_t top_bits; /* of the fields */
    bool has_outside;  /* some byte of the history is outside the alphabet */
};

/* Brings the counts up to date with the history. False if out of memory. */
bool abelrun_prefix_counts_update(struct prefix_counts *prefix);
void abelrun_prefix_counts_restart(struct prefix_counts *prefix, uint64_t position);
void abelrun_prefix_counts_free(struct prefix_counts *prefix);

/* Fills counts[0 .. size] by code, the last being the bytes outside the alphabet. */
void abelrun_counts_between(const struct prefix_counts *prefix, size_t from, size_t to,
                            uint32_t *counts);

/* Stretches of the history with no byte outside the alphabet. */
struct stretches {
    size_t longest; /* a length */
    size_t last;    /* where the one at the end starts */
};
struct stretches abelrun_stretches(const struct prefix_counts *prefix);

/* Of the stretches that end, or start, at `place` and fit in the block that ends at `end`: the
 * other end of the longest. */
size_t abelrun_reach_left(const struct prefix_counts *prefix, size_t place, size_t end,
                          size_t period);
size_t abelrun_reach_right(const struct prefix_counts *prefix, size_t place, size_t end,
                           size_t period);

/* Are the blocks that end at `one` and at `other` anagrams? */
static inline bool same_blocks(const struct prefix_counts *prefix, size_t one, size_t other,
                               size_t period)
{
    const uint64_t *words = prefix->words.items;
    for (unsigned left = prefix->planes;
         words[one] - words[one - period] == words[other] - words[other - period];
         words += prefix->stride)
        if (--left == 0)
            return true;
    return false;
}

/* How many more blocks like the one that ends at `end` follow it. */
static inline size_t blocks_ahead(const struct prefix_counts *prefix, size_t end, size_t period)
{
    size_t count = 0;
    for (size_t next = end + period;
         next <= prefix->history.length && same_blocks(prefix, end, next, period); next += period)
        count++;
    return count;
}

/* Does [from, to), which is no longer than a block, use no letter of the alphabet more often than
 * the block that ends at `end`? A field's top bit survives the subtraction if its count does. */
static inline bool fits_in_block(const struct prefix_counts *prefix, size_t from, size_t to,
                                 size_t end, size_t period)
{
    const uint64_t *words = prefix->words.items;
    uint64_t tops = prefix->top_bits;
    for (unsigned left = prefix->planes;
         (((words[end] - words[end - period] + tops) - (words[to] - words[from])) & tops) == tops;
         words += prefix->stride)
        if (--left == 0)
            return true;
    return false;
}

#endif
