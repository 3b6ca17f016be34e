#ifndef ABELRUN_SORT_KEYS_H
#define ABELRUN_SORT_KEYS_H

#include "library/common/array.h"

/* Sorts numbers from the least up. `spare` has room for as many. */
void abelrun_sort_keys(uint64_t *keys, size_t count, uint64_t *spare);

#endif
