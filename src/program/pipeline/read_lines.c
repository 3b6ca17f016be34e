/* Each record places the results that it stores. An aligner may split a read at an expansion, and
 * several records then hold some of its letters. The read gets one line there: the one that shows
 * most of the repeat. */
#include "program/pipeline/read_lines.h"

#include "library/common/kinds.h"
#include "program/reads/anchors.h"

/* An aligner may stop so many unique letters short of a repeat. */
#define MOST_LETTERS_BEFORE 100
/* Bases. Another path places a repeat's flank only if it skips no more. */
#define MOST_SKIPPED 1000

struct candidate_line {
    struct searched_record *record;
    abelrun_run *result;
    struct interval letters, place, blocks;
    bool is_copy; /* another record shows the same letters better */
};

static const struct reference_sequence *sequence_of(const struct line_maker *maker,
                                                    const struct mapped_read *read)
{
    return &maker->aligned->sequences.items[read->alignment->sequence];
}

static void search_clips(struct line_maker *maker)
{
    if (!maker->has_searched_clips)
        chain_search_clips(&maker->chain, (struct interval){0}, (struct interval){0});
    maker->has_searched_clips = true;
}

static bool has_few_unique(struct chain *chain, enum side side, struct outward letters)
{
    return outward_length(letters) <= MOST_LETTERS_BEFORE ||
           count_unique(&chain->unique, side, letters, MOST_LETTERS_BEFORE) <= MOST_LETTERS_BEFORE;
}

/* A result in a clip lies at the last base that is aligned or matched before it. False if too many
 * unique letters come between. */
static bool place_in_clip(struct line_maker *maker, struct candidate_line *line, enum side side)
{
    struct chain *chain = &maker->chain;
    const struct mapped_read *read = &line->record->read;
    const int64_t start = facing(side, line->letters).from;
    struct point last = {facing(side, read->map.unclipped).to, facing(side, read->map.span).to};
    const int64_t limit = last.base + CLIP_REACH;
    if (start - last.letter >= FLANK)
        search_clips(maker);
    for (size_t i = chain->records.count; i < chain->paths.count; i++) {
        const struct read_map *path = &chain->paths.items[i];
        const struct outward matched = facing(side, path->unclipped);
        if (path->alignment != read->alignment || matched.from < last.letter ||
            matched.from + FLANK > start)
            continue;
        const size_t inwards = block_past(path, other_side(side), (struct point){-start, -NOWHERE});
        const struct block block = block_at(path, side, path->stretches.count - 1 - inwards);
        const int64_t letter = LESSER(block.letters.to, start),
                      base = block.bases.from + letter - block.letters.from;
        if (base > last.base && base <= limit)
            last = (struct point){letter, base};
    }
    line->blocks = line->place = forward(side, (struct outward){last.base - 1, last.base});
    return has_few_unique(chain, side, (struct outward){last.letter, start});
}

/* False if it has no place. */
static bool place_line(struct line_maker *maker, struct candidate_line *line)
{
    const struct read_map *map = &line->record->read.map;
    FOR_EACH_SIDE (side)
        if (facing(side, line->letters).from >= facing(side, map->unclipped).to)
            return place_in_clip(maker, line, side);
    struct interval place = read_map_place(map, line->letters);
    struct interval blocks =
        read_map_place(map, (struct interval){line->letters.start + line->result->head,
                                              line->letters.end - line->result->tail});
    if (place.start == place.end) {
        place.start = LESSER(place.start, map->span.end - 1);
        place.end = place.start + 1;
        blocks = place;
    }
    line->place = place;
    line->blocks =
        (struct interval){LESSER(blocks.start, place.end), LESSER(blocks.end, place.end)};
    return true;
}

static bool list_candidates(struct line_maker *maker)
{
    maker->candidates.count = 0;
    for (size_t i = 0; i < maker->chain.records.count; i++) {
        struct searched_record *record = (struct searched_record *)maker->chain.records.items[i];
        const uint64_t first = record->read.stored.start;
        for (size_t j = 0; j < record->results.count && interval_length(record->read.map.unclipped);
             j++) {
            abelrun_run *result = &record->results.items[j];
            struct candidate_line line = {
                record, result, {first + result->start, first + result->end}};
            if (place_line(maker, &line) && !ARRAY_PUSH(&maker->candidates, line))
                return false;
        }
    }
    return true;
}

/* Does a hard clip come so soon after the result that its repeat may go on there? */
static bool is_cut(const struct candidate_line *line, enum side side)
{
    const struct mapped_read *read = &line->record->read;
    const int64_t end = facing(side, read->stored).to;
    return end < facing(side, (struct interval){0, read->alignment->read_length}).to &&
           end - facing(side, line->letters).to < FLANK;
}

/* The first starts no later in the read. A part of a long locus can have another consensus, so
 * those go by their period. */
static bool show_same_repeat(const struct chain *chain, const struct candidate_line *one,
                             const struct candidate_line *other)
{
    const abelrun_run *left = one->result, *right = other->result;
    if (one->record == other->record ||
        (left->kind
             ? left->period != right->period || (is_reversal(left) && left->kind != right->kind)
             : abelrun_vector_compare(&left->vector, &right->vector) != 0))
        return false;
    const int64_t shared =
        outward_length(outward_shared(facing(RIGHT, one->letters), facing(RIGHT, other->letters)));
    const struct interval between = {one->record->read.stored.end,
                                     other->record->read.stored.start};
    return 2 * shared >
               (int64_t)LESSER(interval_length(one->letters), interval_length(other->letters)) ||
           (is_cut(one, RIGHT) && is_cut(other, LEFT) && !chain_stores_any(chain, between));
}

