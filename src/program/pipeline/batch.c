#include "program/pipeline/batch.h"

#define FIRST_JOINING_STEP ((size_t)512)

static int keep_run(const abelrun_run *run, void *context)
{
    struct searcher *searcher = context;
    abelrun_run moved = *run;
    moved.start += searcher->origin;
    moved.end += searcher->origin;
    if (moved.start < searcher->earliest ||
        (searcher->thins && champion_hides(&searcher->champion, &moved)))
        return 0;
    return !ARRAY_PUSH(searcher->runs, moved);
}

static void note(struct batch *batch, abelrun_status status)
{
    if (batch->status == ABELRUN_OK)
        batch->status = status == ABELRUN_STOPPED ? ABELRUN_NO_MEMORY : status;
}

static bool make_searcher(struct batch *batch, struct searcher **searcher)
{
    if (*searcher)
        return true;
    abelrun_options options = batch->request->options;
    /* The rule looks across batches, so it is applied later, unless every record is whole. */
    options.keep_redundant |= !batch->request->all_periods;
    *searcher = calloc(1, sizeof **searcher);
    if (*searcher)
        (*searcher)->thins = request_thins(batch->request);
    note(batch, *searcher ? request_search(batch->request, &options, &(*searcher)->search, keep_run,
                                           *searcher)
                          : ABELRUN_NO_MEMORY);
    return *searcher && batch->status == ABELRUN_OK;
}

static void feed(struct batch *batch, const struct searcher *searcher, size_t from, size_t to)
{
    note(batch, abelrun_search_feed(searcher->search, (const char *)batch->letters.items + from,
                                    to - from));
}

/* `to` is just past a separator. */
static void feed_and_finish(struct batch *batch, struct searcher *searcher, size_t from, size_t to)
{
    feed(batch, searcher, from, to - 1);
    note(batch, abelrun_search_finish(searcher->search));
    searcher->origin = batch->start + to;
}

static void search_whole(struct batch *batch, struct searcher *searcher)
{
    searcher->runs = &batch->runs;
    const uint8_t *letters = batch->letters.items;
    /* Finishing at the last separator settles every record that has ended. A search of all periods
     * holds what it is fed, so it takes one record at a time. */
    for (size_t from = 0, to = batch->last_end; from < batch->last_end; from = to) {
        if (batch->request->all_periods)
            to = (size_t)((const uint8_t *)memchr(letters + from, SEPARATOR,
                                                  batch->last_end - from) -
                          letters) +
                 1;
        feed_and_finish(batch, searcher, from, to);
    }
    feed(batch, searcher, batch->last_end, batch->letters.count);
}

void batch_search_alone(struct batch *batch)
{
    if (!make_searcher(batch, &batch->searcher))
        return;
    abelrun_search_reset(batch->searcher->search);
    batch->searcher->origin = batch->searcher->earliest = batch->start;
    search_whole(batch, batch->searcher);
}

void batch_search_after(struct batch *batch, struct searcher **current)
{
    if (make_searcher(batch, current))
        search_whole(batch, *current);
}

/* Returns the position from which the batch's own searcher is to be believed, if there is one. */
static uint64_t read_on(struct batch *batch, struct searcher *current)
{
    size_t end = batch->first_end ? batch->first_end - 1 : batch->letters.count, done = 0;
    for (size_t step = FIRST_JOINING_STEP; done < end; step *= 2) {
        size_t next = LESSER(done + step, end);
        feed(batch, current, done, next);
        done = next;
        if (searcher_settled(current) > batch->start)
            return searcher_settled(current);
    }
    if (!batch->first_end)
        return UINT64_MAX;
    feed_and_finish(batch, current, done, batch->first_end);
    return current->origin;
}

void batch_join(struct batch *batch, struct searcher **current, run_array *earlier)
{
    if (batch->status != ABELRUN_OK)
        return;
    uint64_t earliest = batch->start;
    if (!batch->begins_record) {
        (*current)->runs = earlier;
        earliest = read_on(batch, *current);
    }
    while (batch->first_run < batch->runs.count &&
           batch->runs.items[batch->first_run].start < earliest)
        batch->first_run++;
    if (earliest != UINT64_MAX) {
        struct searcher *retired = *current;
        *current = batch->searcher;
        (*current)->earliest = earliest;
        batch->searcher = retired;
    }
}

uint64_t searcher_settled(const struct searcher *searcher)
{
    return GREATER(searcher->origin + abelrun_search_settled(searcher->search), searcher->earliest);
}

void searcher_free(struct searcher *searcher)
{
    if (searcher)
        abelrun_search_free(searcher->search);
    free(searcher);
}

void batch_free(struct batch *batch)
{
    searcher_free(batch->searcher);
    free(batch->letters.items);
    free(batch->runs.items);
}
