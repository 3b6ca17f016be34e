/* The heaviest families of results, counted in bounded memory. */
#ifndef ABELRUN_FREQUENT_H
#define ABELRUN_FREQUENT_H

#include "abelrun.h"

#define SAMPLE_LETTERS 48

/* The first letters of a block or of a result, with a NUL. */
struct sample {
    char letters[SAMPLE_LETTERS + 1];
};

/* Unused bytes are 0. */
union family_key {
    abelrun_vector vector;
    char name[sizeof(abelrun_vector)];
};

struct family {
    union family_key key;
    uint64_t weight, results, bases;
    uint64_t longest; /* the result that the rest is from */
    uint32_t period;
    struct sample sample;
};

struct frequent {
    void *table;
    uint64_t most_missed; /* no weight is lower than the truth by more than this */
};

/* Adds a family of one result. False if out of memory. */
bool frequent_add(struct frequent *frequent, const struct family *added);
/* Stores up to `most`, heaviest first, and returns how many. */
size_t frequent_list(const struct frequent *frequent, struct family *families, size_t most);
void frequent_free(struct frequent *frequent);

#endif
