/* Exact letter counts over a history: any block's vector, head and tail, in amortized time that
 * does not depend on the period. Places are indexes into the history. */
#ifndef ABELRUN_WINDOW_H
#define ABELRUN_WINDOW_H

#include "core/array.h"
#include "core/history.h"

struct window {
    struct history history;

    /* Prefix counts, several letters to a word: words.items[plane * stride + place]. */
    ARRAY(uint64_t) words;
    size_t stride, counted;
    uint64_t counted_origin;
    unsigned planes, field_bits;

    /* The places of each letter, one letter after another. Built once finding heads and tails
     * letter by letter has cost as much as building them would. */
    size_t letters_walked;
    ARRAY(uint32_t) places;
    uint32_t first_place[ABELRUN_LETTERS + 2];
    bool has_places;
};

/* Brings the counts up to date with the history. False if out of memory. */
bool abelrun_window_count(struct window *window);
void abelrun_window_restart(struct window *window, uint64_t position);
void abelrun_window_free(struct window *window);

/* Fills counts[0 .. size] by code, the last being the bytes outside the alphabet. */
void abelrun_window_counts(const struct window *window, size_t from, size_t to, uint32_t *counts);

/* The longest stretch that ends, or starts, at `place` and uses no letter more often than
 * `counts` does: they return its other end. */
size_t abelrun_window_reach_left(struct window *window, size_t place, const uint32_t *counts);
size_t abelrun_window_reach_right(struct window *window, size_t place, const uint32_t *counts);

/* Are the blocks that end at `one` and at `other` anagrams? */
static inline bool window_same_blocks(const struct window *window, size_t one, size_t other,
                                      size_t period)
{
    const uint64_t *words = window->words.items;
    for (unsigned plane = 0; plane < window->planes; plane++, words += window->stride)
        if (words[one] - words[one - period] != words[other] - words[other - period])
            return false;
    return true;
}

#endif
