/* The input may be a pipe, so it is read only once. What the real search has passed is handed to a
 * second pipeline as a stream, which waits whenever it has run dry. */
#include "program/pipeline/control.h"

#include "program/input/shuffler.h"
#include "program/pipeline/placer.h"

struct handed_on {
    struct record_stream stream;
    struct place place;
    bool is_new, has_ended; /* the record */
    const uint8_t *letters;
    size_t count;
};

struct control {
    struct consumer consumer;
    struct diagnostics *diagnostics;
    struct request request;
    struct handed_on source;
    bool is_in_record;
    struct shuffler shuffler;
    struct pipeline *pipeline;

    struct consumer *tally, *placer; /* the second may be NULL */
    consumer_list tally_alone, placer_alone;
    const struct aligned *real_reads;
    struct aligned reads; /* it borrows the sequences and the reference */
};

static const struct place *next_record(struct record_stream *stream)
{
    struct handed_on *source = (struct handed_on *)stream;
    const bool is_new = source->is_new;
    source->is_new = false;
    return is_new ? &source->place : NULL;
}

static bool has_letters(struct record_stream *stream)
{
    const struct handed_on *source = (struct handed_on *)stream;
    stream->is_waiting = !source->count && !source->has_ended;
    return source->count > 0;
}

static size_t take_letters(struct record_stream *stream, uint8_t *letters, size_t room)
{
    struct handed_on *source = (struct handed_on *)stream;
    const size_t count = LESSER(room, source->count);
    memcpy(letters, source->letters, count);
    source->letters += count;
    source->count -= count;
    return count;
}

static void hand_on(struct control *control, const struct record *record, const uint8_t *letters,
                    size_t count, bool ends_record)
{
    control->source =
        (struct handed_on){{next_record, has_letters, take_letters, .regions = record->regions},
                           {.name = record->name},
                           !control->is_in_record,
                           ends_record,
                           letters,
                           count};
    control->is_in_record = !ends_record;
    pipeline_run(control->pipeline, &control->shuffler.stream);
}

static void add_letters(struct consumer *consumer, const struct record *record, uint64_t start,
                        const uint8_t *letters, size_t count)
{
    (void)start;
    hand_on((struct control *)consumer, record, letters, count, false);
}

static void end_record(struct consumer *consumer, const struct record *record, uint64_t length)
{
    (void)length;
    struct control *control = (struct control *)consumer;
    if (control->diagnostics->failed)
        return;
    if (control->placer) {
        control->reads.sequences = control->real_reads->sequences;
        control->reads.reference = control->real_reads->reference;
        require_memory(control->diagnostics,
                       aligned_push_copy(&control->reads, control->real_reads->first));
    }
    hand_on(control, record, NULL, 0, true);
}

static void finish(struct consumer *consumer)
{
    struct control *control = (struct control *)consumer;
    pipeline_drain(control->pipeline);
    if (control->placer)
        control->placer->finish(control->placer);
}

static void release(struct consumer *consumer)
{
    struct control *control = (struct control *)consumer;
    pipeline_free(control->pipeline);
    shuffler_release(&control->shuffler);
    consumer_free(control->placer);
    while (control->reads.first)
        free(aligned_pop(&control->reads));
}

struct consumer *control_new(const struct pipeline_options *options, const struct aligned *aligned,
                             struct tally *tally, struct diagnostics *diagnostics)
{
    struct control *control = malloc(sizeof *control);
    if (!control)
        return NULL;
    *control = (struct control){
        {.letters = add_letters, .end_record = end_record, .finish = finish, .release = release},
        diagnostics,
        *options->request,
        .tally = &tally->consumer,
        .tally_alone = {&control->tally, 1},
        .placer_alone = {&control->placer, 1},
        .real_reads = aligned,
        .reads = {options->request}};
    struct request *request = &control->request;
    request->needs_details = request->options.alignments = false;
    request->shuffle = (struct shuffling){request->control_window, request->shuffle.seed, true};
    control->shuffler = shuffler_for(&control->source.stream, request->shuffle,
                                     &tally->settings->alphabet, diagnostics);
    const struct pipeline_options own = {request,
                                         aligned ? &control->placer_alone : &control->tally_alone,
                                         .pool = options->pool, .batch_size = options->batch_size};
    if ((!aligned || (control->placer = placer_new(&control->reads, &control->tally_alone, false,
                                                   diagnostics))) &&
        (control->pipeline = pipeline_new(&own, diagnostics)))
        return &control->consumer;
    consumer_free(&control->consumer);
    return NULL;
}
