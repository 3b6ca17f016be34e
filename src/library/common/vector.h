#ifndef ABELRUN_VECTOR_H
#define ABELRUN_VECTOR_H

#include "library/common/alphabet.h"

/* abelrun_vector_normalize(), for an alphabet already built. */
abelrun_status abelrun_vector_fit(abelrun_vector *vector, const struct alphabet *alphabet);

/* Sorts `count` > 0 vectors, keeps each once, and returns how many are left. */
size_t abelrun_vectors_distinct(abelrun_vector *vectors, size_t count);

#endif
