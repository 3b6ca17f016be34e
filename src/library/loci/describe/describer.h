/* From the loci of a window to results. */
#ifndef ABELRUN_LOCI_DESCRIBER_H
#define ABELRUN_LOCI_DESCRIBER_H

#include "library/loci/describe/reporter.h"

struct describer {
    struct reporter reporter;
    struct line line;

    /* The line that the last window left open, and the candidate that may go on with it. That has
     * only its motif's columns and its first diagonal. */
    bool is_open;
    struct line open_line;
    struct candidate open;
    ARRAY(uint8_t) open_columns;
};

/* `describer` starts zeroed, and its reporter is the caller's to set up. */
void abelrun_describer_init(struct describer *describer, const struct model *model,
                            bool keeps_alignments);
void abelrun_describer_free(struct describer *describer);

/* Reports a locus of the window at `origin`, unless it is a tract. With `stays_open` it waits for
 * the next window, which must start at its end. */
abelrun_status abelrun_describe(struct describer *describer, const struct locus *locus,
                                uint64_t origin, bool stays_open);

/* Reports the open line as it is, if there is one. */
abelrun_status abelrun_close_line(struct describer *describer);

#endif
