/* Aligns motifs to a window without any anchor. */
#ifndef ABELRUN_DECODER_VITERBI_H
#define ABELRUN_DECODER_VITERBI_H

#include "library/loci/model/background.h"
#include "library/loci/model/candidate.h"

/* What is asked now and then whether to give up. Its function may be NULL. */
struct stopper {
    int (*stop)(void *context);
    void *context;
    size_t columns; /* that were worked out since it was last asked */
};

/* Each of `motifs` is a candidate with only its strand, motif and prices, and with no least length.
 * Adds to `found` the parts of the best explanation of the strand that there is with them. Their
 * edits are in the arena. */
abelrun_status abelrun_viterbi(const candidate_list *motifs, struct stopper *stopper,
                               struct arena *arena, candidate_list *found);

#endif
