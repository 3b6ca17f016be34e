/* From seeds to shuffled candidates. */
#ifndef ABELRUN_LOCI_SHUFFLED_H
#define ABELRUN_LOCI_SHUFFLED_H

#include "library/loci/candidates.h"

/* A chain of equal blocks may lie next to each of these positions, in that direction. Adds what
 * that leads to, unless the candidates so far explain it. */
void abelrun_try_chains(struct candidates *all, struct span ends, enum direction direction);

/* Adds the candidate whose blocks are anagrams of `block`, from the window's start on. NULL if out
 * of memory. */
struct candidate *abelrun_carry_shuffled(struct candidates *all, const uint8_t *block,
                                         uint32_t period);

/* What these letters cost if each is foretold from the one before, by their own counts. */
int64_t abelrun_pairs_cost(const struct window *window, struct span span);

#endif
