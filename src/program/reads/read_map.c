#include "program/reads/read_map.h"

#include "program/input/alignment_file.h"

bool read_map_set(struct read_map *map, const struct alignment *alignment, uint64_t limit)
{
    *map = (struct read_map){{map->stretches.items, 0, map->stretches.capacity},
                             .alignment = alignment};
    struct stretch next = {0, alignment->position};
    bool has_begun = false;
    for (size_t i = 0; i < alignment->operations; i++) {
        unsigned operation = bam_cigar_op(alignment->cigar[i]), type = bam_cigar_type(operation);
        next.length = bam_cigar_oplen(alignment->cigar[i]);
        if (type == (CONSUMES_READ | CONSUMES_REFERENCE) && next.length &&
            !ARRAY_PUSH(&map->stretches, next))
            return false;
        next.in_read += type & CONSUMES_READ ? next.length : 0;
        next.in_reference += type & CONSUMES_REFERENCE ? next.length : 0;
        map->is_spliced |= operation == BAM_CREF_SKIP;
        if (!is_clip(alignment->cigar[i])) {
            has_begun = true;
            map->unclipped.end = next.in_read;
        } else if (has_begun) {
            map->clip_after += next.length;
        } else {
            map->clip_before += next.length;
            map->hard_clip += operation == BAM_CHARD_CLIP ? next.length : 0;
            map->unclipped = (struct interval){next.in_read, next.in_read};
        }
    }
    uint64_t end = GREATER(next.in_reference, alignment->position + 1);
    map->span = (struct interval){alignment->position, LESSER(end, limit)};
    return true;
}

/* The index of the first stretch that ends after a letter's place, or the count. */
static size_t stretch_after(const struct read_map *map, uint64_t place)
{
    size_t low = 0, high = map->stretches.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (map->stretches.items[middle].in_read + map->stretches.items[middle].length <= place)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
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
