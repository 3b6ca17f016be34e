/* Which of the given motifs a relative is named after. */
#ifndef ABELRUN_LOCI_NEAREST_H
#define ABELRUN_LOCI_NEAREST_H

#include "library/loci/explain/aligner.h"
#include "library/loci/propose/given_words.h"

/* Room to work in. Starts zeroed. */
struct nearest_search {
    struct aligner aligner;
    ARRAY(uint32_t) rivals; /* by their places in the list of given motifs */
};

/* `nearest` comes with the given motif that led to the relative, and leaves with the one that has
 * the fewest edits against it. Of equals, that is the first in the options. False if out of memory.
 */
bool abelrun_find_nearest(struct nearest_search *search, const struct model *model,
                          const struct given_motifs *given, const struct given_words *words,
                          struct motif relative, struct given_as *nearest);
void abelrun_nearest_search_free(struct nearest_search *search);

#endif
