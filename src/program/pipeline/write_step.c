#include "program/pipeline/write_step.h"

/* Calls one function of each consumer that has it and is to hear of this. */
#define TELL(dispatcher, is_selected, function, ...)                                   \
    for (size_t each = 0; each < (dispatcher)->consumers->count; each++) {             \
        struct consumer *consumer = (dispatcher)->consumers->items[each];              \
        if (consumer->function && ((is_selected) || consumer->applies_regions_itself)) \
            consumer->function(consumer, &(dispatcher)->record, __VA_ARGS__);          \
    }

struct segment *dispatcher_add_segment(struct dispatcher *dispatcher, const char *name,
                                       struct segment segment)
{
    segment.name_length = strlen(name);
    segment.end = UINT64_MAX;
    size_t size = segment.name_length + 1;
    if (!allocated(dispatcher->diagnostics,
                   ARRAY_RESERVE(&dispatcher->names, dispatcher->names.count + size) &&
                       ARRAY_PUSH(&dispatcher->segments, segment)))
        return NULL;
    memcpy(dispatcher->names.items + dispatcher->names.count, name, size);
    dispatcher->names.count += size;
    return dispatcher_last_segment(dispatcher);
}

static int tell_run(const abelrun_run *run, void *context)
{
    struct dispatcher *dispatcher = context;
    bool is_selected = record_selects(&dispatcher->record, run->start, run->end);
    TELL(dispatcher, is_selected, run, run)
    return 0;
}

/* Passes on the runs from `*next` on that lie in the segment. */
static void pass_runs(struct dispatcher *dispatcher, const struct segment *segment,
                      const run_array *runs, size_t *next)
{
    for (; *next < runs->count && runs->items[*next].start < segment->end; ++*next) {
        abelrun_run *run = &runs->items[*next];
        run->start += segment->origin - segment->start;
        run->end += segment->origin - segment->start;
        if (dispatcher->thins)
            allocated(dispatcher->diagnostics,
                      abelrun_redundancy_add(&dispatcher->redundancy, run));
        else
            tell_run(run, dispatcher);
    }
}

static uint64_t release_runs(struct dispatcher *dispatcher, uint64_t settled)
{
    if (dispatcher->thins)
        abelrun_redundancy_release(&dispatcher->redundancy, &settled,
                                   &(struct receiver){tell_run, dispatcher});
    return settled;
}

void dispatcher_dispatch(struct dispatcher *dispatcher, const struct batch *batch,
                         const run_array *earlier, uint64_t settled)
{
    uint64_t batch_end = batch->start + batch->letters.count;
    size_t next_earlier = 0, next = batch->first_run;
    while (dispatcher->segments_front < dispatcher->segments.count &&
           !dispatcher->diagnostics->failed) {
        const struct segment *segment = &dispatcher->segments.items[dispatcher->segments_front];
        if (segment->start >= batch_end)
            break;
        dispatcher->record = (struct record){dispatcher->names.items + dispatcher->names_front,
                                             segment->name_length, segment->regions};
        bool is_selected = wants_any(segment->regions);
        uint64_t from = GREATER(segment->start, batch->start), to = LESSER(segment->end, batch_end);
        uint64_t shift = segment->origin - segment->start;
        if (from < to)
            TELL(dispatcher, is_selected, letters, from + shift,
                 batch->letters.items + (from - batch->start), to - from)
        pass_runs(dispatcher, segment, earlier, &next_earlier);
        pass_runs(dispatcher, segment, &batch->runs, &next);
        if (segment->end >= batch_end) {
            uint64_t position = release_runs(dispatcher, GREATER(settled, segment->start) + shift);
            TELL(dispatcher, is_selected, settle, position)
            break;
        }
        release_runs(dispatcher, UINT64_MAX);
        abelrun_redundancy_reset(&dispatcher->redundancy);
        if (segment->ends_record)
            TELL(dispatcher, is_selected, end_record, segment->record_length)
        dispatcher->names_front += segment->name_length + 1;
        dispatcher->segments_front++;
    }
    ARRAY_COMPACT(&dispatcher->segments, &dispatcher->segments_front);
    ARRAY_COMPACT(&dispatcher->names, &dispatcher->names_front);
}

void dispatcher_free(struct dispatcher *dispatcher)
{
    abelrun_redundancy_free(&dispatcher->redundancy);
    free(dispatcher->segments.items);
    free(dispatcher->names.items);
}
