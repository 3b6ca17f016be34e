/* What to read of an indexed record, for its regions to get the same results as from all of it. */
#ifndef ABELRUN_EXCERPT_PLAN_H
#define ABELRUN_EXCERPT_PLAN_H

#include "library/common/run_list.h"
#include "program/input/indexed.h"
#include "program/support/interval.h"
#include "program/support/request.h"

struct excerpt_options {
    const struct request *request;
    uint64_t window; /* the output is by windows this long; 0 if it is not */
    bool joins_runs; /* the output merges results that lie within `gap` of each other */
    uint64_t gap;
};

struct plan {
    size_t record;
    interval_list parts;
    interval_list unsearched; /* a part that holds none of these has its results in `known` */
    run_list known;
};

/* NULL if out of memory. */
struct planner *planner_new(struct indexed *indexed, const struct excerpt_options *options,
                            struct diagnostics *diagnostics);
void planner_free(struct planner *planner);

/* Fills in a plan that has only its record. False if the index proves not to fit the file. */
bool plan_make(struct planner *planner, const interval_list *regions, struct plan *plan);
bool plan_knows(const struct plan *plan, struct interval part);
void plan_release(struct plan *plan);

#endif
