/* How alike two motifs are, in any rotation. */
#ifndef ABELRUN_LOCI_LIKENESS_H
#define ABELRUN_LOCI_LIKENESS_H

#include "library/loci/traceback.h"

struct likeness {
    int64_t saved;  /* by one copy of a motif as letters of the other; 0 if they nowhere agree */
    uint32_t phase; /* its column at which the other starts */
};

/* `letter_bits` is what a letter costs otherwise. False if out of memory. */
bool abelrun_likeness(const struct model *model, const struct motif *motif,
                      const struct motif *other, int64_t letter_bits, struct traceback *traceback,
                      struct likeness *likeness);

#endif
