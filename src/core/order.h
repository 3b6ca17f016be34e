/* Holds runs until nothing can come before them, and releases them in output order. */
#ifndef ABELRUN_ORDER_H
#define ABELRUN_ORDER_H

#include "core/array.h"
#include "core/settings.h"

struct order_entry {
    uint64_t start; /* decides nearly every comparison without a look at the run */
    size_t slot;
};

struct order {
    ARRAY(abelrun_run) slots;
    /* A binary heap in the first `waiting` entries; the others name the free slots. */
    ARRAY(struct order_entry) entries;
    size_t waiting;
};

bool abelrun_order_add(struct order *order, const abelrun_run *run);
/* Delivers the runs that start before `settled`. */
abelrun_status abelrun_order_release(struct order *order, uint64_t settled,
                                     const struct receiver *receiver);
void abelrun_order_reset(struct order *order);
void abelrun_order_free(struct order *order);

#endif
