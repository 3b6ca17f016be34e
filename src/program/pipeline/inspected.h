/* The details of a batch's results, worked out by the thread that searched it. */
#ifndef ABELRUN_INSPECTED_H
#define ABELRUN_INSPECTED_H

#include "library/common/arena.h"
#include "library/common/run_list.h"
#include "program/support/request.h"

typedef const abelrun_details *details_pointer;

/* Starts zeroed. */
struct inspected {
    ARRAY(details_pointer) by_result; /* NULL for one that the writer must inspect */
    struct arena arena;
    abelrun_inspector *inspector;
};

/* Inspects those results that lie in these letters, whose first is at `start`. It stops if it is
 * out of memory, and so leaves the failure to the writer. */
void inspect_results(struct inspected *inspected, const struct request *request,
                     const run_list *results, uint64_t start, const uint8_t *letters, size_t count);
void inspected_free(struct inspected *inspected);

static inline const abelrun_details *details_at(const struct inspected *inspected, size_t index)
{
    return inspected && index < inspected->by_result.count ? inspected->by_result.items[index]
                                                           : NULL;
}

#endif
