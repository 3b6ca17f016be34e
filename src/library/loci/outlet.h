/* Where tandem and shuffled results leave a finder: the filters, and the text of their motifs. */
#ifndef ABELRUN_LOCI_OUTLET_H
#define ABELRUN_LOCI_OUTLET_H

#include "library/common/periods.h"
#include "library/common/search.h"
#include "library/loci/model.h"

/* The question of a finder that has an outlet. */
struct period_question {
    const abelrun_period_range *ranges;
    size_t count;
};

/* The text of a motif, which must last until the search has passed its locus on. */
struct kept_motif {
    uint64_t start;
    char *text;
};

struct outlet {
    const struct finder *finder;
    const struct model *model;
    period_list periods;
    uint64_t min_identity_tenths;
    ARRAY(struct kept_motif) kept;
    size_t first_kept;
};

/* Checks the question and the options that are for loci. `outlet` starts zeroed. */
abelrun_status abelrun_outlet_init(struct outlet *outlet, struct finder *finder,
                                   const struct model *model,
                                   const struct period_question *question,
                                   const abelrun_options *options);
/* Frees the motifs of the results that start before a position. */
void abelrun_outlet_forget(struct outlet *outlet, uint64_t position);
void abelrun_outlet_free(struct outlet *outlet);

static inline uint32_t outlet_longest_period(const struct outlet *outlet)
{
    return outlet->periods.items[outlet->periods.count - 1].last;
}

/* A result's block: its columns as sets, the one that it reads from, and whether backwards. */
struct spelling {
    const uint8_t *columns;
    uint32_t first;
    bool is_reversed;
};

/* Gives the result its vector and motif and delivers it, if it passes the filters. */
abelrun_status abelrun_outlet_deliver(struct outlet *outlet, abelrun_run *run,
                                      struct spelling spelling);

#endif
