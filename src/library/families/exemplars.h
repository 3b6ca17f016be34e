/* The long motifs that stand for their families, and the search for those that are like another. */
#ifndef ABELRUN_EXEMPLARS_H
#define ABELRUN_EXEMPLARS_H

#include "library/families/word_index.h"
#include "library/loci/explain/aligner.h"

struct relative {
    uint32_t family;
    bool is_reversed; /* against the family's strand */
};

/* Starts zeroed but for its model. */
struct exemplars {
    const struct model *model;
    ARRAY(struct exemplar) list;
    struct word_index long_words, short_words;
    ARRAY(struct relative) found; /* by the last search; a family may come twice */

    /* Room to work in. */
    number_list met;
    struct aligner aligner;
};

/* Both are false if out of memory. A motif that is added is on its family's strand, and must last.
 */
bool abelrun_exemplars_add(struct exemplars *exemplars, struct motif motif, uint32_t family);
bool abelrun_exemplars_find(struct exemplars *exemplars, struct motif motif);
void abelrun_exemplars_free(struct exemplars *exemplars);

#endif
