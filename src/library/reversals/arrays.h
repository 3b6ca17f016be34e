/* From a pair of arms to an array of three or more copies. */
#ifndef ABELRUN_REVERSALS_ARRAYS_H
#define ABELRUN_REVERSALS_ARRAYS_H

#include "library/loci/explain/aligner.h"
#include "library/loci/propose/consensus.h"
#include "library/reversals/reversal.h"
#include "library/reversals/words.h"

/* Starts zeroed. */
struct array_search {
    struct turned_words words;
    uint32_t epoch;
    size_t most_copies; /* on each side */

    /* Room to work in. */
    ARRAY(struct recurrence) recurrences;
    ARRAY(uint32_t) votes, turned_distances;
    ARRAY(struct copy) copies;
    struct aligner aligners[2]; /* one has the best copy so far */
    struct consensus consensus;
};

/* False if out of memory. */
bool abelrun_array_search_init(struct array_search *search, const struct model *model,
                               abelrun_kind kind);
void abelrun_array_search_free(struct array_search *search);

/* An array that turns where the pair does, as far as a sample of its copies. One of them starts at
 * `*boundary`. */
struct reversal abelrun_sample_array(struct array_search *search, struct scene *scene,
                                     const struct reversal *pair, ptrdiff_t *boundary);
/* Settles its motif's ends, and follows it as far as it goes. */
void abelrun_complete_array(struct array_search *search, struct scene *scene, ptrdiff_t boundary,
                            struct reversal *array);

#endif
