#include "support/work.h"

#include <htslib/thread_pool.h>
#include <stdatomic.h>
#include <stdlib.h>

/* So that a worker finds its next job waiting while the calling thread is busy with one. */
#define JOBS_PER_WORKER 3

struct slot {
    struct work *work;
    void *job;
    bool is_in_pool;
};

struct work {
    struct diagnostics *diagnostics;
    void (*run)(void *job);
    struct hts_tpool *pool;
    hts_tpool_process *queue;
    atomic_size_t unfinished; /* jobs in the pool */
    size_t most_unfinished;
    size_t collected, submitted, slot_count;
    struct slot slots[]; /* a ring */
};

struct work *work_new(struct hts_tpool *pool, void (*run)(void *job), size_t job_size,
                      struct diagnostics *diagnostics)
{
    size_t most_unfinished = pool ? (size_t)hts_tpool_size(pool) * JOBS_PER_WORKER : 0;
    size_t slot_count = pool ? most_unfinished + JOBS_PER_WORKER + 1 : 1;
    struct work *work = calloc(1, sizeof *work + slot_count * sizeof(struct slot));
    if (!work)
        return NULL;
    *work = (struct work){
        .diagnostics = diagnostics, .run = run, .pool = pool, .most_unfinished = most_unfinished};
    for (void *job; work->slot_count < slot_count && (job = calloc(1, job_size));)
        work->slots[work->slot_count++] = (struct slot){.work = work, .job = job};
    if (work->slot_count == slot_count &&
        (!pool || (work->queue = hts_tpool_process_init(pool, (int)slot_count, 0))))
        return work;
    work_free(work, NULL);
    return NULL;
}

void work_free(struct work *work, void (*release)(void *job))
{
    if (!work)
        return;
    if (work->queue)
        hts_tpool_process_destroy(work->queue);
    for (size_t i = 0; i < work->slot_count; i++) {
        if (release)
            release(work->slots[i].job);
        free(work->slots[i].job);
    }
    free(work);
}

void *work_next(struct work *work)
{
    return work->slots[work->submitted % work->slot_count].job;
}

static void *run_in_pool(void *argument)
{
    struct slot *slot = argument;
    slot->work->run(slot->job);
    slot->work->unfinished--;
    return slot;
}

void work_submit(struct work *work)
{
    struct slot *slot = &work->slots[work->submitted++ % work->slot_count];
    slot->is_in_pool = work->unfinished < work->most_unfinished;
    if (slot->is_in_pool) {
        work->unfinished++;
        allocated(work->diagnostics,
                  hts_tpool_dispatch(work->pool, work->queue, run_in_pool, slot) == 0);
    } else {
        work->run(slot->job);
    }
}

void *work_collect(struct work *work, bool waits)
{
    if (work->collected == work->submitted || work->diagnostics->failed)
        return NULL;
    const struct slot *slot = &work->slots[work->collected % work->slot_count];
    if (slot->is_in_pool) {
        waits |= work->submitted - work->collected == work->slot_count;
        hts_tpool_result *result =
            waits ? hts_tpool_next_result_wait(work->queue) : hts_tpool_next_result(work->queue);
        if (!result) {
            allocated(work->diagnostics, !waits); /* a pool that cannot store a result shuts down */
            return NULL;
        }
        hts_tpool_delete_result(result, 0);
    }
    work->collected++;
    return slot->job;
}