static bool shows_more(const struct candidate_line *one, const struct candidate_line *other)
{
    if (interval_length(one->letters) != interval_length(other->letters))
        return interval_length(one->letters) > interval_length(other->letters);
    if (interval_length(one->place) != interval_length(other->place))
        return interval_length(one->place) > interval_length(other->place);
    return one->record->number < other->record->number;
}

static int by_first_letter(const void *left, const void *right)
{
    return COMPARE(((const struct candidate_line *)left)->letters.start,
                   ((const struct candidate_line *)right)->letters.start);
}

static void mark_copies(struct line_maker *maker)
{
    struct candidate_line *first = maker->candidates.items;
    const size_t count = maker->candidates.count;
    SORT(struct candidate_line, first, count, by_first_letter);
    for (size_t i = 0; i < count; i++) {
        struct candidate_line *one = &first[i];
        for (struct candidate_line *other = one + 1;
             other < first + count &&
             (other->letters.start < one->letters.end || is_cut(one, RIGHT));
             other++)
            if (show_same_repeat(&maker->chain, one, other))
                (shows_more(one, other) ? other : one)->is_copy = true;
    }
}

static bool has_anchor(struct chain *chain, const struct candidate_line *line, enum side side,
                       size_t first_path)
{
    const struct point end = {facing(side, line->letters).to, facing(side, line->place).to};
    for (size_t i = first_path; i < chain->paths.count; i++) {
        const struct read_map *path = &chain->paths.items[i];
        const bool is_own =
            i < chain->records.count && path->alignment == line->record->read.alignment;
        /* The line's place may be a little off, where the aligner laid copies on the flank. */
        const struct anchor_question question = {
            side,
            {end.letter, is_own ? -NOWHERE : end.base - MOST_SKIPPED},
            line->result->period,
            &(interval_list){0}};
        const struct read_anchor anchor = find_anchor(chain, path, &question);
        if (anchor.path &&
            (is_own ||
             (anchor.inner.base - end.base) - (anchor.inner.letter - end.letter) <= MOST_SKIPPED))
            return true;
    }
    return false;
}

static bool has_flank(struct line_maker *maker, const struct candidate_line *line, enum side side)
{
    struct chain *chain = &maker->chain;
    const struct outward after = {facing(side, line->letters).to, NOWHERE};
    if (is_cut(line, side))
        return false;
    /* The repeat has surely ended if the read is aligned so far beyond it. */
    if (facing(side, line->record->read.map.unclipped).to - after.from >= CLIP_REACH ||
        has_anchor(chain, line, side, 0) ||
        first_unique(&chain->unique, side, after, LONG_FLANK) < NOWHERE)
        return true;
    const size_t known_paths = chain->paths.count;
    search_clips(maker);
    return has_anchor(chain, line, side, known_paths);
}

/* On a circle, a line that starts past the end lies at the start, and one across the end is cut. */
static struct interval wrapped(struct interval part, uint64_t line_start, uint64_t length)
{
    const uint64_t turns = line_start - line_start % length;
    return (struct interval){LESSER(part.start - turns, length), LESSER(part.end - turns, length)};
}

static bool add_line(struct line_maker *maker, const struct candidate_line *candidate)
{
    const struct searched_record *record = candidate->record;
    const struct alignment *read = record->read.alignment;
    const struct reference_sequence *sequence = sequence_of(maker, &record->read);
    const struct interval place =
        wrapped(candidate->place, candidate->place.start, sequence->length);
    if (candidate->is_copy ||
        (sequence->regions && !intervals_overlap(sequence->regions, place.start, place.end)))
        return true;
    const struct placed_line line = {
        place,
        {read->name, read->haplotype, read->is_reverse ? '-' : '+',
         has_flank(maker, candidate, LEFT) && has_flank(maker, candidate, RIGHT),
         wrapped(candidate->blocks, candidate->place.start, sequence->length),
         .letters = (const uint8_t *)record->read.letters + candidate->result->start},
        .record_number = record->number,
        .number = (uint32_t)(candidate->result - record->results.items)};
    return lines_add(&maker->lines, &line, candidate->result,
                     maker->keeps_letters ? interval_length(candidate->letters) : 0);
}

bool add_read_lines(struct line_maker *maker, const read_pointer *records, size_t count)
{
    struct chain *chain = &maker->chain;
    for (int is_reverse = 0; is_reverse <= 1; is_reverse++) {
        if (!chain_set(chain, maker->aligned, records, count, is_reverse))
            continue;
        maker->has_searched_clips = false;
        chain->is_out_of_memory |= !list_candidates(maker);
        if (chain->records.count > 1)
            mark_copies(maker);
        for (size_t i = 0; i < maker->candidates.count && !chain_has_failed(chain); i++)
            chain->is_out_of_memory |= !add_line(maker, &maker->candidates.items[i]);
    }
    return !chain_has_failed(chain);
}

void line_maker_release(struct line_maker *maker)
{
    lines_drop(&maker->lines, maker->lines.count);
    free(maker->lines.items);
    chain_release(&maker->chain);
    free(maker->candidates.items);
}
