/* What a locus is worth against the letters around it.
 *
 * Candidates are aligned and compared under the background that suits their own letters, as runs
 * are scored. That cannot know that fifteen A are rare in one place and common in another. So the
 * winner is scored again against its flanks.  */
#ifndef ABELRUN_BACKGROUND_H
#define ABELRUN_BACKGROUND_H

#include "library/loci/model.h"

/* Counts, by the history's letter, in the near and in the wide flanks. */
struct flanks {
    uint16_t near[ABELRUN_LETTERS + 1], wide[ABELRUN_LETTERS + 1];
};

/* Forgets the others. */
void abelrun_count_left_flank(struct flanks *flanks, const struct history *history, uint64_t start);
void abelrun_count_right_flank(struct flanks *flanks, const struct history *history, uint64_t end);

/* What a match with a motif of these counts earns. */
int64_t abelrun_match_gain_among(const struct flanks *flanks, const struct alphabet *alphabet,
                                 const abelrun_vector *vector);
/* What a block with these counts of each code earns; without flanks, among letters like its own. */
int64_t abelrun_block_gain_among(const struct flanks *flanks, const struct alphabet *alphabet,
                                 const uint32_t *counts, uint32_t period);

#endif
