#include "support/work.h"

#include <htslib/thread_pool.h>
#include <stdatomic.h>
#include <stdlib.h>

/* Jobs waiting in the pool keep the workers busy while the calling thread is held up, and spare
 * ones keep that thread busy while a worker is. */
#define JOBS_PER_WORKER 3
#define SPARE_JOBS 16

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
    /* The job last collected is the next one used, so most are touched only after a stall. */
    char *jobs; /* one more than the slots */
    void *next, **spare;
    size_t job_size, spare_count;
    struct slot slots[]; /* a ring */
};

struct work *work_new(struct hts_tpool *pool, void (*run)(void *job), size_t job_size,
                      struct diagnostics *diagnostics)
{
    size_t most_unfinished = pool ? (size_t)hts_tpool_size(pool) * JOBS_PER_WORKER : 0;
    size_t slot_count = pool ? most_unfinished + SPARE_JOBS : 1;
    struct work *work = calloc(1, sizeof *work + slot_count * sizeof(struct slot));
    if (!work)
        return NULL;
    *work = (struct work){.diagnostics = diagnostics,
                          .run = run,
                          .pool = pool,
                          .most_unfinished = most_unfinished,
                          .slot_count = slot_count,
                          .job_size = job_size};
    work->jobs = calloc(slot_count + 1, job_size);
    work->spare = calloc(slot_count, sizeof *work->spare);
    if (work->jobs && work->spare &&
        (!pool || (work->queue = hts_tpool_process_init(pool, (int)slot_count, 0)))) {
        for (; work->spare_count < slot_count; work->spare_count++)
            work->spare[work->spare_count] = work->jobs + work->spare_count * job_size;
        work->next = work->jobs + slot_count * job_size;
        return work;
    }
    work_free(work, NULL);
    return NULL;
}

void work_free(struct work *work, void (*release)(void *job))
{
    if (!work)
        return;
    if (work->queue)
        hts_tpool_process_destroy(work->queue);
    for (size_t i = 0; release && i <= work->slot_count; i++)
        release(work->jobs + i * work->job_size);
    free(work->jobs);
    free(work->spare);
    free(work);
}

void *work_next(struct work *work)
{
    return work->next;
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
    *slot = (struct slot){.work = work, .job = work->next};
    work->next = work->spare[--work->spare_count];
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
    return work->spare[work->spare_count++] = slot->job;
}
