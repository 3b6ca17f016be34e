#include "program/measure/passage.h"

#include "library/common/canonical.h"

/* Bases. A large indel so near an edge may belong on its other side. Further away, the aligner
 * would have paid too many mismatches to put it there. */
#define INDEL_REACH 500
/* A flank matches if it saves a bit in so many of its letters, which allows one error in five. */
#define LETTERS_PER_BIT 2

/* Bases. A perfect repeat in a flank is a segment of its own if its period is at most the first
 * number, and it has the second number more than two copies. Shorter ones seldom change. */
#define LONGEST_FLANK_PERIOD 6
#define LEAST_FLANK_REPEAT 6

static struct segment segment_of(const struct surroundings *near, enum side side,
                                 enum segment_kind kind, struct outward bases)
{
    const struct interval place = forward(side, bases);
    return (struct segment){kind, letters_at(near->bases, place.start), interval_length(place)};
}

/* The longest perfect repeat that starts at the first base, with its period; or none. */
static struct outward repeat_at(struct read_letters all, enum side side, struct outward bases,
                                int64_t *period)
{
    struct outward longest = {bases.from, bases.from};
    for (int64_t lag = 1; lag <= LONGEST_FLANK_PERIOD; lag++) {
        int64_t end = bases.from + lag;
        for (char base; end < bases.to &&
                        (base = letter_at(all, side, end)) == letter_at(all, side, end - lag) &&
                        base != UNKNOWN_BASE && base != ABSENT_BASE;)
            end++;
        if (end - bases.from >= 2 * lag + LEAST_FLANK_REPEAT && end > longest.to) {
            longest.to = end;
            *period = lag;
        }
    }
    return longest;
}

/* A repeat in a flank changes as a locus does, and the locus beside it must not get that change. */
static bool add_flank(struct surroundings *near, enum side side, struct outward bases)
{
    bool has_memory = true;
    for (int64_t at = bases.from, period = 0; at < bases.to;) {
        const struct outward repeat =
            repeat_at(near->bases, side, (struct outward){at, bases.to}, &period);
        at = GREATER(repeat.to, at + 1);
        if (!outward_length(repeat))
            continue;
        struct segment segment = segment_of(near, side, SEGMENT_REPEAT, repeat);
        segment.motifs = segment.bases;
        segment.motifs_length = (size_t)period;
        has_memory &=
            (bases.from == repeat.from ||
             ARRAY_PUSH(&near->segments, segment_of(near, side, SEGMENT_FLANK,
                                                    (struct outward){bases.from, repeat.from}))) &&
            ARRAY_PUSH(&near->segments, segment);
        bases.from = repeat.to;
    }
    return has_memory &&
           (bases.from >= bases.to ||
            ARRAY_PUSH(&near->segments, segment_of(near, side, SEGMENT_FLANK, bases)));
}

/* How many of a passage's letters the aligner put before an edge, or 0 if it does not say. */
static size_t aligned_offset(const struct chain *chain, const struct passage *passage, int64_t edge)
{
    const int64_t base = passage->side == RIGHT ? edge : -edge;
    for (const struct read_map *path = chain->paths.items;
         path < chain->paths.items + chain->records.count; path++) {
        const struct point point =
            path->stretches.count ? point_from(path, RIGHT, base) : at_base(NOWHERE);
        const int64_t letter = passage->side == RIGHT ? point.letter : -point.letter;
        if (point.base == base)
            return (size_t)GREATER(0, letter - passage->from.letter -
                                          (letter > passage->skipped.from) *
                                              outward_length(passage->skipped));
    }
    return 0;
}

static bool have_one_motif(const struct segment *one, const struct segment *other)
{
    return one->kind == other->kind && one->motifs_length == other->motifs_length &&
           abelrun_is_rotation((const uint8_t *)one->motifs, (const uint8_t *)other->motifs,
                               one->motifs_length);
}

static bool add_site(struct surroundings *near, const struct passage *passage, struct outward bases,
                     const struct site *site)
{
    struct segment segment = segment_of(near, passage->side, SEGMENT_LOCUS, bases);
    segment.motifs = site->motifs;
    segment.motifs_length = strlen(site->motifs);
    /* Two loci of one motif may touch. A change then belongs to the one that holds its place, or
     * else to the left one, as an aligner would have it. */
    struct segment *last =
        near->segments.count ? &near->segments.items[near->segments.count - 1] : NULL;
    if (last && have_one_motif(last, &segment) &&
        !(segment.likely_start = aligned_offset(&near->chain, passage, bases.from)))
        (passage->side == RIGHT ? &segment : last)->is_steady = true;
    return ARRAY_PUSH(&near->segments, segment);
}

/* Sets the index of the first site, as the side counts them. False if out of memory. */
static bool list_segments(struct surroundings *near, const struct passage *passage,
                          size_t *first_site)
{
    const struct outward all =
        outward_shared((struct outward){passage->from.base, passage->to.base},
                       facing(passage->side, near->bases.stored));
    int64_t done = all.from;
    near->segments.count = 0;
    *first_site = SIZE_MAX;
    for (size_t i = 0; i < near->site_count; i++) {
        const struct site *site = site_at(near, passage->side, i);
        const struct outward bases = outward_shared(facing(passage->side, site->extent), all);
        if (outward_length(bases) < 0 ||
            (!outward_length(bases) && i != target_index(near, passage->side)))
            continue;
        *first_site = LESSER(*first_site, i);
        if (!add_flank(near, passage->side, (struct outward){done, bases.from}) ||
            !add_site(near, passage, bases, site))
            return false;
        done = bases.to;
    }
    return add_flank(near, passage->side, (struct outward){done, all.to});
}

