#include "program/pipeline/write_step.h"

/* The segment at hand. */
struct cursor {
    const consumer_list *consumers;
    struct record record;
    uint64_t end;   /* in the stream */
    uint64_t shift; /* from the stream's coordinates to the record's, modulo 2^64 */
};

/* Passes on the results from `*next` on that start before the segment's end. `inspected` may be
 * NULL. */
static void write_runs(struct cursor *cursor, const run_list *runs,
                       const struct inspected *inspected, size_t *next)
{
    for (; *next < runs->count && runs->items[*next].start < cursor->end; ++*next) {
        abelrun_run *run = &runs->items[*next];
        run->start += cursor->shift;
        run->end += cursor->shift;
        cursor->record.details = details_at(inspected, *next);
        bool is_selected = record_selects(&cursor->record, run->start, run->end);
        TELL(cursor->consumers, is_selected, run, &cursor->record, run)
    }
}

void write_batch(struct batch *batch, const consumer_list *consumers,
                 struct diagnostics *diagnostics)
{
    if (batch->status != ABELRUN_OK)
        fail_at(diagnostics, NULL, "%s", abelrun_status_text(batch->status));
    size_t next_known = 0, next_earlier = 0, next = batch->first_run;
    for (size_t i = 0; i < batch->segments.count && !diagnostics->failed; i++) {
        const struct segment *segment = &batch->segments.items[i];
        struct cursor cursor = {consumers,
                                {batch->names.items + segment->name, segment->name_length,
                                 segment->regions, .library = &batch->request->library},
                                batch->start + segment->to,
                                segment->origin - (batch->start + segment->from)};
        bool is_selected = wants_any(segment->regions);
        if (segment->from < segment->to)
            TELL(consumers, is_selected, letters, &cursor.record, segment->origin,
                 batch->letters.items + segment->from, segment->to - segment->from)
        write_runs(&cursor, &batch->known, NULL, &next_known);
        write_runs(&cursor, &batch->earlier, NULL, &next_earlier);
        write_runs(&cursor, &batch->runs, &batch->inspected, &next);
        if (segment->ends_record)
            TELL(consumers, is_selected, end_record, &cursor.record, segment->record_length)
        else if (!segment->is_closed)
            TELL(consumers, is_selected, settle, &cursor.record,
                 LESSER(batch->settled + cursor.shift, segment->known_settled))
    }
}
