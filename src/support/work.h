/* Jobs that are collected in the order in which they were submitted. They run in htslib's pool, or
 * on the calling thread whenever the pool has enough to do. */
#ifndef ABELRUN_WORK_H
#define ABELRUN_WORK_H

#include <stddef.h>

#include "support/diagnostics.h"

struct hts_tpool;
struct work;

/* `pool` may be NULL. Each job is a zeroed `job_size` bytes at first, and is used again and again.
 * NULL if out of memory. */
struct work *work_new(struct hts_tpool *pool, void (*run)(void *job), size_t job_size,
                      struct diagnostics *diagnostics);
/* Waits for the running jobs, and calls `release`, which may be NULL, on every job. */
void work_free(struct work *work, void (*release)(void *job));

/* The job to fill in. */
void *work_next(struct work *work);
/* Takes that job. Before the next submission, call work_collect() until it gives NULL; after a
 * failure, submit no more. */
void work_submit(struct work *work);
/* The oldest job if it is finished, or else NULL. It waits if `waits` or if no more could be
 * submitted. */
void *work_collect(struct work *work, bool waits);

#endif
