#include "core/order.h"

static bool comes_first(const struct order *order, struct order_entry one, struct order_entry other)
{
    if (one.start != other.start)
        return one.start < other.start;
    const abelrun_run *left = &order->slots.items[one.slot],
                      *right = &order->slots.items[other.slot];
    if (left->end != right->end)
        return left->end < right->end;
    if (left->period != right->period)
        return left->period < right->period;
    int by_vector = abelrun_vector_compare(&left->vector, &right->vector);
    return by_vector ? by_vector < 0 : left->head < right->head;
}

bool abelrun_order_add(struct order *order, const abelrun_run *run)
{
    if (order->waiting == order->entries.count) {
        size_t slot = order->entries.count;
        if (!ARRAY_RESERVE(&order->slots, slot + 1) ||
            !ARRAY_PUSH(&order->entries, ((struct order_entry){.slot = slot})))
            return false;
    }
    struct order_entry *heap = order->entries.items;
    size_t hole = order->waiting++;
    struct order_entry added = {run->start, heap[hole].slot};
    order->slots.items[added.slot] = *run;
    for (; hole > 0 && comes_first(order, added, heap[(hole - 1) / 2]); hole = (hole - 1) / 2)
        heap[hole] = heap[(hole - 1) / 2];
    heap[hole] = added;
    return true;
}

static const abelrun_run *take_first(struct order *order)
{
    struct order_entry *heap = order->entries.items, first = heap[0], last = heap[--order->waiting];
    size_t hole = 0;
    for (size_t child = 1; child < order->waiting; hole = child, child = 2 * hole + 1) {
        child += child + 1 < order->waiting && comes_first(order, heap[child + 1], heap[child]);
        if (!comes_first(order, heap[child], last))
            break;
        heap[hole] = heap[child];
    }
    heap[hole] = last;
    heap[order->waiting] = first;
    return &order->slots.items[first.slot];
}

abelrun_status abelrun_order_release(struct order *order, uint64_t settled,
                                     const struct receiver *receiver)
{
    abelrun_status status = ABELRUN_OK;
    while (status == ABELRUN_OK && order->waiting && order->entries.items[0].start < settled)
        status = deliver(receiver, take_first(order));
    return status;
}

void abelrun_order_reset(struct order *order)
{
    order->waiting = 0;
}

void abelrun_order_free(struct order *order)
{
    free(order->slots.items);
    free(order->entries.items);
}
