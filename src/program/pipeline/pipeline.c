#include "program/pipeline/pipeline.h"

#include "library/kernels/kernels.h"
#include "program/pipeline/search_step.h"

/* Stays in a core's own cache, and is about a millisecond of scanning. */
#define BATCH_SIZE ((size_t)1 << 18)
/* A batch holds its runs, so where they are dense it is shortened to about this many. */
#define BATCH_RUNS ((size_t)8192)
/* What a segment counts for, beside its name, against the size of a batch. */
#define SEGMENT_COST 16

struct pipeline {
    struct sink sink;
    struct pipeline_options options;
    struct diagnostics *diagnostics;
    struct dispatcher dispatcher;
    struct scheduler *scheduler;
    struct batch *batch;
    size_t batch_size;
    size_t names_cost; /* of the segments begun in this batch */
    uint64_t letters, letters_reported;

    /* The record at hand. */
    const struct place *place;
    const interval_list *regions;
    uint64_t position;
    bool has_segment;
};

static size_t next_batch_size(const struct pipeline *pipeline)
{
    const struct pipeline_options *options = &pipeline->options;
    if (options->batch_size)
        return options->batch_size;
    size_t size =
        BATCH_RUNS * LESSER(scheduler_letters_per_run(pipeline->scheduler) + 1, BATCH_RUNS);
    if (!options->pool)
        return LESSER(size, BATCH_SIZE);
    /* Between threads, longer batches ride out the stalls of a busy machine. Two searchers both
     * read a batch's first few periods, which should be a small part of it. */
    return GREATER(LESSER(size, 2 * BATCH_SIZE),
                   32 * (size_t)request_longest_period(options->request));
}

static void begin_batch(struct pipeline *pipeline)
{
    pipeline->batch = scheduler_batch(pipeline->scheduler);
    pipeline->batch_size = next_batch_size(pipeline);
    pipeline->names_cost = 0;
}

static void submit(struct pipeline *pipeline)
{
    scheduler_submit(pipeline->scheduler);
    begin_batch(pipeline);
}

static bool make_room(struct pipeline *pipeline, size_t count)
{
    return !pipeline->diagnostics->failed &&
           allocated(pipeline->diagnostics,
                     ARRAY_RESERVE(&pipeline->batch->letters,
                                   pipeline->batch->letters.count + count + KERNEL_SLACK));
}

static void begin_segment(struct pipeline *pipeline)
{
    if (pipeline->has_segment || pipeline->diagnostics->failed)
        return;
    struct segment segment = {.start = pipeline->batch->start + pipeline->batch->letters.count,
                              .origin = pipeline->position,
                              .regions = pipeline->regions};
    const struct segment *added =
        dispatcher_add_segment(&pipeline->dispatcher, pipeline->place->name, segment);
    pipeline->has_segment = added != NULL;
    pipeline->names_cost += added ? added->name_length + SEGMENT_COST : 0;
}

static void end_segment(struct pipeline *pipeline, bool ends_record)
{
    if (!pipeline->has_segment || !make_room(pipeline, 1))
        return;
    struct batch *batch = pipeline->batch;
    struct segment *segment = dispatcher_last_segment(&pipeline->dispatcher);
    segment->end = batch->start + batch->letters.count;
    segment->ends_record = ends_record;
    segment->record_length = pipeline->position;
    batch->letters.items[batch->letters.count++] = SEPARATOR;
    batch->last_end = batch->letters.count;
    batch->first_end = batch->first_end ? batch->first_end : batch->last_end;
    pipeline->has_segment = false;
    if (batch->letters.count + pipeline->names_cost >= pipeline->batch_size)
        submit(pipeline);
}

static void begin_record(struct sink *sink, const struct place *place)
{
    struct pipeline *pipeline = (struct pipeline *)sink;
    struct regions *regions = pipeline->options.regions;
    pipeline->place = place;
    pipeline->regions = regions ? regions_select(regions, place->name) : NULL;
    pipeline->position = 0;
}

static uint8_t *reserve(struct sink *sink, size_t *count)
{
    struct pipeline *pipeline = (struct pipeline *)sink;
    if (pipeline->diagnostics->failed)
        return NULL;
    struct batch *batch = pipeline->batch;
    size_t size = pipeline->batch_size;
    /* A search of all periods needs the whole record, so its batches end only with one. */
    *count = LESSER(BATCH_SIZE, batch->letters.count < size ? size - batch->letters.count : size);
    return make_room(pipeline, *count) ? batch->letters.items + batch->letters.count : NULL;
}

static void commit(struct sink *sink, size_t count)
{
    struct pipeline *pipeline = (struct pipeline *)sink;
    const struct pipeline_options *options = &pipeline->options;
    pipeline->letters += count;
    if (options->on_progress && pipeline->letters - pipeline->letters_reported >= BATCH_SIZE) {
        options->on_progress(options->context, pipeline->place->name, pipeline->letters);
        pipeline->letters_reported = pipeline->letters;
    }
    if (!wants_any(pipeline->regions) || pipeline->diagnostics->failed) {
        pipeline->position += count;
        return;
    }
    begin_segment(pipeline);
    pipeline->position += count;
    pipeline->batch->letters.count += count;
    if (!options->request->all_periods) {
        if (pipeline->batch->letters.count >= pipeline->batch_size)
            submit(pipeline);
    } else if (pipeline->position > ABELRUN_MAX_ALL_PERIODS_LENGTH) {
        pipeline->batch->letters.count -= count;
        fail_at(pipeline->diagnostics, pipeline->place,
                "the record is over the limit of 1,000,000 letters for -p all; give a range, such "
                "as -p 1-1000");
    }
}

static void skip_to(struct sink *sink, uint64_t position)
{
    struct pipeline *pipeline = (struct pipeline *)sink;
    if (position > pipeline->position)
        end_segment(pipeline, false);
    pipeline->position = position;
}

static void end_record(struct sink *sink)
{
    begin_segment((struct pipeline *)sink);
    end_segment((struct pipeline *)sink, true);
}

struct pipeline *pipeline_new(const struct pipeline_options *options,
                              struct diagnostics *diagnostics)
{
    struct pipeline *pipeline = malloc(sizeof *pipeline);
    if (!pipeline)
        return NULL;
    *pipeline = (struct pipeline){
        .sink = {begin_record, reserve, commit, skip_to, end_record},
        .options = *options,
        .diagnostics = diagnostics,
        .dispatcher = {.consumers = options->consumers,
                       .diagnostics = diagnostics,
                       .thins = request_thins(options->request)},
    };
    pipeline->scheduler = scheduler_new(options->request, options->pool, &pipeline->dispatcher);
    if (!pipeline->scheduler) {
        free(pipeline);
        return NULL;
    }
    begin_batch(pipeline);
    return pipeline;
}

struct sink *pipeline_sink(struct pipeline *pipeline)
{
    return &pipeline->sink;
}

uint64_t pipeline_letters(const struct pipeline *pipeline)
{
    return pipeline->letters;
}

void pipeline_drain(struct pipeline *pipeline)
{
    submit(pipeline);
    scheduler_drain(pipeline->scheduler);
}

void pipeline_salvage(struct pipeline *pipeline)
{
    pipeline->batch->letters.count = pipeline->batch->last_end;
    pipeline_drain(pipeline);
}

void pipeline_free(struct pipeline *pipeline)
{
    if (!pipeline)
        return;
    scheduler_free(pipeline->scheduler);
    dispatcher_free(&pipeline->dispatcher);
    free(pipeline);
}
