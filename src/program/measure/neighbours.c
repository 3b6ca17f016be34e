#include "program/measure/neighbours.h"

/* Bases. An anchor lies no further from its locus, but for a large deletion. */
#define NEIGHBOUR_REACH (CLIP_REACH + FLANK)

static bool move_to(struct neighbours *neighbours, struct interval place)
{
    const struct known_locus *loci = neighbours->sequence->loci.items;
    size_t kept = 0;
    for (size_t i = 0; i < neighbours->near.count; i++)
        if (loci[neighbours->near.items[i]].place.end + NEIGHBOUR_REACH > place.start)
            neighbours->near.items[kept++] = neighbours->near.items[i];
    neighbours->near.count = kept;
    for (; neighbours->next < neighbours->sequence->loci.count &&
           loci[neighbours->next].place.start < place.end + NEIGHBOUR_REACH;
         neighbours->next++)
        if (loci[neighbours->next].place.end + NEIGHBOUR_REACH > place.start &&
            !ARRAY_PUSH(&neighbours->near, neighbours->next))
            return false;
    return true;
}

/* Does the other hold the locus, or overlap it with the same motifs? */
static bool is_same_repeat(const struct known_locus *locus, const struct known_locus *other)
{
    const struct interval own = locus->place, place = other->place;
    return (place.start <= own.start && place.end >= own.end &&
            (interval_length(own) || (place.start < own.start && place.end > own.end))) ||
           (place.start < own.end && own.start < place.end && *locus->motifs &&
            strcmp(locus->motifs, other->motifs) == 0);
}

/* Loci that overlap may share letters. So the locus at hand keeps all its bases, and takes no
 * notice of one that is the same repeat. Of two neighbours, the first keeps what they share. */
bool add_sites(struct neighbours *neighbours, const struct known_locus *locus, site_list *sites,
               size_t *target)
{
    const struct interval own = locus->place;
    const size_t first = sites->count;
    if (!move_to(neighbours, own) || !ARRAY_RESERVE(sites, first + neighbours->near.count))
        return false;
    uint64_t done = 0;
    for (size_t i = 0; i < neighbours->near.count; i++) {
        const struct known_locus *other =
            &neighbours->sequence->loci.items[neighbours->near.items[i]];
        struct interval place = {GREATER(other->place.start, done), other->place.end};
        if (place.start >= own.end + NEIGHBOUR_REACH)
            break;
        if (other == locus) {
            *target = sites->count - first;
            place = own;
        } else if (is_same_repeat(locus, other)) {
            continue;
        } else if (other < locus) {
            place.end = LESSER(place.end, own.start);
        }
        if (other == locus || place.start < place.end ||
            (place.start == place.end && !interval_length(other->place))) {
            sites->items[sites->count++] = (struct site){place, other->motifs};
            done = place.end;
        }
    }
    return true;
}
