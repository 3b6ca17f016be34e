/* Grows the path that aligns the right arm of a pair to the left one, across indels of any length.
 *
 * The right arm is aligned as a locus is, but its motif is all the letters, turned. A column of
 * that motif is a position in the left arm, which moves left as the right one moves right. */
#ifndef ABELRUN_REVERSALS_ARMS_H
#define ABELRUN_REVERSALS_ARMS_H

#include "library/loci/propose/extension.h"
#include "library/reversals/reversal.h"

/* The motif has so many more columns at each end, so that the band never wraps around it. */
#define SPARE_COLUMNS ((ptrdiff_t)PADDING / 2)

/* The boundary in the left arm that goes with one in the right arm. */
static inline ptrdiff_t opposite(const struct strand *strand, ptrdiff_t position,
                                 ptrdiff_t diagonal)
{
    return strand->length + SPARE_COLUMNS - position - diagonal;
}

/* The first position that the right arm may have, where the boundaries of the two add up to this.
 */
static inline ptrdiff_t innermost(const struct scene *scene, ptrdiff_t sum)
{
    return span_length(scene->gaps) ? GREATER(scene->gaps.to, sum - scene->gaps.from)
                                    : (sum + 1) / 2;
}

/* Starts zeroed. */
struct arm_search {
    struct extender extender;
    edit_list edits;
    struct price_sums left_prices;
};

/* `seed` goes from the first of two words to the end of the second. Sets `*tried` to the letters
 * from one arm's outer end to the other's. False if they save too little, or if out of memory. The
 * path lasts until the next call. */
bool abelrun_grow_arms(struct arm_search *search, struct scene *scene, struct span seed,
                       ptrdiff_t word_length, struct span *tried, struct alignment *path);
void abelrun_arm_search_free(struct arm_search *search);

#endif
