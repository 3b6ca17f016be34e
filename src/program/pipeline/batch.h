/* What passes from step to step: a stretch of the input with, later, its results.
 *
 * The whole input is one stream of letters with a separator after each record, so that a million
 * short reads fill batches as one chromosome does. A batch's segments say which letters belong to
 * which record. Results keep the stream's coordinates until they are written. */
#ifndef ABELRUN_BATCH_H
#define ABELRUN_BATCH_H

#include "library/common/run_list.h"
#include "program/pipeline/inspected.h"
#include "program/support/interval.h"
#include "program/support/request.h"

#define SEPARATOR '\n'

/* Consecutive letters of one record. */
struct segment {
    size_t from, to; /* in the batch's letters */
    uint64_t origin; /* the position in the record of the first */
    size_t name, name_length;
    const interval_list *regions;
    bool is_closed; /* a separator follows: the record ends, or some of it is left out */
    bool ends_record;
    bool is_known;          /* its results came with its letters, so it needs no search */
    uint64_t known_settled; /* in the record: of those results, later batches have none before */
    uint64_t record_length;
};

struct batch {
    const struct request *request;

    /* From the read step. */
    uint64_t start;
    bool follows_separator; /* or nothing */
    ARRAY(uint8_t) letters;
    ARRAY(struct segment) segments;
    ARRAY(char) names; /* each with a NUL */
    bool has_known;
    run_list known;

    /* From the search step: `earlier`, then `runs` from `first_run` on, are all the results not yet
     * written that start before `settled`. */
    run_list earlier, runs;
    size_t first_run;
    struct inspected inspected; /* of `runs` */
    uint64_t settled;
    abelrun_status status;

    /* The search step's own. */
    struct searcher *searcher;
    uint64_t handover;
};

/* Empties a batch, and makes it the one that starts here. */
void batch_begin(struct batch *batch, const struct request *request, uint64_t start,
                 bool follows_separator);
/* Frees all but the searcher. */
void batch_release(struct batch *batch);

static inline struct segment *batch_last_segment(const struct batch *batch)
{
    return batch->segments.count ? &batch->segments.items[batch->segments.count - 1] : NULL;
}

#endif
