/* A set of vectors, to be asked about many blocks that are not in it. */
#ifndef ABELRUN_WANTED_H
#define ABELRUN_WANTED_H

#include "library/common/alphabet.h"

struct wanted_vectors {
    size_t letters, mask;
    uint32_t *counts; /* by code, vector after vector; NULL for the set of all */
    uint32_t *slots;  /* a hash table of their numbers, from 1 */
};

/* False if out of memory. */
bool abelrun_wanted_init(struct wanted_vectors *wanted, const abelrun_vector *vectors, size_t count,
                         const struct alphabet *alphabet);
void abelrun_wanted_free(struct wanted_vectors *wanted);

bool abelrun_is_wanted(const struct wanted_vectors *wanted, const uint32_t *counts);

#endif
