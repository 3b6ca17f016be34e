/* From a seed to a reversal of two copies, its arms. */
#ifndef ABELRUN_REVERSALS_PAIRS_H
#define ABELRUN_REVERSALS_PAIRS_H

#include "library/reversals/arms.h"

/* The two words are the ends of `seed`, and have this length. The left arm is the motif. `*tried`
 * is set to the letters that were aligned, even if they gave nothing. */
struct reversal abelrun_find_pair(struct scene *scene, struct arm_search *search, struct span seed,
                                  ptrdiff_t word_length, struct span *tried);

#endif
