/* Holds runs until nothing can come before them, and releases them in output order. */
#ifndef ABELRUN_SORTER_H
#define ABELRUN_SORTER_H

#include "library/common/array.h"
#include "library/common/settings.h"

struct sorter_entry {
    uint64_t key; /* decides nearly every comparison without a look at the run */
    size_t slot;
};

struct sorter {
    ARRAY(abelrun_run) slots;
    /* A binary heap in the first `waiting` entries; the others name the free slots. */
    ARRAY(struct sorter_entry) entries;
    size_t waiting;
};

bool abelrun_sorter_add(struct sorter *sorter, const abelrun_run *run);
/* Delivers the runs that start before `settled`. */
abelrun_status abelrun_sorter_release(struct sorter *sorter, uint64_t settled,
                                      const struct receiver *receiver);
void abelrun_sorter_reset(struct sorter *sorter);
void abelrun_sorter_free(struct sorter *sorter);

#endif
