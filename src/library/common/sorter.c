#include "library/common/sorter.h"

#include "library/common/rank.h"

static bool comes_first(const struct sorter *sorter, struct sorter_entry one,
                        struct sorter_entry other)
{
    if (one.start != other.start)
        return one.start < other.start;
    const abelrun_run *left = &sorter->slots.items[one.slot],
                      *right = &sorter->slots.items[other.slot];
    return left->end != right->end ? left->end < right->end : compare_shapes(left, right) < 0;
}

bool abelrun_sorter_add(struct sorter *sorter, const abelrun_run *run)
{
    if (sorter->waiting == sorter->entries.count) {
        size_t slot = sorter->entries.count;
        if (!ARRAY_RESERVE(&sorter->slots, slot + 1) ||
            !ARRAY_PUSH(&sorter->entries, ((struct sorter_entry){.slot = slot})))
            return false;
    }
    struct sorter_entry *heap = sorter->entries.items;
    size_t hole = sorter->waiting++;
    struct sorter_entry added = {run->start, heap[hole].slot};
    sorter->slots.items[added.slot] = *run;
    for (; hole > 0 && comes_first(sorter, added, heap[(hole - 1) / 2]); hole = (hole - 1) / 2)
        heap[hole] = heap[(hole - 1) / 2];
    heap[hole] = added;
    return true;
}

static const abelrun_run *take_first(struct sorter *sorter)
{
    struct sorter_entry *heap = sorter->entries.items, first = heap[0],
                        last = heap[--sorter->waiting];
    size_t hole = 0;
    for (size_t child = 1; child < sorter->waiting; hole = child, child = 2 * hole + 1) {
        child += child + 1 < sorter->waiting && comes_first(sorter, heap[child + 1], heap[child]);
        if (!comes_first(sorter, heap[child], last))
            break;
        heap[hole] = heap[child];
    }
    heap[hole] = last;
    heap[sorter->waiting] = first;
    return &sorter->slots.items[first.slot];
}

abelrun_status abelrun_sorter_release(struct sorter *sorter, uint64_t settled,
                                      const struct receiver *receiver)
{
    abelrun_status status = ABELRUN_OK;
    while (status == ABELRUN_OK && sorter->waiting && sorter->entries.items[0].start < settled)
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
