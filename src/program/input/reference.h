/* The --reference of a file of alignments. Each of its sequences is checked against the header when
 * a read first needs it: htslib checks only some of a CRAM's slices. */
#ifndef ABELRUN_REFERENCE_H
#define ABELRUN_REFERENCE_H

#include <htslib/faidx.h>

#include "program/input/alignment_file.h"
#include "program/input/indexed.h"
#include "program/support/interval.h"

/* All zeros at first. */
struct reference {
    const char *path;
    struct diagnostics *diagnostics;
    faidx_t *index;
    struct indexed *checker; /* of that index */
    bool *is_checked;        /* for each sequence of the header */
};

/* Opens the file's --reference, unless it is open. */
bool reference_open(struct reference *reference, const struct alignment_file *file);
/* In upper case, for the caller to free. NULL on failure, and errno then tells lack of memory. Any
 * thread may call it. */
char *reference_fetch(const struct reference *reference, const char *name, struct interval place);
/* Says that a reference cannot be used. */
bool fail_reference(struct diagnostics *diagnostics, const char *path);

bool give_reference_to_htslib(struct alignment_file *file);
/* Checks the sequence of the current read, if that was decoded from it or may need its flanks.
 * Fills in any read's bases that are written as '='. */
bool apply_reference(struct reference *reference, struct alignment_file *file);
void reference_free(struct reference *reference);

#endif
