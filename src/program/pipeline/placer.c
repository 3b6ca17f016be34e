/* Reads come in order of their first aligned base, and no result lies more than a clip's reach
 * before that. A clipped record waits until no other of its read can come, and a line until the
 * reads have passed it. So what is held follows their depth and length. */
#include "program/pipeline/placer.h"

#include "program/pipeline/read_lines.h"

struct placer {
    struct consumer consumer;
    struct aligned *aligned;
    const consumer_list *consumers;
    struct diagnostics *diagnostics;
    struct line_maker maker;

    /* The record at hand. */
    struct searched_record record;
    ARRAY(char) letters;

    size_t sequence; /* at hand */
    /* Each is the start of a searched record that is followed by its letters. Until its turn comes,
     * its map has no stretches, which take more room than its CIGAR. */
    ARRAY(read_pointer) waiting;
    size_t kept;           /* of those and of the lines, when lines were last passed on */
    uint64_t furthest_end; /* of the records */
};

static const struct reference_sequence *sequence_at_hand(const struct placer *placer)
{
    return &placer->aligned->sequences.items[placer->sequence];
}

static struct record record_at_hand(const struct placer *placer)
{
    const struct reference_sequence *sequence = sequence_at_hand(placer);
    return (struct record){sequence->name, strlen(sequence->name), sequence->regions,
                           .library = &placer->aligned->request->library};
}

static void forget(read_pointer waiting)
{
    struct searched_record *record = (struct searched_record *)waiting;
    free(record->read.alignment);
    free(record->read.map.stretches.items);
    abelrun_runs_free(&record->results);
    free(record);
}

static void place_read(struct placer *placer, const read_pointer *records, size_t count)
{
    bool has_memory = true;
    for (size_t i = 0; i < count; i++)
        has_memory &= map_read((struct mapped_read *)records[i], records[i]->alignment,
                               alignment_limit(sequence_at_hand(placer)));
    if (require_memory(placer->diagnostics, has_memory) &&
        !add_read_lines(&placer->maker, records, count))
        chain_report(&placer->maker.chain, placer->diagnostics);
}

static int compare_waiting(const void *left, const void *right)
{
    const struct searched_record *one = *(const struct searched_record *const *)left,
                                 *other = *(const struct searched_record *const *)right;
    const int by_read = compare_reads(one->read.alignment, other->read.alignment);
    return by_read ? by_read : COMPARE(one->number, other->number);
}

/* Places the reads that can get no more records from this position on. Returns where the first of
 * the others starts, or the position. */
static uint64_t place_waiting(struct placer *placer, uint64_t position)
{
    read_pointer *records = placer->waiting.items;
    const size_t count = placer->waiting.count;
    uint64_t earliest = position;
    SORT(read_pointer, records, count, compare_waiting);
    placer->waiting.count = 0;
    for (size_t first = 0, end = 0; first < count; first = end) {
        uint64_t reach = 0;
        do
            reach = GREATER(reach, records[end]->map.span.end + CLIP_REACH);
        while (++end < count && records[end]->map.span.start <= reach &&
               compare_reads(records[first]->alignment, records[end]->alignment) == 0);
        if (reach >= position) {
            earliest = LESSER(earliest, records[first]->map.span.start);
            while (first < end)
                records[placer->waiting.count++] = records[first++];
        }
        while (first < end) {
            const size_t same = count_records(records + first, end - first);
            place_read(placer, records + first, same);
            for (const size_t next = first + same; first < next; first++)
                forget(records[first]);
        }
    }
    return earliest;
}

/* Passes on the lines that no read from this position on can come before. */
static void pass_on(struct placer *placer, uint64_t position)
{
    line_list *lines = &placer->maker.lines;
    const uint64_t earliest = place_waiting(placer, position);
    lines_sort(lines);
    struct record record = record_at_hand(placer);
    size_t done = 0;
    for (; done < lines->count && lines->items[done]->place.start + CLIP_REACH < earliest; done++) {
        const struct placed_line *line = lines->items[done];
        abelrun_run placed = *line->placement.in_read;
        placed.start = line->place.start;
        placed.end = line->place.end;
        record.placement = &line->placement;
        if (!placer->diagnostics->failed)
            TELL(placer->consumers, true, run, &record, &placed)
    }
    lines_drop(lines, done);
    placer->kept = lines->count + placer->waiting.count;
}

static void end_sequences(struct placer *placer, size_t next)
{
    for (; placer->sequence < next && !placer->diagnostics->failed; placer->sequence++) {
        pass_on(placer, UINT64_MAX);
        struct record record = record_at_hand(placer);
        TELL(placer->consumers, wants_any(record.regions), end_record, &record,
             sequence_at_hand(placer)->length)
        placer->furthest_end = 0;
    }
}

