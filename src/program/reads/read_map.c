#include "program/reads/read_map.h"

#include "program/input/alignment_file.h"

/* A CIGAR may spell matches and mismatches apart, and they are one stretch. */
static void add_stretch(struct read_map *map, struct stretch added)
{
    struct stretch *end = map->stretches.items + map->stretches.count;
    if (map->stretches.count && end[-1].in_read + end[-1].length == added.in_read &&
        end[-1].in_reference + end[-1].length == added.in_reference)
        end[-1].length += added.length;
    else if (added.length)
        map->stretches.items[map->stretches.count++] = added;
}

bool map_read(struct mapped_read *read, struct alignment *alignment, uint64_t limit)
{
    struct read_map *map = &read->map;
    *map = (struct read_map){{map->stretches.items, 0, map->stretches.capacity},
                             .alignment = alignment};
    read->alignment = alignment;
    read->stored = (struct interval){0};
    if (!ARRAY_RESERVE(&map->stretches, alignment->operations))
        return false;
    struct stretch next = {0, alignment->position};
    bool has_begun = false;
    for (size_t i = 0; i < alignment->operations; i++) {
        unsigned operation = bam_cigar_op(alignment->cigar[i]), type = bam_cigar_type(operation);
        next.length = bam_cigar_oplen(alignment->cigar[i]);
        if (type == (CONSUMES_READ | CONSUMES_REFERENCE))
            add_stretch(map, next);
        if (operation == BAM_CHARD_CLIP && !has_begun && next.in_read == read->stored.start)
            read->stored.start = next.in_read += next.length;
        next.in_read += type & CONSUMES_READ ? next.length : 0;
        next.in_reference += type & CONSUMES_REFERENCE ? next.length : 0;
        map->is_spliced |= operation == BAM_CREF_SKIP;
        has_begun |= !is_clip(alignment->cigar[i]);
        if (!has_begun)
            map->unclipped.start = next.in_read;
        if (!has_begun || !is_clip(alignment->cigar[i]))
            map->unclipped.end = next.in_read;
    }
    read->stored.end = next.in_read;
    uint64_t end = GREATER(next.in_reference, alignment->position + 1);
    map->span = (struct interval){alignment->position, LESSER(end, limit)};
    return true;
}

/* A locus asks a dozen times, so the search has no branch to mispredict. It counts the stretches on
 * the left of the point, which for the left side are those that end past it. */
size_t block_past(const struct read_map *map, enum side side, struct point point)
{
    const struct stretch *const stretches = map->stretches.items;
    size_t low = 0;
    for (size_t count = map->stretches.count; count > 0; count /= 2) {
        const struct stretch *own = &stretches[low + count / 2];
        const bool is_on_left = side == RIGHT
                                    ? ((int64_t)(own->in_read + own->length) <= point.letter) |
                                          ((int64_t)(own->in_reference + own->length) <= point.base)
                                    : ((int64_t)own->in_read < -point.letter) &
                                          ((int64_t)own->in_reference < -point.base);
        low += is_on_left * (count - count / 2);
    }
    return side == RIGHT ? low : map->stretches.count - low;
}

struct point point_from(const struct read_map *map, enum side side, int64_t base)
{
    const size_t index = block_past(map, side, at_base(base));
    const struct block block = block_at(map, side, LESSER(index, map->stretches.count - 1));
    base = GREATER(block.bases.from, LESSER(base, block.bases.to));
    return (struct point){block.letters.from + base - block.bases.from, base};
}

/* The index of the first stretch that ends after a letter's place, or the count. */
static size_t stretch_after(const struct read_map *map, uint64_t place)
{
    return block_past(map, RIGHT, (struct point){(int64_t)place, -NOWHERE});
}

struct interval read_map_place(const struct read_map *map, struct interval letters)
{
    const struct stretch *stretches = map->stretches.items;
    size_t first = stretch_after(map, letters.start), last = stretch_after(map, letters.end - 1);
    struct interval place = {map->span.end, 0};
    if (first < map->stretches.count)
        place.start = stretches[first].in_reference +
                      GREATER(letters.start, stretches[first].in_read) - stretches[first].in_read;
    if (last < map->stretches.count && stretches[last].in_read < letters.end)
        place.end = stretches[last].in_reference + letters.end - stretches[last].in_read;
    else if (last > 0)
        place.end = stretches[last - 1].in_reference + stretches[last - 1].length;
    place.start = LESSER(place.start, map->span.end);
    place.end = GREATER(place.start, LESSER(place.end, map->span.end));
    return place;
}

bool read_map_skips(const struct read_map *map, struct interval place)
{
    uint64_t base = map->span.start;
    for (size_t i = 0; map->is_spliced && i < map->alignment->operations && base < place.end; i++) {
        const uint32_t operation = map->alignment->cigar[i];
        if (bam_cigar_type(bam_cigar_op(operation)) & CONSUMES_REFERENCE)
            base += bam_cigar_oplen(operation);
        if (bam_cigar_op(operation) == BAM_CREF_SKIP && base > place.start)
            return true;
    }
    return false;
}
