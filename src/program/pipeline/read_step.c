#include "program/pipeline/read_step.h"

#include "library/kernels/kernels.h"
#include "program/output/consumer.h"

#define MOST_AT_ONCE ((size_t)1 << 18)
/* What a segment counts for, beside its name, against the size of a batch. */
#define SEGMENT_COST 16

static bool make_room(struct read_step *step, size_t count)
{
    struct batch *batch = step->batch;
    return !step->diagnostics->failed &&
           require_memory(
               step->diagnostics,
               ARRAY_RESERVE(&batch->letters, batch->letters.count + count + KERNEL_SLACK));
}

/* The segment that letters from `step->end` on go to. NULL if out of memory. */
static struct segment *open_segment(struct read_step *step)
{
    struct batch *batch = step->batch;
    if (batch->segments.count && !batch_last_segment(batch)->is_closed)
        return batch_last_segment(batch);
    size_t length = strlen(step->place->name);
    struct segment segment = {.from = batch->letters.count,
                              .to = batch->letters.count,
                              .origin = step->end,
                              .name = batch->names.count,
                              .name_length = length,
                              .regions = step->wanted};
    if (!require_memory(step->diagnostics,
                        ARRAY_RESERVE(&batch->names, segment.name + length + 1) &&
                            ARRAY_PUSH(&batch->segments, segment)))
        return NULL;
    memcpy(batch->names.items + segment.name, step->place->name, length + 1);
    batch->names.count += length + 1;
    return batch_last_segment(batch);
}

static void close_segment(struct read_step *step, bool ends_record, uint64_t record_length)
{
    struct segment *segment = make_room(step, 1) ? open_segment(step) : NULL;
    if (!segment)
        return;
    segment->is_closed = true;
    segment->ends_record = ends_record;
    segment->record_length = record_length;
    step->batch->letters.items[step->batch->letters.count++] = SEPARATOR;
    step->is_open = false;
}

static void report_progress(struct read_step *step)
{
    if (step->on_progress && step->letters - step->letters_reported >= MOST_AT_ONCE) {
        step->on_progress(step->context, step->place->name, step->letters);
        step->letters_reported = step->letters;
    }
}

static void read_letters(struct read_step *step, struct record_stream *stream)
{
    if (stream->position != step->end && step->is_open)
        close_segment(step, false, 0);
    step->end = stream->position;

    struct batch *batch = step->batch;
    size_t used = batch->letters.count, size = step->open_size;
    size_t room = LESSER(MOST_AT_ONCE, used < size ? size - used : size);
    if (!make_room(step, room))
        return;
    size_t count = stream->take_letters(stream, batch->letters.items + used, room);
    step->letters += count;
    report_progress(step);
    if (count == 0 || !wants_any(step->wanted))
        return;
    if (batch->request->search->needs_whole_records &&
        stream->position > ABELRUN_MAX_ALL_PERIODS_LENGTH) {
        fail_at(step->diagnostics, step->place,
                "the record is over the limit of 1,000,000 letters for -p all; give a range, such "
                "as -p 1-1000");
        return;
    }
    struct segment *segment = open_segment(step);
    if (!segment)
        return;
    batch->has_known |= segment->is_known = stream->is_known;
    segment->known_settled = stream->is_known ? stream->known_settled : UINT64_MAX;
    for (size_t i = 0; i < stream->known_count; i++)
        require_memory(step->diagnostics, abelrun_runs_add(&batch->known, &stream->known[i],
                                                           batch->start + used - step->end));
    segment->to = batch->letters.count += count;
    step->end += count;
    step->is_open = true;
}

static bool is_full(const struct read_step *step)
{
    const struct batch *batch = step->batch;
    if (step->is_open)
        return batch->letters.count >= step->open_size &&
               !batch->request->search->needs_whole_records;
    return batch->letters.count + batch->names.count + SEGMENT_COST * batch->segments.count >=
           step->batch_size;
}

bool read_batch(struct read_step *step, struct record_stream *stream)
{
    while (!step->diagnostics->failed && !is_full(step)) {
        if (!step->place) {
            if (!(step->place = stream->next_record(stream)))
                return false;
            step->wanted =
                step->regions ? regions_select(step->regions, step->place->name) : stream->regions;
            step->end = 0;
        } else if (stream->has_letters(stream)) {
            read_letters(step, stream);
        } else if (stream->is_waiting) {
            return false;
        } else {
            close_segment(step, true, stream->position);
            if (step->regions && !step->diagnostics->failed)
                regions_end_record(step->regions, step->place, stream->position);
            step->place = NULL;
        }
    }
    return !step->diagnostics->failed;
}

void drop_open_record(struct read_step *step)
{
    const struct segment *last = batch_last_segment(step->batch);
    if (last && !last->is_closed) {
        step->batch->letters.count = last->from;
        step->batch->segments.count--;
        abelrun_runs_drop_from(&step->batch->known, step->batch->start + last->from);
    }
}
