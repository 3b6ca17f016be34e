/* The loci of a window, as the parse chooses them from its candidates. */
#ifndef ABELRUN_LOCI_EXPLANATION_H
#define ABELRUN_LOCI_EXPLANATION_H

#include "library/loci/parse.h"

struct locus {
    uint32_t candidate;
    struct span span;
    size_t first_section, section_count;
    int64_t saved; /* by those */
};

struct explanation {
    ARRAY(struct locus) loci;
    ARRAY(struct section) sections;

    /* Room to work in. */
    struct parse parse;
    ARRAY(uint64_t) order;
    ARRAY(uint32_t) members;
};

/* Makes `loci` the best explanation of the window, from left to right, with its tracts. */
void abelrun_explain(struct explanation *explanation, struct candidates *all,
                     const struct carry *carry);

/* These add to `loci`: the best explanation of a stretch by the tandem motifs that are short enough
 * to lie inside a unit of this period... */
void abelrun_explain_inside(struct explanation *explanation, struct candidates *all,
                            struct span span, uint32_t period);
/* ...or by one candidate alone. */
void abelrun_explain_alone(struct explanation *explanation, struct candidates *all,
                           uint32_t candidate);

void abelrun_explanation_free(struct explanation *explanation);

/* What the sections of a locus save within `span`, if its first and last are stretched or cut to
 * that. Its motif or vector is still to be paid for. The edits are the profile's, or those of
 * a traceback of the span if one is given. */
int64_t abelrun_sections_saving(const struct explanation *explanation, const struct candidates *all,
                                const struct locus *locus, struct span span,
                                const struct traceback *traceback);

#endif
