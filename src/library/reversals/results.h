/* Reversals as results. They wait here until it is known that no better one has their letters. */
#ifndef ABELRUN_REVERSALS_RESULTS_H
#define ABELRUN_REVERSALS_RESULTS_H

#include "library/reversals/describer.h"

struct standing {
    bool has_rival;  /* so it is only for --all */
    bool do_overlap; /* the words of its seed */
    bool is_dropped;
    int64_t score;
    struct span parts[2]; /* before its first spacer and after, in the record */
    uint64_t reach;       /* no earlier one ends after this */
};

struct results {
    struct reversal_describer describer;
    run_list waiting;
    ARRAY(struct standing) standings; /* one for each */
};

/* `origin` is the position in the record of the forward strand's first letter. The reversal is
 * spoilt. False if out of memory. */
bool abelrun_results_add(struct results *results, struct scene *scene, struct reversal reversal,
                         uint64_t origin, bool has_rival);

/* Reports those that end by a position, before which no later one starts. */
abelrun_status abelrun_results_release(struct results *results, uint64_t position);

void abelrun_results_clear(struct results *results);
void abelrun_results_free(struct results *results);

#endif
