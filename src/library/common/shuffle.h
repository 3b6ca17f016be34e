#ifndef ABELRUN_SHUFFLE_H
#define ABELRUN_SHUFFLE_H

#include "library/common/alphabet.h"

/* As abelrun_shuffle(), with room for `count` bytes in `deck`. */
void abelrun_shuffle_with(const struct alphabet *alphabet, uint8_t *letters, size_t count,
                          uint64_t seed, bool keeps_pairs, uint8_t *deck);

#endif
