#include "program/measure/passage.h"

/* Bases. A large indel so near an edge may belong on its other side. Further away, the aligner would
 * have paid too many mismatches to put it there. */
#define INDEL_REACH 500
/* A flank matches if it saves a bit in so many of its letters, which allows one error in five. */
#define LETTERS_PER_BIT 2

static bool add_segment(struct surroundings *near, const struct passage *passage,
                        struct outward bases, const struct site *site)
{
    const struct interval place = forward(passage->side, bases);
    struct segment segment = {site ? SEGMENT_LOCUS : SEGMENT_FLANK, letters_at(near->bases, place.start),
                              interval_length(place), site ? site->motifs : NULL,
                              site ? strlen(site->motifs) : 0};
    const struct segment *last = near->segments.items + near->segments.count;
    /* Two loci of one motif may touch, and a change then belongs to the one that holds its place. */
    if (site && near->segments.count && last[-1].kind == SEGMENT_LOCUS && passage->hint) {
        const struct point edge = point_from(passage->hint, passage->side, bases.from);
        if (edge.base == bases.from && !outward_length(passage->skipped))
            segment.likely_start = (size_t)GREATER(0, edge.letter - passage->from.letter);
    }
    return ARRAY_PUSH(&near->segments, segment);
}

/* Sets the index of the first site, as the side counts them. False if out of memory. */
static bool list_segments(struct surroundings *near, const struct passage *passage, size_t *first_site)
{
    const struct outward all = outward_shared((struct outward){passage->from.base, passage->to.base},
                                              facing(passage->side, near->bases.stored));
    int64_t done = all.from;
    near->segments.count = 0;
    *first_site = SIZE_MAX;
    for (size_t i = 0; i < near->site_count; i++) {
        const struct site *site = site_at(near, passage->side, i);
        const struct outward bases = outward_shared(facing(passage->side, site->extent), all);
        if (outward_length(bases) < 0 || (!outward_length(bases) && i != target_index(near, passage->side)))
            continue;
        *first_site = LESSER(*first_site, i);
        if ((done < bases.from && !add_segment(near, passage, (struct outward){done, bases.from}, NULL)) ||
            !add_segment(near, passage, bases, site))
            return false;
        done = bases.to;
    }
    return done >= all.to || add_segment(near, passage, (struct outward){done, all.to}, NULL);
}

/* NULL if out of memory. */
static const char *letters_of(struct surroundings *near, const struct passage *passage, size_t *count)
{
    const struct interval all = forward(passage->side, (struct outward){passage->from.letter, passage->to.letter}),
                          skipped = forward(passage->side, passage->skipped);
    const char *letters = letters_at(near->chain.letters, all.start);
    *count = interval_length(all) - interval_length(skipped);
    if (!interval_length(skipped))
        return letters;
    if (!ARRAY_RESERVE(&near->letters, *count))
        return NULL;
    memcpy(near->letters.items, letters, skipped.start - all.start);
    memcpy(near->letters.items + (skipped.start - all.start), letters + (skipped.end - all.start),
           all.end - skipped.end);
    return near->letters.items;
}

static int64_t letter_of(const struct passage *passage, size_t offset)
{
    const int64_t letter = passage->from.letter + (int64_t)offset;
    return letter + (letter > passage->skipped.from) * outward_length(passage->skipped);
}

static bool match_flanks(const struct segment *first, const struct segment *end)
{
    int64_t bits = 0, letters = 0;
    for (const struct segment *each = first; each < end; each++) {
        int64_t shown = 0;
        for (size_t i = 0; each->kind == SEGMENT_FLANK && i < each->length; i++)
            shown += each->bases[i] != UNKNOWN_BASE && each->bases[i] != ABSENT_BASE;
        bits += shown ? each->bits : 0;
        letters += LESSER(shown, (int64_t)(each->end - each->start));
    }
    return (bits + FLANK) * LETTERS_PER_BIT >= letters;
}

bool divide_passage(struct surroundings *near, const struct passage *passage,
                    struct passage_result *result)
{
    struct division division = {.is_backward = passage->side == LEFT, .is_open = passage->is_open};
    size_t site;
    *result = (struct passage_result){SIZE_MAX};
    if ((near->chain.is_out_of_memory |= !list_segments(near, passage, &site) ||
                                         !(division.letters = letters_of(near, passage, &division.count))))
        return false;
    division.segments = near->segments.items;
    division.segment_count = near->segments.count;
    division.least = division.count - (size_t)(passage->is_open ? passage->to.letter - passage->least : 0);
    if (!division.segment_count || !abelrun_can_divide(&division))
        return true;
    if ((near->chain.is_out_of_memory |= !abelrun_divide(&near->division_room, &division)))
        return false;
    const struct segment *first = division.segments, *end = first + division.reached, *target = end;
    for (const struct segment *each = first; each < end; each++) {
        if (each->kind != SEGMENT_LOCUS)
            continue;
        while (site != target_index(near, passage->side) && !interval_length(site_at(near, passage->side, site)->extent))
            site++;
        if (site == target_index(near, passage->side)) {
            target = each;
            result->letters = (struct outward){letter_of(passage, each->start), letter_of(passage, each->end)};
        }
        result->last_site = site++;
    }
    result->matches_before = match_flanks(first, target);
    result->matches_after = match_flanks(target, end);
    return true;
}

/* Could a small indel slide to an edge from the far end of these letters? In a locus it costs one
 * fee, and outside about one edit for each letter, so it may gain that many mismatches less one. */
static bool could_slide(struct read_letters letters, enum side side, struct outward between, int64_t size)
{
    const int64_t end = LESSER(between.to, facing(side, letters.stored).to - size);
    int64_t mismatches = 0;
    for (int64_t at = between.from; at < end && mismatches < size; at++)
        mismatches += letter_at(letters, side, at) != letter_at(letters, side, at + size);
    return mismatches < size;
}

struct pin find_pin(const struct surroundings *near, const struct read_map *path, enum side side,
                    int64_t edge, int64_t limit)
{
    struct pin pin = {at_base(LESSER(edge + PIN_DISTANCE, limit))};
    /* The block that ends at the edge comes first, so that an indel at the very edge is seen. */
    size_t index = block_past(path, side, at_base(edge - 1));
    if (index == path->stretches.count)
        return pin;
    struct block block = block_at(path, side, index);
    const int64_t first_letter = block.letters.from + GREATER(0, edge - block.bases.from);
    struct block before = index && block.bases.from >= edge ? block_at(path, side, index - 1) : block,
                 pinned = before;
    for (index += before.bases.to == block.bases.to;
         index < path->stretches.count && before.bases.to < LESSER(GREATER(pin.point.base, edge + INDEL_REACH), limit);
         index++, before = block) {
        block = block_at(path, side, index);
        const int64_t size = indel_size(before, block);
        if (size > SMALL_INDEL) {
            pin.has_large_indel = true;
            pin.point.base = LESSER(block.bases.from + PIN_DISTANCE, limit);
        } else if (before.bases.to < pin.point.base) {
            pin.has_loose_indel |= could_slide(near->chain.letters, side,
                                               (struct outward){first_letter, before.letters.to}, size);
        }
        pinned = block.bases.from < pin.point.base ? block : pinned;
    }
    const int64_t base = LESSER(pin.point.base, pinned.bases.to);
    pin.is_found = pin.point.base <= facing(side, path->span).to && edge >= facing(side, path->span).from &&
                   base >= edge && base >= pinned.bases.from;
    pin.point = (struct point){pinned.letters.from + base - pinned.bases.from, base};
    return pin;
}