static void add_letters(struct consumer *consumer, const struct record *record, uint64_t start,
                        const uint8_t *letters, size_t count)
{
    (void)record;
    struct placer *placer = (struct placer *)consumer;
    if (!require_memory(placer->diagnostics,
                        ARRAY_RESERVE(&placer->letters, start + count) && placer->letters.items))
        return;
    memcpy(placer->letters.items + start, letters, count);
    TELL(placer->consumers, true, read_letters, letters, count)
}

static void add_result(struct consumer *consumer, const struct record *record,
                       const abelrun_run *run)
{
    (void)record;
    struct placer *placer = (struct placer *)consumer;
    require_memory(placer->diagnostics, abelrun_runs_add(&placer->record.results, run, 0));
}

/* Takes the record at hand over, with its alignment and its results. False if out of memory. */
static bool hold_record(struct placer *placer, uint64_t length)
{
    struct searched_record *record = &placer->record, *held = malloc(sizeof *held + length);
    if (!held || !ARRAY_PUSH(&placer->waiting, &held->read)) {
        free(held);
        return false;
    }
    *held = *record;
    held->read.letters = memcpy(held + 1, record->read.letters, length);
    held->read.map = (struct read_map){.span = record->read.map.span};
    /* Room for results that never came is given back. */
    abelrun_run *fitted = record->results.count
                              ? realloc(held->results.items, record->results.count * sizeof *fitted)
                              : NULL;
    if (fitted)
        held->results = (run_list){fitted, record->results.count, record->results.count};
    record->read.alignment = NULL;
    record->results = (run_list){0};
    return true;
}

static void end_read(struct consumer *consumer, const struct record *unused, uint64_t length)
{
    (void)unused;
    struct placer *placer = (struct placer *)consumer;
    if (placer->diagnostics->failed)
        return;
    struct searched_record *record = &placer->record;
    struct alignment *read = aligned_pop(placer->aligned);
    end_sequences(placer, read->sequence);
    /* Lines are sorted whenever they have doubled, so each is sorted only a few times. On a circle
     * they all wait, since its last reads reach its start. */
    const size_t held = placer->maker.lines.count + placer->waiting.count;
    if (held && sequence_at_hand(placer)->is_circular && placer->waiting.count > 2 * placer->kept) {
        place_waiting(placer, read->position);
        placer->kept = placer->waiting.count;
    } else if (held && !sequence_at_hand(placer)->is_circular &&
               (held > 2 * placer->kept ||
                placer->furthest_end + 2 * (uint64_t)CLIP_REACH < read->position)) {
        pass_on(placer, read->position);
    }
    record->read.letters = placer->letters.items;
    if (require_memory(placer->diagnostics,
                       map_read(&record->read, read, alignment_limit(sequence_at_hand(placer))))) {
        placer->furthest_end = GREATER(placer->furthest_end, record->read.map.span.end);
        if (interval_length(record->read.map.unclipped) < read->read_length)
            require_memory(placer->diagnostics, hold_record(placer, length));
        else if (record->results.count &&
                 !add_read_lines(&placer->maker, &(read_pointer){&record->read}, 1))
            chain_report(&placer->maker.chain, placer->diagnostics);
    }
    free(record->read.alignment);
    record->number++;
    abelrun_runs_truncate(&record->results, 0);
}

static void finish(struct consumer *consumer)
{
    struct placer *placer = (struct placer *)consumer;
    end_sequences(placer, placer->aligned->sequences.count);
}

static void release(struct consumer *consumer)
{
    struct placer *placer = (struct placer *)consumer;
    free(placer->letters.items);
    abelrun_runs_free(&placer->record.results);
    free(placer->record.read.map.stretches.items);
    for (size_t i = 0; i < placer->waiting.count; i++)
        forget(placer->waiting.items[i]);
    free(placer->waiting.items);
    line_maker_release(&placer->maker);
}

struct consumer *placer_new(struct aligned *aligned, const consumer_list *consumers,
                            bool keeps_letters, struct diagnostics *diagnostics)
{
    struct placer *placer = malloc(sizeof *placer);
    if (placer)
        *placer =
            (struct placer){{.letters = add_letters,
                             .run = add_result,
                             .end_record = end_read,
                             .finish = finish,
                             .release = release},
                            aligned,
                            consumers,
                            diagnostics,
                            {aligned, keeps_letters, .chain = {{&aligned->request->options}}}};
    return (struct consumer *)placer;
}
