/* Reads come in order of their first aligned base, and no result lies before its read's. So a line
 * waits only until the reads have passed it, and what is held follows their depth and length. */
#include "program/pipeline/placer.h"

#include "program/pipeline/placed_lines.h"

struct placer {
    struct consumer consumer;
    struct aligned *aligned;
    const consumer_list *consumers;
    struct diagnostics *diagnostics;

    bool keeps_letters;

    /* The read at hand. */
    uint64_t reads; /* before it */
    ARRAY(uint8_t) letters;
    run_list results;
    struct mapped_read read;
    struct flank_finder flanks;

    size_t sequence; /* at hand */
    line_list lines;
    clipped_list clipped;
    size_t kept;           /* of both, when lines were last passed on */
    uint64_t furthest_end; /* of the lines */
};

static const struct reference_sequence *sequence_at_hand(const struct placer *placer)
{
    return &placer->aligned->sequences.items[placer->sequence];
}

static struct record record_at_hand(const struct placer *placer)
{
    const struct reference_sequence *sequence = sequence_at_hand(placer);
    return (struct record){sequence->name, strlen(sequence->name), sequence->regions,
                           .motif_names = &placer->aligned->request->library.names};
}

/* Forgets those that can place no flank for a read from this position on. */
static void forget_clipped(clipped_list *clipped, uint64_t position)
{
    size_t kept = 0;
    for (size_t i = 0; i < clipped->count; i++)
        if (clipped->items[i].span.end + SPLIT_REACH >= position)
            clipped->items[kept++] = clipped->items[i];
        else
            free(clipped->items[i].alignment);
    clipped->count = kept;
}

