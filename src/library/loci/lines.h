/* From the loci of a window to results. */
#ifndef ABELRUN_LOCI_LINES_H
#define ABELRUN_LOCI_LINES_H

#include "library/loci/explanation.h"
#include "library/loci/outlet.h"

/* A result in the making, which may take several windows. */
struct line {
    struct candidate like;
    ARRAY(uint8_t) motif; /* with a letter for each ambiguous column */
    uint64_t start, end;  /* in the record, on the window's strand */
    uint32_t first_column, head, tail;
    int64_t score;
    uint64_t columns, errors;
};

struct lines {
    struct outlet *outlet;
    bool reports_candidates;

    /* The locus that the last window left open, and its state there. */
    bool is_open;
    struct line open, other;
    ARRAY(uint8_t) open_columns;
    uint32_t open_column;
    uint8_t open_level;
    uint64_t inner_end; /* of the last locus inside another */
};

/* Adds the candidate that carries the open locus on, if there is one. */
bool abelrun_lines_carry(struct lines *lines, struct candidates *all, struct carry *carry);

/* Reports the loci of the window at `origin` that begin before about `*cut`, and sets that to where
 * the next window must start. */
abelrun_status abelrun_lines_report(struct lines *lines, struct explanation *explanation,
                                    struct candidates *all, uint64_t origin, ptrdiff_t *cut);

void abelrun_lines_free(struct lines *lines);

#endif
