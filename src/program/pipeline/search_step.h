/* Step 2: has batches searched, on any thread, and gives them back in order. */
#ifndef ABELRUN_SEARCH_STEP_H
#define ABELRUN_SEARCH_STEP_H

#include "program/pipeline/batch.h"
#include "program/support/diagnostics.h"

struct hts_tpool;

struct search_step {
    struct task_queue *queue;
    bool has_threads;
    struct searcher *current; /* has read every batch that was given back */
};

/* `step` starts zeroed, and `pool` may be NULL. False if out of memory. */
bool search_step_init(struct search_step *step, struct hts_tpool *pool,
                      struct diagnostics *diagnostics);
void search_step_release(struct search_step *step);

/* The batch to fill. */
struct batch *search_step_next(const struct search_step *step);
/* Takes that batch. Before the next, call search_oldest_batch() until it gives none. */
void search_step_queue(struct search_step *step);
/* Searches the oldest queued batch, or completes the search that a thread began. NULL if there is
 * none, or if a thread still has it and `waits` is false. It lasts until the next is asked for. */
struct batch *search_oldest_batch(struct search_step *step, bool waits);

#endif
