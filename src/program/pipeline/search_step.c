/* How threads share one stream, whatever the search.
 *
 * With one thread, one searcher reads batch after batch. With more, each batch is first searched by
 * a searcher of its own, as if nothing came before. That one may be wrong near the batch's start,
 * but it knows its handover: the position from which it is right in any case. When the batch's turn
 * comes, the current searcher, which has read everything before, reads on into the batch until it
 * has settled up to the handover. The results before that are its own, those from there on are the
 * batch's, and the batch's searcher becomes the current one.
 *
 * Inside a repeat longer than a batch there is no handover. The current searcher then reads the
 * whole batch and stays, which is only slower. */
#include "program/pipeline/search_step.h"

#include "library/common/invariant.h"
#include "library/common/search.h"
#include "program/support/task_queue.h"

#define FIRST_STRIDE ((size_t)512)

/* A search whose results go to a list, in the stream's coordinates. */
struct searcher {
    abelrun_search *search;
    uint64_t origin;   /* the stream position of the search's first letter */
    uint64_t earliest; /* results that start before this are another searcher's */
    struct batch *batch;
    run_list *runs; /* one of the batch's */
};

static int keep_run(const abelrun_run *run, void *context)
{
    struct searcher *searcher = context;
    return searcher->origin + run->start >= searcher->earliest &&
           !abelrun_runs_add(searcher->runs, run, searcher->origin);
}

static uint64_t settled_by(const struct searcher *searcher)
{
    return GREATER(searcher->origin + abelrun_search_settled(searcher->search), searcher->earliest);
}

static void keep_first_failure(struct batch *batch, abelrun_status status)
{
    if (batch->status == ABELRUN_OK)
        batch->status = stopped_for_memory(status);
}

static bool make_searcher(struct batch *batch, struct searcher **searcher)
{
    const struct request *request = batch->request;
    if (!*searcher) {
        *searcher = calloc(1, sizeof **searcher);
        keep_first_failure(batch, *searcher ? request->search->create(&(*searcher)->search, request,
                                                                      keep_run, *searcher)
                                            : ABELRUN_NO_MEMORY);
    }
    return *searcher && batch->status == ABELRUN_OK;
}

static void free_searcher(struct searcher *searcher)
{
    if (searcher)
        abelrun_search_free(searcher->search);
    free(searcher);
}

static void feed(struct batch *batch, const struct searcher *searcher, size_t from, size_t to)
{
    keep_first_failure(batch,
                       abelrun_search_feed(searcher->search,
                                           (const char *)batch->letters.items + from, to - from));
}

static void finish(struct batch *batch, struct searcher *searcher, size_t separator)
{
    keep_first_failure(batch, abelrun_search_finish(searcher->search));
    searcher->origin = batch->start + separator + 1;
}

/* Searches the batch from the start of its segment `first` on. */
static void search_segments(struct batch *batch, struct searcher *searcher, size_t first)
{
    const struct segment *segments = batch->segments.items;
    bool joins = batch->request->search->joins_records && !batch->has_known;
    for (size_t i = first, count = batch->segments.count; i < count; i++) {
        size_t from = segments[i].from;
        /* Finishing at the last separator settles all the records before it. */
        while (joins && i + 1 < count && segments[i + 1].is_closed)
            i++;
        if (segments[i].is_known) {
            searcher->origin = batch->start + segments[i].to + segments[i].is_closed;
            continue;
        }
        feed(batch, searcher, from, segments[i].to);
        if (segments[i].is_closed)
            finish(batch, searcher, segments[i].to);
    }
}

