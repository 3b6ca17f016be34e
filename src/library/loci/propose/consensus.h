/* Revises a motif by what its copies have in each column. */
#ifndef ABELRUN_LOCI_CONSENSUS_H
#define ABELRUN_LOCI_CONSENSUS_H

#include "library/loci/model/votes.h"

struct consensus {
    bool has_changed; /* only then are the next two set */
    ARRAY(uint8_t) columns;
    struct anchor anchor; /* in the longest stretch without edits, for the revised columns */

    edit_list edits;
    struct votes votes;
};

/* The revised motif starts where the alignment's own does. False if out of memory. */
bool abelrun_consensus(struct consensus *consensus, struct alignment alignment, bool pools_indels);
void abelrun_consensus_free(struct consensus *consensus);

#endif
