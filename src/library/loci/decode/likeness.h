/* How alike two motifs are, in any rotation. */
#ifndef ABELRUN_LOCI_LIKENESS_H
#define ABELRUN_LOCI_LIKENESS_H

#include "library/loci/decode/aligner.h"

struct likeness {
    int64_t saved;  /* by one copy of a motif as letters of the other; 0 if they nowhere agree */
    uint32_t phase; /* its column at which the other starts */
};

/* `letter_bits` is what a letter costs otherwise. False if out of memory. */
bool abelrun_likeness(const struct model *model, struct motif motif, struct motif other,
                      int64_t letter_bits, struct aligner *aligner, struct likeness *likeness);

#endif
