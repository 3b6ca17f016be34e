/* Revises a motif by what its copies have in each column. */
#ifndef ABELRUN_LOCI_CONSENSUS_H
#define ABELRUN_LOCI_CONSENSUS_H

#include "library/loci/traceback.h"

struct consensus {
    bool has_changed; /* only then are the next two set */
    ARRAY(uint8_t) columns;
    struct anchor anchor; /* in the longest stretch without edits, for the revised columns */

    struct traceback traceback;
    ARRAY(int32_t) votes;
    ARRAY(uint64_t) marks;
};

/* Aligns the letters of `span`, from the given diagonal on, and counts their votes. False if out of
 * memory. */
bool abelrun_consensus(struct consensus *consensus, const struct window *window,
                       const struct motif *motif, struct span span, int32_t diagonal);
void abelrun_consensus_free(struct consensus *consensus);

#endif
