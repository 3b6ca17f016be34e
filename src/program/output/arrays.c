#include "program/output/arrays.h"

#include "library/common/canonical.h"

static size_t key_of(const struct joiner *joiner, const abelrun_run *locus, struct group group)
{
    return joiner->variant_gap && locus->period <= LONGEST_SPELLED_MOTIF
               ? locus->period
               : LONGEST_SPELLED_MOTIF + 1 + group.number;
}

static bool outranks(const abelrun_run *locus, const struct array *array)
{
    return (locus->motif_number > 0) == array->is_given ? locus->end - locus->start > array->longest
                                                        : !array->is_given;
}

/* The array that a locus joins, perhaps a new one. NULL if out of memory. */
static struct array *array_for(struct joiner *joiner, const abelrun_run *locus, struct group group)
{
    const size_t key = key_of(joiner, locus, group);
    while (joiner->by_key.count <= key)
        if (!ARRAY_PUSH(&joiner->by_key, 0))
            return NULL;
    uint64_t *last = &joiner->by_key.items[key];
    struct array *open = *last > joiner->dropped + joiner->front
                             ? &joiner->queue.items[*last - 1 - joiner->dropped]
                             : NULL;
    const uint64_t gap = open ? locus->start - LESSER(locus->start, open->place.end) : UINT64_MAX;
    if (open && gap <= joiner->gap &&
        (open->group.number == group.number || gap <= joiner->variant_gap))
        return open;
    const struct array added = {{locus->start, locus->start}, group, group.strand};
    if (!ARRAY_PUSH(&joiner->queue, added))
        return NULL;
    /* A stray variant does not keep the array before it from going on. */
    if (!open || gap > joiner->gap || outranks(locus, open))
        *last = joiner->dropped + joiner->queue.count;
    return &joiner->queue.items[joiner->queue.count - 1];
}

bool joiner_add(struct joiner *joiner, const abelrun_run *locus, struct group group)
{
    joiner_settle(joiner, locus->start);
    struct array *array = array_for(joiner, locus, group);
    if (!array)
        return false;
    array->bases += locus->end - LESSER(locus->end, GREATER(locus->start, array->place.end));
    array->place.end = GREATER(array->place.end, locus->end);
    array->lines++;
    array->tenths += locus->score_tenths;
    array->strand = (char)(array->strand == group.strand ? group.strand : '.');
    const uint64_t length = locus->end - locus->start;
    if (!outranks(locus, array))
        return true;
    array->is_given = locus->motif_number > 0;
    array->longest = length;
    array->group = group;
    free(array->motif);
    array->motif = !joiner->variant_gap  ? NULL
                   : locus->motif_number ? strdup(locus->motif)
                                         : abelrun_canonical_motif(locus->motif, false);
    return array->motif || !joiner->variant_gap;
}

void joiner_settle(struct joiner *joiner, uint64_t position)
{
    for (; joiner->front < joiner->queue.count; joiner->front++) {
        struct array *first = &joiner->queue.items[joiner->front];
        if (position < UINT64_MAX &&
            position - LESSER(position, first->place.end) <= GREATER(joiner->gap, joiner->delay))
            break;
        joiner->take(joiner->context, first);
        free(first->motif);
    }
    joiner->dropped += joiner->front;
    ARRAY_COMPACT(&joiner->queue, &joiner->front);
    joiner->dropped -= joiner->front;
}

void joiner_release(struct joiner *joiner)
{
    for (size_t i = joiner->front; i < joiner->queue.count; i++)
        free(joiner->queue.items[i].motif);
    free(joiner->queue.items);
    free(joiner->by_key.items);
}
