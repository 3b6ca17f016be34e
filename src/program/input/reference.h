/* The --reference of a file of alignments. Each of its sequences is checked against the header when
 * a read first needs it: htslib checks only some of a CRAM's slices. */
#ifndef ABELRUN_REFERENCE_H
#define ABELRUN_REFERENCE_H

#include <htslib/faidx.h>

#include "program/input/alignment_file.h"

/* All zeros at first. */
struct reference {
    faidx_t *index;
    bool *is_checked; /* for each sequence of the header */
};

bool give_reference_to_decoder(struct alignment_file *file);
/* Checks what a CRAM's current read was decoded from, and fills in any read's bases that are
 * written as '='. */
bool apply_reference(struct reference *reference, struct alignment_file *file);
void reference_free(struct reference *reference);

#endif
