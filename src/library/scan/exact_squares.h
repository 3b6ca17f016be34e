/* Seeds where they are dense. In an array nearly every place ends a square, and a chain needs only
 * its first. A hash cannot show which that is, since the square before may be a false one. So here
 * each letter has prefix sums of its own, and the marks are exact for any short period. */
#ifndef ABELRUN_EXACT_SQUARES_H
#define ABELRUN_EXACT_SQUARES_H

#include "library/scan/prefix_counts.h"

struct exact_squares {
    ARRAY(uint8_t) storage;
    struct letter_sums sums;
    bool has_sums; /* of the tile at hand */
    struct row squares;
};

/* Marks the squares of a short period at `count` places from `first`, and in the row's whole lead.
 * Places after those are marked too. False if out of memory. */
bool abelrun_mark_exact_squares(struct exact_squares *exact, const struct prefix_counts *prefix,
                                size_t period, size_t first, size_t count);

/* After that: which of the 64 places from `end` on end an anagram of the block that ends there. */
static inline uint64_t anagrams_from(const struct exact_squares *exact,
                                     const struct history *history, size_t end, size_t period)
{
    return history->settings->kernels->anagrams_of_first(&exact->sums, end, period);
}

#endif
