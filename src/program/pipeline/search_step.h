/* Has batches searched, on any thread, and dispatches them in order on the calling one. */
#ifndef ABELRUN_SEARCH_STEP_H
#define ABELRUN_SEARCH_STEP_H

#include "program/pipeline/write_step.h"

struct hts_tpool;
struct scheduler;

/* `pool` may be NULL. NULL if out of memory. */
struct scheduler *scheduler_new(const struct request *request, struct hts_tpool *pool,
                                struct dispatcher *dispatcher);
/* The batch to fill. */
struct batch *scheduler_batch(struct scheduler *scheduler);
/* In the batch last dispatched, rounded down; 0 before the first. */
size_t scheduler_letters_per_run(const struct scheduler *scheduler);
/* Takes that batch and makes the next one ready. */
void scheduler_submit(struct scheduler *scheduler);
/* Returns when every submitted batch has been dispatched. */
void scheduler_drain(struct scheduler *scheduler);
void scheduler_free(struct scheduler *scheduler);

#endif
