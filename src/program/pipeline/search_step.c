#include "program/pipeline/search_step.h"

#include "program/support/task_queue.h"

struct scheduler {
    struct dispatcher *dispatcher;
    struct task_queue *work;
    bool has_pool;
    struct searcher *current; /* has read every batch that was dispatched */
    run_array earlier;
    size_t letters_per_run;
};

struct batch *scheduler_batch(struct scheduler *scheduler)
{
    return task_queue_next(scheduler->work);
}

size_t scheduler_letters_per_run(const struct scheduler *scheduler)
{
    return scheduler->letters_per_run;
}

static void search_alone(void *batch)
{
    batch_search_alone(batch);
}

static void release_batch(void *batch)
{
    batch_free(batch);
}

static void dispatch(struct scheduler *scheduler, const struct batch *batch)
{
    if (batch->status == ABELRUN_OK)
        dispatcher_dispatch(scheduler->dispatcher, batch, &scheduler->earlier,
                            searcher_settled(scheduler->current));
    else
        fail_at(scheduler->dispatcher->diagnostics, NULL, "%s", abelrun_status_text(batch->status));
    scheduler->letters_per_run = batch->letters.count / (batch->runs.count + 1);
    scheduler->earlier.count = 0;
}

static void collect(struct scheduler *scheduler, bool waits)
{
    for (struct batch *batch; (batch = task_queue_collect(scheduler->work, waits));) {
        batch_join(batch, &scheduler->current, &scheduler->earlier);
        dispatch(scheduler, batch);
    }
}

void scheduler_submit(struct scheduler *scheduler)
{
    struct batch *batch = scheduler_batch(scheduler);
    size_t count = batch->letters.count;
    if (count == 0 || scheduler->dispatcher->diagnostics->failed)
        return;
    const struct request *request = batch->request;
    uint64_t end = batch->start + count;
    bool ends_record = batch->last_end == count;
    if (scheduler->has_pool) {
        task_queue_submit(scheduler->work);
        collect(scheduler, false);
    } else {
        batch_search_after(batch, &scheduler->current);
        dispatch(scheduler, batch);
    }

    struct batch *next = scheduler_batch(scheduler);
    next->request = request;
    next->start = end;
    next->begins_record = ends_record;
    next->letters.count = next->first_end = next->last_end = next->runs.count = next->first_run = 0;
}

void scheduler_drain(struct scheduler *scheduler)
{
    collect(scheduler, true);
}

struct scheduler *scheduler_new(const struct request *request, struct hts_tpool *pool,
                                struct dispatcher *dispatcher)
{
    struct scheduler *scheduler = malloc(sizeof *scheduler);
    struct task_queue *work = scheduler ? task_queue_new(pool, search_alone, sizeof(struct batch),
                                                         dispatcher->diagnostics)
                                        : NULL;
    if (!work) {
        free(scheduler);
        return NULL;
    }
    *scheduler =
        (struct scheduler){.dispatcher = dispatcher, .work = work, .has_pool = pool != NULL};
    *scheduler_batch(scheduler) = (struct batch){.request = request, .begins_record = true};
    return scheduler;
}

void scheduler_free(struct scheduler *scheduler)
{
    if (!scheduler)
        return;
    task_queue_free(scheduler->work, release_batch);
    searcher_free(scheduler->current);
    free(scheduler->earlier.items);
    free(scheduler);
}
