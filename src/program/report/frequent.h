/* The commonest vectors, counted in bounded memory. */
#ifndef ABELRUN_FREQUENT_H
#define ABELRUN_FREQUENT_H

#include "abelrun.h"

struct vector_count {
    abelrun_vector vector;
    uint64_t runs, bases;
};

struct frequent {
    void *table;
    uint64_t most_missed; /* no count of runs is lower than the truth by more than this */
};

/* False if out of memory. */
bool frequent_add(struct frequent *frequent, const abelrun_vector *vector, uint64_t bases);
/* Stores up to `most`, commonest first, and returns how many. */
size_t frequent_list(const struct frequent *frequent, struct vector_count *counts, size_t most);
void frequent_free(struct frequent *frequent);

#endif
