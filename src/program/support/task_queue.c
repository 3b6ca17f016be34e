#include "program/support/task_queue.h"

#include <htslib/thread_pool.h>
#include <stdatomic.h>
#include <stdlib.h>

/* Tasks waiting in the pool keep the workers busy while the calling thread is held up, and spare
 * ones keep that thread busy while a worker is. */
#define TASKS_PER_WORKER 3
#define SPARE_TASKS 16

struct slot {
    struct task_queue *queue;
    void *task;
    atomic_bool is_taken; /* by the thread that runs it */
};

struct task_queue {
    struct diagnostics *diagnostics;
    void (*run)(void *task);
    struct hts_tpool *pool;
    hts_tpool_process *in_pool;
    atomic_size_t unfinished;
    size_t most_unfinished;
    size_t collected, submitted, slot_count;
    /* The task last collected is the next one used, so most are touched only after a stall. */
    char *tasks; /* one more than the slots, which a failure can leave full */
    void *next, **spare;
    size_t task_size, spare_count;
    struct slot slots[]; /* a ring */
};

struct task_queue *task_queue_new(struct hts_tpool *pool, void (*run)(void *task), size_t task_size,
                                  struct diagnostics *diagnostics)
{
    size_t most_unfinished = pool ? (size_t)hts_tpool_size(pool) * TASKS_PER_WORKER : 0;
    size_t slot_count = pool ? most_unfinished + SPARE_TASKS : 1;
    struct task_queue *queue = calloc(1, sizeof *queue + slot_count * sizeof(struct slot));
    if (!queue)
        return NULL;
    *queue = (struct task_queue){.diagnostics = diagnostics,
                                 .run = run,
                                 .pool = pool,
                                 .most_unfinished = most_unfinished,
                                 .slot_count = slot_count,
                                 .task_size = task_size};
    queue->tasks = calloc(slot_count + 1, task_size);
    queue->spare = calloc(slot_count + 1, sizeof *queue->spare);
    if (queue->tasks && queue->spare &&
        (!pool || (queue->in_pool = hts_tpool_process_init(pool, (int)slot_count, 0)))) {
        for (; queue->spare_count <= slot_count; queue->spare_count++)
            queue->spare[queue->spare_count] = queue->tasks + queue->spare_count * task_size;
        return queue;
    }
    task_queue_free(queue, NULL);
    return NULL;
}

void task_queue_free(struct task_queue *queue, void (*release)(void *task))
{
    if (!queue)
        return;
    if (queue->in_pool)
        hts_tpool_process_destroy(queue->in_pool);
    for (size_t i = 0; release && i <= queue->slot_count; i++)
        release(queue->tasks + i * queue->task_size);
    free(queue->tasks);
    free(queue->spare);
    free(queue);
}

void *task_queue_next(struct task_queue *queue)
{
    if (!queue->next)
        queue->next = queue->spare[--queue->spare_count];
    return queue->next;
}

static void *run_unless_taken(void *argument)
{
    struct slot *slot = argument;
    if (!atomic_exchange(&slot->is_taken, true)) {
        slot->queue->run(slot->task);
        slot->queue->unfinished--;
    }
    return slot;
}

/* Runs the oldest task that no thread has begun. False if there is none. */
static bool help(struct task_queue *queue)
{
    for (size_t number = queue->collected; number < queue->submitted; number++) {
        struct slot *slot = &queue->slots[number % queue->slot_count];
        if (!slot->is_taken) {
            run_unless_taken(slot);
            return true;
        }
    }
    return false;
}

void task_queue_submit(struct task_queue *queue)
{
    struct slot *slot = &queue->slots[queue->submitted++ % queue->slot_count];
    *slot = (struct slot){.queue = queue, .task = task_queue_next(queue)};
    queue->next = NULL;
    queue->unfinished++;
    if (queue->pool)
        require_memory(queue->diagnostics, hts_tpool_dispatch(queue->pool, queue->in_pool,
                                                              run_unless_taken, slot) == 0);
    if (queue->unfinished > queue->most_unfinished)
        help(queue);
}

static bool oldest_is_finished(struct task_queue *queue, bool waits)
{
    hts_tpool_result *result = hts_tpool_next_result(queue->in_pool);
    while (!result && waits && help(queue))
        result = hts_tpool_next_result(queue->in_pool);
    if (!result && waits) {
        result = hts_tpool_next_result_wait(queue->in_pool);
        require_memory(queue->diagnostics,
                       result != NULL); /* a pool that cannot store it shuts down */
    }
    if (result)
        hts_tpool_delete_result(result, 0);
    return result != NULL;
}

void *task_queue_collect(struct task_queue *queue, bool waits)
{
    if (queue->collected == queue->submitted || queue->diagnostics->failed)
        return NULL;
    bool is_full = queue->submitted - queue->collected == queue->slot_count;
    if (queue->pool && !oldest_is_finished(queue, waits || is_full))
        return NULL;
    const struct slot *slot = &queue->slots[queue->collected % queue->slot_count];
    queue->collected++;
    return queue->spare[queue->spare_count++] = slot->task;
}
