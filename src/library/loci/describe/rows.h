/* Rows of exact copies in a tandem locus. They go by its letters and its motif's phase, so no
 * choice between equal alignments can change them. */
#ifndef ABELRUN_LOCI_ROWS_H
#define ABELRUN_LOCI_ROWS_H

#include "library/common/alphabet.h"
#include "library/loci/describe/walk.h"

struct rows {
    uint64_t pure;         /* the copies of the longest */
    ARRAY(char) structure; /* with a NUL */

    /* Room to work in. */
    ARRAY(uint8_t) codes;
    ARRAY(uint32_t) borders;
};

/* False if out of memory. */
bool abelrun_find_rows(struct rows *rows, const abelrun_run *locus,
                       const abelrun_alignment *alignment, const char *letters,
                       const struct alphabet *alphabet);
void abelrun_rows_free(struct rows *rows);

#endif
