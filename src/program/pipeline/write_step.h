/* Turns searched batches back into records: maps the stream's coordinates to theirs, applies the
 * redundancy rule and the regions, and calls the consumers. */
#ifndef ABELRUN_WRITE_STEP_H
#define ABELRUN_WRITE_STEP_H

#include "library/common/redundancy.h"
#include "program/output/consumer.h"
#include "program/pipeline/batch.h"
#include "program/support/diagnostics.h"

/* Consecutive letters of one record. A record has several only when parts of it are skipped. */
struct segment {
    uint64_t start, end; /* in the stream; `end`, its separator, is UINT64_MAX until known */
    uint64_t origin;     /* the position in the record of its first letter */
    size_t name_length;
    const interval_list *regions;
    bool ends_record;
    uint64_t record_length;
};

struct dispatcher {
    const consumer_list *consumers;
    struct diagnostics *diagnostics;
    bool thins;
    struct redundancy redundancy;

    /* Two queues: the segments not yet ended, and their names, each with a NUL. */
    ARRAY(struct segment) segments;
    ARRAY(char) names;
    size_t segments_front, names_front;
    struct record record; /* of the first segment, while a batch is dispatched */
};

/* The pointer lasts until the next call. NULL if out of memory. */
struct segment *dispatcher_add_segment(struct dispatcher *dispatcher, const char *name,
                                       struct segment segment);

static inline struct segment *dispatcher_last_segment(const struct dispatcher *dispatcher)
{
    return &dispatcher->segments.items[dispatcher->segments.count - 1];
}

/* Batches come in order. `earlier` and `settled` are as the batch's searcher left them. */
void dispatcher_dispatch(struct dispatcher *dispatcher, const struct batch *batch,
                         const run_array *earlier, uint64_t settled);
void dispatcher_free(struct dispatcher *dispatcher);

#endif
