#include "pipeline/scheduler.h"

#include <htslib/thread_pool.h>
#include <stdatomic.h>

/* So that a worker finds its next batch waiting while this thread is busy with one. */
#define BATCHES_PER_WORKER 3

struct slot {
    struct batch batch;
    bool is_in_pool;
    atomic_size_t *unfinished;
};

struct scheduler {
    struct dispatcher *dispatcher;
    struct hts_tpool *pool;
    hts_tpool_process *queue;
    atomic_size_t unfinished; /* batches in the pool */
    size_t most_unfinished;

    struct searcher *current; /* has read every batch that was dispatched */
    run_array earlier;

    size_t dispatched, submitted, slot_count;
    struct slot slots[]; /* a ring */
};

static struct slot *slot_of(struct scheduler *scheduler, size_t number)
{
    return &scheduler->slots[number % scheduler->slot_count];
}

struct batch *scheduler_batch(struct scheduler *scheduler)
{
    return &slot_of(scheduler, scheduler->submitted)->batch;
}

static void *work(void *argument)
{
    struct slot *slot = argument;
    batch_search_alone(&slot->batch);
    --*slot->unfinished;
    return slot;
}

static void dispatch(struct scheduler *scheduler, const struct batch *batch)
{
    struct diagnostics *diagnostics = scheduler->dispatcher->diagnostics;
    if (batch->status != ABELRUN_OK)
        fail_at(diagnostics, NULL, "%s", abelrun_status_text(batch->status));
    if (!diagnostics->failed)
        dispatcher_dispatch(scheduler->dispatcher, batch, &scheduler->earlier,
                            searcher_settled(scheduler->current));
    scheduler->earlier.count = 0;
    scheduler->dispatched++;
}

/* False if the oldest batch is still being searched. */
static bool dispatch_oldest(struct scheduler *scheduler, bool waits)
{
    struct slot *slot = slot_of(scheduler, scheduler->dispatched);
    struct diagnostics *diagnostics = scheduler->dispatcher->diagnostics;
    if (slot->is_in_pool) {
        hts_tpool_result *result = waits ? hts_tpool_next_result_wait(scheduler->queue)
                                         : hts_tpool_next_result(scheduler->queue);
        if (!result) {
            allocated(diagnostics, !waits); /* a pool that cannot store a result shuts down */
            return false;
        }
        hts_tpool_delete_result(result, 0);
    }
    if (!diagnostics->failed)
        batch_join(&slot->batch, &scheduler->current, &scheduler->earlier);
    dispatch(scheduler, &slot->batch);
    return true;
}

static void start(struct scheduler *scheduler, struct slot *slot)
{
    bool is_next = scheduler->dispatched == scheduler->submitted++;
    slot->is_in_pool = scheduler->unfinished < scheduler->most_unfinished;
    if (slot->is_in_pool) {
        scheduler->unfinished++;
        allocated(scheduler->dispatcher->diagnostics,
                  hts_tpool_dispatch(scheduler->pool, scheduler->queue, work, slot) == 0);
    } else if (is_next) {
        batch_search_after(&slot->batch, &scheduler->current);
        dispatch(scheduler, &slot->batch);
    } else {
        batch_search_alone(&slot->batch);
    }
}

static void dispatch_until(struct scheduler *scheduler, size_t most_waiting)
{
    while (scheduler->dispatched < scheduler->submitted &&
           !scheduler->dispatcher->diagnostics->failed &&
           dispatch_oldest(scheduler, scheduler->submitted - scheduler->dispatched > most_waiting))
        continue;
}

void scheduler_submit(struct scheduler *scheduler)
{
    struct slot *slot = slot_of(scheduler, scheduler->submitted);
    size_t count = slot->batch.letters.count;
    if (count == 0 || scheduler->dispatcher->diagnostics->failed)
        return;
    uint64_t end = slot->batch.start + count;
    bool ends_record = slot->batch.last_end == count;
    start(scheduler, slot);
    dispatch_until(scheduler, scheduler->slot_count - 1);
    if (scheduler->dispatcher->diagnostics->failed)
        return; /* the next slot may still be a worker's */

    struct batch *next = scheduler_batch(scheduler);
    next->start = end;
    next->begins_record = ends_record;
    next->letters.count = next->first_end = next->last_end = next->runs.count = next->first_run = 0;
}

void scheduler_drain(struct scheduler *scheduler)
{
    dispatch_until(scheduler, 0);
}

struct scheduler *scheduler_new(const struct request *request, struct hts_tpool *pool,
                                struct dispatcher *dispatcher)
{
    size_t most_unfinished = pool ? (size_t)hts_tpool_size(pool) * BATCHES_PER_WORKER : 0;
    size_t slot_count = pool ? most_unfinished + BATCHES_PER_WORKER + 1 : 1;
    struct scheduler *scheduler = calloc(1, sizeof *scheduler + slot_count * sizeof(struct slot));
    if (!scheduler)
        return NULL;
    scheduler->dispatcher = dispatcher;
    scheduler->pool = pool;
    scheduler->most_unfinished = most_unfinished;
    scheduler->slot_count = slot_count;
    for (size_t i = 0; i < slot_count; i++)
        scheduler->slots[i] = (struct slot){.batch = {.request = request, .begins_record = true},
                                            .unfinished = &scheduler->unfinished};
    if (pool && !(scheduler->queue = hts_tpool_process_init(pool, (int)slot_count, 0))) {
        free(scheduler);
        return NULL;
    }
    return scheduler;
}

void scheduler_free(struct scheduler *scheduler)
{
    if (!scheduler)
        return;
    if (scheduler->queue)
        hts_tpool_process_destroy(scheduler->queue); /* waits for the batches being searched */
    for (size_t i = 0; i < scheduler->slot_count; i++)
        batch_free(&scheduler->slots[i].batch);
    searcher_free(scheduler->current);
    free(scheduler->earlier.items);
    free(scheduler);
}