static char *put_motifs(char *at, const char *first, const struct segment *segment)
{
    if (at > first)
        *at++ = ',';
    return (char *)memcpy(at, segment->motifs, segment->motifs_length) + segment->motifs_length;
}

/* A locus may expand by a motif that some repeat in its flank has too. If only that repeat could
 * take the copies, it would draw them in from afar, with all that lies between. */
static bool lend_flank_motifs(struct surroundings *near)
{
    struct segment *const first = near->segments.items, *const end = first + near->segments.count;
    size_t lent = 0, size = 1;
    for (const struct segment *each = first; each < end; each++)
        lent += each->kind == SEGMENT_REPEAT ? each->motifs_length + 1 : 0;
    for (const struct segment *each = first; each < end; each++)
        size += each->kind == SEGMENT_LOCUS ? each->motifs_length + lent : 0;
    if (!ARRAY_RESERVE(&near->motifs, size))
        return false;
    char *at = near->motifs.items;
    for (struct segment *locus = first; locus < end; locus++) {
        if (locus->kind != SEGMENT_LOCUS)
            continue;
        const char *const motifs = at;
        at = put_motifs(at, motifs, locus);
        for (const struct segment *each = first; each < end; each++)
            at = each->kind == SEGMENT_REPEAT ? put_motifs(at, motifs, each) : at;
        locus->motifs = motifs;
        locus->motifs_length = (size_t)(at - motifs);
    }
    return true;
}

/* NULL if out of memory. */
static const char *letters_of(struct surroundings *near, const struct passage *passage,
                              size_t *count)
{
    const struct interval all = forward(passage->side,
                                        (struct outward){passage->from.letter, passage->to.letter}),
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
        for (size_t i = 0; each->kind != SEGMENT_LOCUS && i < each->length; i++)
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
    const bool has_grown =
        !passage->is_open && passage->to.letter - passage->from.letter >
                                 passage->to.base - passage->from.base + GROUP_SPACING;
    if ((near->chain.is_out_of_memory |=
         !list_segments(near, passage, &site) || (has_grown && !lend_flank_motifs(near)) ||
         !(division.letters = letters_of(near, passage, &division.count))))
        return false;
    division.segments = near->segments.items;
    division.segment_count = near->segments.count;
    division.least =
        division.count - (size_t)(passage->is_open ? passage->to.letter - passage->least : 0);
    if (!division.segment_count || !abelrun_can_divide(&division))
        return true;
    near->has_divided = true;
    if ((near->chain.is_out_of_memory |= !divide_or_recall(&near->divisions, &division)))
        return false;
    const struct segment *first = division.segments, *end = first + division.reached, *target = end;
    for (const struct segment *each = first; each < end; each++) {
        if (each->kind != SEGMENT_LOCUS ||
            (passage->is_open && letter_of(passage, each->start) > passage->least))
            continue;
        while (site != target_index(near, passage->side) &&
               !interval_length(site_at(near, passage->side, site)->extent))
            site++;
        if (site == target_index(near, passage->side)) {
            target = each;
            result->letters =
                (struct outward){letter_of(passage, each->start), letter_of(passage, each->end)};
        }
        result->last_site = site++;
    }
    result->matches_before = match_flanks(first, target);
    result->matches_after = match_flanks(target, end);
    return true;
}

/* Could a small indel slide to an edge from the far end of these letters? In a locus it costs one
 * fee, and outside about one edit for each letter, so it may gain that many mismatches less one. */
static bool could_slide(struct read_letters letters, enum side side, struct outward between,
                        int64_t size)
{
    const int64_t end = LESSER(between.to, facing(side, letters.stored).to - size);
    int64_t mismatches = 0;
    for (int64_t at = GREATER(between.from, facing(side, letters.stored).from);
         at < end && mismatches < size; at++)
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
    struct block before =
                     index && block.bases.from >= edge ? block_at(path, side, index - 1) : block,
                 pinned = before;
    for (index += before.bases.to == block.bases.to;
         index < path->stretches.count &&
         before.bases.to < LESSER(GREATER(pin.point.base, edge + INDEL_REACH), limit);
         index++, before = block) {
        block = block_at(path, side, index);
        const int64_t size = indel_size(before, block);
        if (size > SMALL_INDEL) {
            pin.has_large_indel = true;
            pin.point.base = LESSER(block.bases.from + PIN_DISTANCE, limit);
        } else if (before.bases.to < pin.point.base) {
            const struct read_letters letters = near->chain.letters;
            /* The read lacks deleted copies, so only the letters before them can show the repeat.
             */
            const bool lacks_copies = block.letters.from == before.letters.to &&
                                      could_be_copies(&near->sites[near->target], (uint64_t)size);
            const int64_t lacking = lacks_copies ? size : 0;
            struct outward between = {first_letter - lacking, before.letters.to - lacking};
            pin.has_loose_indel |= could_slide(letters, side, between, size);
            between.from -= LEAST_FLANK_REPEAT;
            pin.has_repeat_across |= could_slide(letters, side, between, size);
        }
        pinned = block.bases.from < pin.point.base ? block : pinned;
    }
    const int64_t base = LESSER(pin.point.base, pinned.bases.to);
    pin.is_found = pin.point.base <= facing(side, path->span).to &&
                   edge >= facing(side, path->span).from && base >= edge &&
                   base >= pinned.bases.from;
    pin.point = (struct point){pinned.letters.from + base - pinned.bases.from, base};
    return pin;
}
