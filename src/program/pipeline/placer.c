/* Reads come in order of their first aligned base, and no result lies before its read's. So a line
 * waits only until the reads have passed it, and what is held follows their depth and length. */
#include "program/pipeline/placer.h"

#include "program/pipeline/placed_lines.h"
#include "program/pipeline/read_map.h"

/* A repeat is whole if the read goes on for so many letters at both of its ends. */
#define WHOLE_FLANK 20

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
    struct read_map map;

    size_t sequence; /* at hand */
    line_list lines;
    size_t kept;            /* lines, when some were last passed on */
    uint64_t furthest_end;  /* of the lines */
    bool has_supplementary; /* among them, perhaps */
};

static struct record record_at_hand(const struct placer *placer)
{
    const struct reference_sequence *sequence = &placer->aligned->sequences.items[placer->sequence];
    return (struct record){sequence->name, strlen(sequence->name), sequence->regions};
}

/* Passes on the lines that no read from this position on can come before, or be a copy of. */
static void pass_on(struct placer *placer, uint64_t position)
{
    line_list *lines = &placer->lines;
    lines_arrange(lines, placer->has_supplementary);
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
    placer->kept = lines->count;
    placer->has_supplementary &= lines->count > 0;
}

static void end_sequences(struct placer *placer, size_t next)
{
    for (; placer->sequence < next && !placer->diagnostics->failed; placer->sequence++) {
        pass_on(placer, UINT64_MAX);
        struct record record = record_at_hand(placer);
        TELL(placer->consumers, wants_any(record.regions), end_record, &record,
             placer->aligned->sequences.items[placer->sequence].length)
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

static bool add_line(struct placer *placer, const struct alignment *read, uint64_t read_length,
                     size_t number)
{
    const struct read_map *map = &placer->map;
    const interval_list *regions = placer->aligned->sequences.items[placer->sequence].regions;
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
    if (regions && !intervals_overlap(regions, place.start, place.end))
        return true;
    const struct placed_line line = {
        place,
        {read->name, read->haplotype, read->is_reverse ? '-' : '+',
         result->start >= WHOLE_FLANK && result->end + WHOLE_FLANK <= read_length, blocks,
         .letters = placer->letters.items + result->start},
        .read_number = placer->reads,
        .hard_clip = map->hard_clip,
        .number = (uint32_t)number,
        .is_supplementary = read->is_supplementary};
    placer->furthest_end = GREATER(placer->furthest_end, place.end);
    placer->has_supplementary |= read->is_supplementary;
    return lines_add(&placer->lines, &line, result,
                     placer->keeps_letters ? result->end - result->start : 0);
}

static bool place_results(struct placer *placer, const struct alignment *read, uint64_t read_length)
{
    if (!read_map_set(&placer->map, read,
                      placer->aligned->sequences.items[placer->sequence].length))
        return false;
    struct interval unclipped = placer->map.unclipped;
    for (size_t i = 0; i < placer->results.count && interval_length(unclipped) > 0; i++) {
        const abelrun_run *result = &placer->results.items[i];
        if (result->end >= unclipped.start && result->start <= unclipped.end &&
            !add_line(placer, read, read_length, i))
            return false;
    }
    return true;
}

static void end_read(struct consumer *consumer, const struct record *record, uint64_t length)
{
    (void)record;
    struct placer *placer = (struct placer *)consumer;
    if (placer->diagnostics->failed)
        return;
    struct alignment *read = aligned_pop(placer->aligned);
    end_sequences(placer, read->sequence);
    /* Lines are sorted whenever they have doubled, so each is sorted only a few times. */
    if (placer->lines.count > 2 * placer->kept ||
        (placer->lines.count && placer->furthest_end + SPLIT_REACH < read->position))
        pass_on(placer, read->position);
    allocated(placer->diagnostics, !placer->results.count || place_results(placer, read, length));
    placer->reads++;
    free(read);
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
    free(placer->map.stretches.items);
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
                                  keeps_letters};
    return (struct consumer *)placer;
}
