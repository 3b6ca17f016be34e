/* Tasks that are collected in the order in which they were submitted. All go to htslib's pool,
 * but the calling thread takes some back: when the pool has enough to do, and in place of waiting.
 */
#ifndef ABELRUN_TASK_QUEUE_H
#define ABELRUN_TASK_QUEUE_H

#include <stddef.h>

#include "program/support/diagnostics.h"

struct hts_tpool;
struct task_queue;

/* `pool` may be NULL. Each task is a zeroed `task_size` bytes at first, and is used again and
 * again. NULL if out of memory. */
struct task_queue *task_queue_new(struct hts_tpool *pool, void (*run)(void *task), size_t task_size,
                                  struct diagnostics *diagnostics);
/* Waits for the running tasks, and calls `release`, which may be NULL, on every task. */
void task_queue_free(struct task_queue *queue, void (*release)(void *task));

/* The task to fill in. */
void *task_queue_next(struct task_queue *queue);
/* Takes that task. Before the next submission, call task_queue_collect() until it gives NULL; after
 * a failure, submit no more. */
void task_queue_submit(struct task_queue *queue);
/* The oldest task if it is finished, or else NULL. It waits if `waits` or if no more could be
 * submitted. */
void *task_queue_collect(struct task_queue *queue, bool waits);

#endif
