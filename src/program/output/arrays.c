/* Each locus starts as an array. Two arrays of a group become one, with all that lie between them,
 * if each reaches the other. An array only reaches further as it grows, so the order of the joins
 * does not matter, and a scrap between two arrays neither bridges nor parts them. */
#include "program/output/arrays.h"

/* An array reaches so many times its bases. Transposons part the pieces of a centromere by less. */
#define REACH_PER_BASE 10

static uint64_t reach_of(const struct joiner *joiner, const struct array *array)
{
    return LESSER(joiner->gap, REACH_PER_BASE * array->bases);
}

/* NULL if it has been given out. */
static struct array *array_at(const struct joiner *joiner, uint64_t number)
{
    return number > joiner->dropped + joiner->front
               ? &joiner->queue.items[number - 1 - joiner->dropped]
               : NULL;
}

static bool add_block(struct array *array, struct interval block)
{
    const uint64_t end = array->place.end;
    array->bases += block.end - LESSER(block.end, GREATER(block.start, end));
    array->place.end = GREATER(end, block.end);
    if (!array->blocks.count || block.start > end)
        return ARRAY_PUSH(&array->blocks, block);
    array->blocks.items[array->blocks.count - 1].end = array->place.end;
    return true;
}

/* An array takes in all the later ones of its group. */
static bool take_in_later(const struct joiner *joiner, struct array *array)
{
    for (struct array *later; (later = array_at(joiner, array->later));
         array->later = later->later) {
        for (size_t i = 0; i < later->blocks.count; i++)
            if (!add_block(array, later->blocks.items[i]))
                return false;
        array->lines += later->lines;
        array->tenths += later->tenths;
        array->group.strand =
            (char)(array->group.strand == later->group.strand ? array->group.strand : '.');
        free(later->blocks.items);
        *later = (struct array){.later = later->later};
    }
    return true;
}

/* The number of an earlier array that joins this one, or 0. */
static uint64_t partner_of(const struct joiner *joiner, const struct array *last)
{
    const struct array *other;
    for (uint64_t number = last->earlier; (other = array_at(joiner, number));
         number = other->earlier) {
        const uint64_t gap = last->place.start - LESSER(last->place.start, other->place.end);
        if (gap > reach_of(joiner, last))
            break;
        if (gap <= reach_of(joiner, other))
            return number;
    }
    return 0;
}

bool joiner_add(struct joiner *joiner, const abelrun_run *locus, struct group group)
{
    joiner_settle(joiner, locus->start);
    while (joiner->by_group.count <= group.number)
        if (!ARRAY_PUSH(&joiner->by_group, 0))
            return false;
    uint64_t *last = &joiner->by_group.items[group.number];
    struct array added = {{locus->start, locus->start}, group,           0, 1,
                          locus->score_tenths,          .earlier = *last};
    if (!ARRAY_RESERVE(&joiner->queue, joiner->queue.count + 1) ||
        !add_block(&added, (struct interval){locus->start, locus->end}))
        return false;
    joiner->queue.items[joiner->queue.count++] = added;
    *last = joiner->dropped + joiner->queue.count;
    struct array *earlier = array_at(joiner, added.earlier);
    if (earlier)
        earlier->later = *last;
    bool has_memory = true;
    for (uint64_t partner; has_memory && (partner = partner_of(joiner, array_at(joiner, *last)));)
        has_memory = take_in_later(joiner, array_at(joiner, *last = partner));
    return has_memory;
}

/* An array may still grow if it reaches a position, or a later array that may. */
static bool may_grow(const struct joiner *joiner, const struct array *array, uint64_t position)
{
    uint64_t horizon = array->place.end;
    for (; array && array->place.start <= horizon && horizon < position;
         array = array_at(joiner, array->later))
        horizon = GREATER(horizon, array->place.end + reach_of(joiner, array));
    return horizon >= position;
}

void joiner_settle(struct joiner *joiner, uint64_t position)
{
    for (; joiner->front < joiner->queue.count; joiner->front++) {
        struct array *first = &joiner->queue.items[joiner->front];
        if (!first->lines)
            continue;
        if (may_grow(joiner, first, position))
            break;
        joiner->take(joiner->context, first);
        free(first->blocks.items);
    }
    joiner->dropped += joiner->front;
    ARRAY_COMPACT(&joiner->queue, &joiner->front);
    joiner->dropped -= joiner->front;
}

void joiner_release(struct joiner *joiner)
{
    for (size_t i = joiner->front; i < joiner->queue.count; i++)
        free(joiner->queue.items[i].blocks.items);
    free(joiner->queue.items);
    free(joiner->by_group.items);
}
