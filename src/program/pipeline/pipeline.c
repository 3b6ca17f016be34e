#include "program/pipeline/pipeline.h"

#include "program/pipeline/read_step.h"
#include "program/pipeline/search_step.h"
#include "program/pipeline/write_step.h"

/* Stays in a core's own cache, and is about a millisecond of scanning. */
#define BATCH_SIZE ((size_t)1 << 18)
/* A batch holds its results, so where they are dense it is shortened to about this many. */
#define BATCH_RUNS ((size_t)8192)
#define LEAST_BATCH_SIZE ((size_t)2048)

struct pipeline {
    struct pipeline_options options;
    struct diagnostics *diagnostics;
    struct read_step reading;
    struct search_step searching;
    uint64_t submitted;  /* letters */
    size_t fitting_size; /* going by the results of the batch last written */
};

static size_t next_batch_size(const struct pipeline *pipeline)
{
    const struct pipeline_options *options = &pipeline->options;
    if (options->batch_size)
        return options->batch_size;
    size_t size = GREATER(pipeline->fitting_size, LEAST_BATCH_SIZE);
    if (!options->pool)
        return LESSER(size, BATCH_SIZE);
    /* Between threads, longer batches ride out the stalls of a busy machine. */
    return LESSER(size, 2 * BATCH_SIZE);
}

/* Two searchers both read the start of a batch that begins inside a record, which should be a small
 * part of it. Of a reversal's margin they read twice as much, and of a repeat's a few periods. */
static size_t least_size_in_record(const struct pipeline_options *options)
{
    const struct request *request = options->request;
    if (options->batch_size || !options->pool)
        return 0;
    return request_is_for_reversals(request)
               ? 12 * (size_t)LESSER(request_margin(request), 2 * ABELRUN_MAX_REVERSAL_UNIT)
               : 32 * (size_t)request_longest_period(request);
}

static void begin_batch(struct pipeline *pipeline)
{
    struct read_step *reading = &pipeline->reading;
    if (reading->batch)
        return;
    reading->batch = search_step_next(&pipeline->searching);
    reading->batch_size = next_batch_size(pipeline);
    reading->open_size = GREATER(reading->batch_size, least_size_in_record(&pipeline->options));
    batch_begin(reading->batch, pipeline->options.request, pipeline->submitted, !reading->is_open);
}

/* With threads, the search of a batch starts here. Without, it is left to the next step. */
static void queue_batch(struct pipeline *pipeline)
{
    size_t count = pipeline->reading.batch->letters.count;
    if (count == 0 || pipeline->diagnostics->failed)
        return;
    pipeline->submitted += count;
    pipeline->reading.batch = NULL;
    search_step_queue(&pipeline->searching);
}

/* Takes the queued batches in order: all if it `waits`, else those that are ready. */
static void search_and_write_batches(struct pipeline *pipeline, bool waits)
{
    for (struct batch *batch; (batch = search_oldest_batch(&pipeline->searching, waits));) {
        write_batch(batch, pipeline->options.consumers, pipeline->diagnostics);
        pipeline->fitting_size = BATCH_RUNS * LESSER(batch->letters.count, 2 * BATCH_SIZE) /
                                 (batch->earlier.count + batch->runs.count + 1);
    }
}

void pipeline_run(struct pipeline *pipeline, struct record_stream *stream)
{
    while (read_batch(&pipeline->reading, stream)) {
        queue_batch(pipeline);
        search_and_write_batches(pipeline, false);
        begin_batch(pipeline);
    }
}

void pipeline_drain(struct pipeline *pipeline)
{
    queue_batch(pipeline);
    search_and_write_batches(pipeline, true);
    begin_batch(pipeline);
}

void pipeline_salvage(struct pipeline *pipeline)
{
    drop_open_record(&pipeline->reading);
    pipeline_drain(pipeline);
}

uint64_t pipeline_letters(const struct pipeline *pipeline)
{
    return pipeline->reading.letters;
}

struct pipeline *pipeline_new(const struct pipeline_options *options,
                              struct diagnostics *diagnostics)
{
    struct pipeline *pipeline = malloc(sizeof *pipeline);
    if (!pipeline)
        return NULL;
    *pipeline = (struct pipeline){.options = *options,
                                  .diagnostics = diagnostics,
                                  .reading = {.diagnostics = diagnostics,
                                              .regions = options->regions,
                                              .on_progress = options->on_progress,
                                              .context = options->context}};
    if (!search_step_init(&pipeline->searching, options->pool, diagnostics)) {
        free(pipeline);
        return NULL;
    }
    begin_batch(pipeline);
    return pipeline;
}

void pipeline_free(struct pipeline *pipeline)
{
    if (pipeline)
        search_step_release(&pipeline->searching);
    free(pipeline);
}
