#ifndef ABELRUN_SHUFFLE_H
#define ABELRUN_SHUFFLE_H

#include "library/common/alphabet.h"

/* As abelrun_shuffle(), with room for `count` bytes in `deck`. */
void abelrun_shuffle_with(const struct alphabet *alphabet, uint8_t *letters, size_t count,
                          uint64_t seed, bool keeps_pairs, uint8_t *deck);

/* Of the window at a position of its record. */
static inline uint64_t window_seed(uint64_t position, uint64_t seed)
{
    return position + seed * 0x9e3779b97f4a7c15;
}

#endif