static void search_alone(struct batch *batch)
{
    if (!make_searcher(batch, &batch->searcher))
        return;
    struct searcher *searcher = batch->searcher;
    abelrun_search_reset(searcher->search);
    *searcher =
        (struct searcher){searcher->search, batch->start, batch->start, batch, &batch->runs};

    const struct segment *first = batch->segments.items;
    if (batch->follows_separator || first->is_known) {
        search_segments(batch, searcher, 0);
        batch->handover = batch->start;
        return;
    }
    abelrun_search_begin_midway(searcher->search);
    feed(batch, searcher, 0, first->to);
    uint64_t handover = abelrun_search_handover(searcher->search);
    if (first->is_closed) {
        handover = LESSER(handover, first->to + 1);
        finish(batch, searcher, first->to);
        search_segments(batch, searcher, 1);
    }
    batch->handover = handover == NO_HANDOVER ? NO_HANDOVER : batch->start + handover;
}

/* Safe on any thread. With --aligned the results wait for their turn without details. */
static void search_and_inspect(void *task)
{
    struct batch *batch = task;
    if (batch->request->skips_search)
        return;
    search_alone(batch);
    if (batch->request->needs_details && !batch->request->is_aligned)
        inspect_results(&batch->inspected, batch->request, &batch->runs, batch->start,
                        batch->letters.items, batch->letters.count);
}

/* Without threads, a batch waits for the current searcher. */
static void leave_unsearched(void *task)
{
    (void)task;
}

/* Has the current searcher read the batch's first segment, or as much of it as the handover needs.
 */
static void read_to_handover(struct batch *batch, struct searcher *current)
{
    const struct segment *first = batch->segments.items;
    current->batch = batch;
    current->runs = &batch->earlier;
    for (size_t done = 0, stride = FIRST_STRIDE; settled_by(current) < batch->handover;
         stride *= 2) {
        if (done == first->to) {
            if (first->is_closed)
                finish(batch, current, first->to);
            return;
        }
        size_t next = LESSER(done + stride, first->to);
        feed(batch, current, done, next);
        done = next;
    }
}

static void hand_over(struct batch *batch, struct searcher **current)
{
    uint64_t taken_from = batch->start;
    if (!batch->follows_separator) {
        read_to_handover(batch, *current);
        if (settled_by(*current) < batch->handover) {
            INVARIANT(!batch->segments.items->is_closed);
            abelrun_runs_truncate(&batch->runs, 0);
            return;
        }
        taken_from = batch->handover;
    }
    abelrun_runs_drop_from(&batch->earlier, taken_from);
    while (batch->first_run < batch->runs.count &&
           batch->runs.items[batch->first_run].start < taken_from)
        batch->first_run++;
    struct searcher *retired = *current;
    *current = batch->searcher;
    (*current)->earliest = taken_from;
    batch->searcher = retired;
}

struct batch *search_oldest_batch(struct search_step *step, bool waits)
{
    struct batch *batch = task_queue_collect(step->queue, waits);
    if (!batch || batch->status != ABELRUN_OK || batch->request->skips_search)
        return batch;
    if (step->has_threads) {
        hand_over(batch, &step->current);
    } else if (make_searcher(batch, &step->current)) {
        step->current->batch = batch;
        step->current->runs = &batch->runs;
        search_segments(batch, step->current, 0);
    }
    if (batch->status == ABELRUN_OK)
        batch->settled = settled_by(step->current);
    return batch;
}

struct batch *search_step_next(const struct search_step *step)
{
    return task_queue_next(step->queue);
}

void search_step_queue(struct search_step *step)
{
    task_queue_submit(step->queue);
}

bool search_step_init(struct search_step *step, struct hts_tpool *pool,
                      struct diagnostics *diagnostics)
{
    step->has_threads = pool != NULL;
    step->queue = task_queue_new(pool, pool ? search_and_inspect : leave_unsearched,
                                 sizeof(struct batch), diagnostics);
    return step->queue != NULL;
}

static void release_batch(void *task)
{
    free_searcher(((struct batch *)task)->searcher);
    batch_release(task);
}

void search_step_release(struct search_step *step)
{
    task_queue_free(step->queue, release_batch);
    free_searcher(step->current);
}
