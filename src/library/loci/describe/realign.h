/* An alignment for a locus that comes without its own, as those of release 0.4.0's callers do. */
#ifndef ABELRUN_LOCI_REALIGN_H
#define ABELRUN_LOCI_REALIGN_H

#include "library/loci/describe/line.h"
#include "library/loci/explain/aligner.h"
#include "library/loci/explain/divider.h"

/* Starts zeroed. */
struct realigner {
    ARRAY(uint8_t) sets;
    struct arena arena;
    struct aligner aligner;
    struct divider divider;
    struct line line;
};

/* It lasts until the next call, and may have a few blocks more or less than the locus has copies.
 * False if out of memory. */
bool abelrun_realign(struct realigner *realigner, const struct model *model,
                     const abelrun_run *locus, const char *letters, abelrun_alignment *alignment);
void abelrun_realigner_free(struct realigner *realigner);

#endif
