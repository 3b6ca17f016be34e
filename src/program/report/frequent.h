/* The commonest vectors, counted in bounded memory. */
#ifndef ABELRUN_FREQUENT_H
#define ABELRUN_FREQUENT_H

#include "abelrun.h"

#define SAMPLE_LETTERS 48

/* The first letters of a block or of a result, with a NUL. */
struct sample {
    char letters[SAMPLE_LETTERS + 1];
};

struct vector_total {
    abelrun_vector vector;
    uint64_t runs, bases;
    uint64_t longest; /* the run that the sample is from */
    uint32_t period;
    struct sample sample;
};

struct frequent {
    void *table;
    uint64_t most_missed; /* no count is lower than the truth by more than this */
};

/* Adds the total of one run. False if out of memory. */
bool frequent_add(struct frequent *frequent, const struct vector_total *added);
/* Stores up to `most`, commonest first, and returns how many. */
size_t frequent_list(const struct frequent *frequent, struct vector_total *totals, size_t most);
void frequent_free(struct frequent *frequent);

#endif
