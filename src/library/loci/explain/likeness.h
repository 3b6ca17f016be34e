/* How alike two motifs are, in any rotation. */
#ifndef ABELRUN_LOCI_LIKENESS_H
#define ABELRUN_LOCI_LIKENESS_H

#include "library/loci/explain/aligner.h"
#include "library/loci/model/votes.h"

struct likeness {
    int64_t saved;  /* by one copy of a motif as letters of the other; 0 if they nowhere agree */
    uint32_t phase; /* its column at which the other starts */
    int64_t edits;  /* of that copy */
};

/* Aligns so many letters of a repeated motif to another, and leaves the path, without its strand,
 * in the aligner. Gives the motif's column at which they start, or its period if the two nowhere
 * agree. Counts the letters' votes too, unless `votes` is NULL. False if out of memory. */
bool abelrun_align_motifs(const struct model *model, struct motif motif, uint32_t length,
                          struct motif other, struct aligner *aligner, uint32_t *first,
                          struct votes *votes);

/* `letter_bits` is what a letter costs otherwise. False if out of memory. */
bool abelrun_likeness(const struct model *model, struct motif motif, struct motif other,
                      int64_t letter_bits, struct aligner *aligner, struct likeness *likeness);

#endif