/* Passes on the lines that no read from this position on can come before, or be a copy of. */
static void pass_on(struct placer *placer, uint64_t position)
{
    line_list *lines = &placer->lines;
    lines_arrange(lines, &placer->clipped);
    struct record record = record_at_hand(placer);
    size_t done = 0;
    for (; done < lines->count && lines->items[done]->place.end + SPLIT_REACH < position; done++) {
        const struct placed_line *line = lines->items[done];
        abelrun_run placed = *line->placement.in_read;
        placed.start = line->place.start;
        placed.end = line->place.end;
        record.placement = &line->placement;
        if (!line->is_copy && !placer->diagnostics->failed)
            TELL(placer->consumers, true, run, &record, &placed)
    }
    lines_drop(lines, done);
    forget_clipped(&placer->clipped, position);
    placer->kept = lines->count + placer->clipped.count;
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
    if (!allocated(placer->diagnostics,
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
    allocated(placer->diagnostics, abelrun_runs_add(&placer->results, run, 0));
}

static bool has_flank(struct placer *placer, enum side side, struct interval place, int64_t end,
                      uint64_t period)
{
    struct flank_finder *finder = &placer->flanks;
    if (has_placed_flank(finder, side, end, period) ||
        next_unique(finder, side, end, LONG_FLANK).from < NOWHERE)
        return true;
    if (next_unique(finder, side, end, FLANK).from == NOWHERE)
        return false;
    const struct flank_bases flank = fetch_flank(placer->aligned, placer->sequence, side, place);
    const bool is_found = find_flank(finder, side, end, flank) < NOWHERE;
    free(flank.bases);
    return is_found;
}

/* On a circle, a line that starts past the end lies at the start, and one across the end is cut. */
static struct interval wrapped(struct interval part, uint64_t line_start, uint64_t length)
{
    const uint64_t turns = line_start - line_start % length;
    return (struct interval){LESSER(part.start - turns, length), LESSER(part.end - turns, length)};
}

static bool add_line(struct placer *placer, size_t number)
{
    const struct alignment *read = placer->read.alignment;
    const struct read_map *map = &placer->read.map;
    const interval_list *regions = sequence_at_hand(placer)->regions;
    abelrun_run *result = &placer->results.items[number];
    struct interval place = read_map_place(map, (struct interval){result->start, result->end});
    struct interval blocks = read_map_place(
        map, (struct interval){result->start + result->head, result->end - result->tail});
    if (place.start == place.end) {
        place.start = LESSER(place.start, map->span.end - 1);
        place.end = place.start + 1;
        blocks = place;
    }
    blocks = (struct interval){LESSER(blocks.start, place.end), LESSER(blocks.end, place.end)};
    blocks = wrapped(blocks, place.start, sequence_at_hand(placer)->length);
    place = wrapped(place, place.start, sequence_at_hand(placer)->length);
    if (regions && !intervals_overlap(regions, place.start, place.end))
        return true;
    struct placed_line line = {place,
                               {read->name, read->haplotype, read->is_reverse ? '-' : '+',
                                .blocks = blocks, .letters = placer->letters.items + result->start},
                               .read_number = placer->reads,
                               .hard_clip = map->hard_clip,
                               .number = (uint32_t)number,
                               .is_supplementary = read->is_supplementary};
    const struct interval letters =
        in_whole_read(&placer->read, (struct interval){result->start, result->end});
    FOR_EACH_SIDE (side) {
        const int64_t end = facing(side, letters).to;
        if (!(line.has_flank[side] = has_flank(placer, side, place, end, result->period)))
            line.flank[side] = next_unique(&placer->flanks, side, end, FLANK).from;
    }
    line.placement.is_whole = line.has_flank[LEFT] && line.has_flank[RIGHT];
    placer->furthest_end = GREATER(placer->furthest_end, place.end);
    return lines_add(&placer->lines, &line, result,
                     placer->keeps_letters ? result->end - result->start : 0);
}

/* An aligner often stops just before a repeat, or at a change of motif in it. */
static bool is_near_alignment(struct placer *placer, const abelrun_run *result)
{
    const struct interval letters =
        in_whole_read(&placer->read, (struct interval){result->start, result->end});
    FOR_EACH_SIDE (side) {
        const struct outward between = {aligned_letters(&placer->read, side).to,
                                        facing(side, letters).from};
        if (between.to - between.from > CLIP_REACH &&
            count_unique(&placer->flanks, side, between) > CLIP_REACH)
            return false;
    }
    return true;
}

/* Takes the alignment over. */
static bool place_results(struct placer *placer, struct alignment *alignment, uint64_t length)
{
    struct mapped_read *read = &placer->read;
    *read = (struct mapped_read){alignment, read->map, placer->letters.items, length};
    flanks_set_read(&placer->flanks, read);
    bool has_memory =
        read_map_set(&read->map, alignment, alignment_limit(sequence_at_hand(placer)));
    const struct interval unclipped = read->map.unclipped, span = read->map.span;
    for (size_t i = 0; i < placer->results.count && interval_length(unclipped) && has_memory; i++)
        has_memory = !is_near_alignment(placer, &placer->results.items[i]) || add_line(placer, i);

    const struct clipped_read clipped = {alignment, span, in_whole_read(read, unclipped)};
    const bool is_clipped = interval_length(reach_of(alignment->cigar, alignment->operations,
                                                     span)) > interval_length(span);
    if (!(has_memory && is_clipped && (has_memory = ARRAY_PUSH(&placer->clipped, clipped))))
        free(alignment);
    return has_memory && !placer->flanks.is_out_of_memory;
}

static void end_read(struct consumer *consumer, const struct record *record, uint64_t length)
{
    (void)record;
    struct placer *placer = (struct placer *)consumer;
    if (placer->diagnostics->failed)
        return;
    struct alignment *read = aligned_pop(placer->aligned);
    end_sequences(placer, read->sequence);
    /* Lines are sorted whenever they have doubled, so each is sorted only a few times. On a circle
     * they all wait, since its last reads reach its start. */
    if (!sequence_at_hand(placer)->is_circular &&
        (placer->lines.count + placer->clipped.count > 2 * placer->kept ||
         (placer->lines.count && placer->furthest_end + SPLIT_REACH < read->position)))
        pass_on(placer, read->position);
    allocated(placer->diagnostics, place_results(placer, read, length));
    placer->reads++;
    abelrun_runs_truncate(&placer->results, 0);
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
    abelrun_runs_free(&placer->results);
    lines_drop(&placer->lines, placer->lines.count);
    free(placer->lines.items);
    forget_clipped(&placer->clipped, UINT64_MAX);
    free(placer->clipped.items);
    free(placer->read.map.stretches.items);
    flanks_release(&placer->flanks);
}

struct consumer *placer_new(struct aligned *aligned, const consumer_list *consumers,
                            bool keeps_letters, struct diagnostics *diagnostics)
{
    struct placer *placer = malloc(sizeof *placer);
    if (placer)
        *placer = (struct placer){{.letters = add_letters,
                                   .run = add_result,
                                   .end_record = end_read,
                                   .finish = finish,
                                   .release = release},
                                  aligned,
                                  consumers,
                                  diagnostics,
                                  keeps_letters,
                                  .flanks = {&aligned->request->options}};
    return (struct consumer *)placer;
}
