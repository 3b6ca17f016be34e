#include "library/common/sorter.h"

#include "library/common/rank.h"

/* A lower key comes first. It is the start and the length, as far as they fit. */
static uint64_t key_of(const abelrun_run *run)
{
    return run->start >> 48 ? UINT64_MAX
                            : run->start << 16 | LESSER(run->end - run->start, UINT16_MAX);
}

/* Candidates can share their ends and shape, and a heap keeps no order among equals. */
static int compare_the_rest(const abelrun_run *one, const abelrun_run *other)
{
    const uint64_t fields[][2] = {{other->score_tenths, one->score_tenths},
                                  {one->verdict, other->verdict},
                                  {other->identity_tenths, one->identity_tenths},
                                  {one->copies, other->copies},
                                  {one->tail, other->tail},
                                  {one->motif_number, other->motif_number},
                                  {(uint8_t)one->strand, (uint8_t)other->strand}};
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        if (fields[i][0] != fields[i][1])
            return COMPARE(fields[i][0], fields[i][1]);
    return one->motif && other->motif ? strcmp(one->motif, other->motif) : 0;
}

static int compare_runs(const abelrun_run *one, const abelrun_run *other)
{
    if (one->start != other->start)
        return COMPARE(one->start, other->start);
    if (one->end != other->end)
        return COMPARE(one->end, other->end);
    const int by_shape = compare_shapes(one, other);
    return by_shape ? by_shape : compare_the_rest(one, other);
}

ALWAYS_INLINE bool comes_first(const struct sorter *sorter, struct sorter_entry one,
                               struct sorter_entry other)
{
    if (__builtin_expect(one.key == other.key, 0))
        return compare_runs(&sorter->slots.items[one.slot], &sorter->slots.items[other.slot]) < 0;
    return one.key < other.key;
}

static void sift_up(struct sorter *sorter, size_t hole, struct sorter_entry entry)
{
    struct sorter_entry *heap = sorter->entries.items;
    for (; hole > 0 && comes_first(sorter, entry, heap[(hole - 1) / 2]); hole = (hole - 1) / 2)
        heap[hole] = heap[(hole - 1) / 2];
    heap[hole] = entry;
}

bool abelrun_sorter_add(struct sorter *sorter, const abelrun_run *run)
{
    if (sorter->waiting == sorter->entries.count) {
        size_t slot = sorter->entries.count;
        if (!ARRAY_RESERVE(&sorter->slots, slot + 1) ||
            !ARRAY_PUSH(&sorter->entries, ((struct sorter_entry){.slot = slot})))
            return false;
    }
    size_t slot = sorter->entries.items[sorter->waiting].slot;
    sorter->slots.items[slot] = *run;
    sift_up(sorter, sorter->waiting++, (struct sorter_entry){key_of(run), slot});
    return true;
}

/* The hole sinks to the bottom with no branch to foresee, and the last entry seldom rises far. */
static const abelrun_run *take_first(struct sorter *sorter)
{
    struct sorter_entry *heap = sorter->entries.items, first = heap[0];
    size_t hole = 0, last = --sorter->waiting;
    for (size_t child = 1; child < last; hole = child, child = 2 * hole + 1) {
        child += child + 1 < last && comes_first(sorter, heap[child + 1], heap[child]);
        heap[hole] = heap[child];
    }
    sift_up(sorter, hole, heap[last]);
    heap[last] = first;
    return &sorter->slots.items[first.slot];
}

abelrun_status abelrun_sorter_release(struct sorter *sorter, uint64_t settled,
                                      const struct receiver *receiver)
{
    abelrun_status status = ABELRUN_OK;
    while (status == ABELRUN_OK && sorter->waiting &&
           sorter->slots.items[sorter->entries.items[0].slot].start < settled)
        status = deliver(receiver, take_first(sorter));
    return status;
}

void abelrun_sorter_reset(struct sorter *sorter)
{
    sorter->waiting = 0;
}

void abelrun_sorter_free(struct sorter *sorter)
{
    free(sorter->slots.items);
    free(sorter->entries.items);
}
