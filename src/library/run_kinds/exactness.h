/* Tells whether the blocks of a run are all the same word, in memory that no run's length sets. */
#ifndef ABELRUN_EXACTNESS_H
#define ABELRUN_EXACTNESS_H

#include "library/common/array.h"
#include "library/common/settings.h"

/* A zeroed one with its first two fields is ready. */
struct exactness {
    const struct settings *settings;
    uint32_t longest_period;

    ARRAY(uint8_t) sets; /* of the latest letters */
    uint64_t origin;     /* the position of the first of those */
    /* For each period: every forgotten letter from this position on recurs a period later. NULL
     * until letters of an open run are forgotten. */
    uint64_t *periodic_from;
};

/* Takes the next letters. The runs still to be asked about start at `settled` or later, and end in
 * these letters or after them. False if out of memory. */
bool abelrun_exactness_add(struct exactness *exactness, const char *letters, size_t count,
                           uint64_t settled);
bool abelrun_is_exact(const struct exactness *exactness, const abelrun_run *run);
void abelrun_exactness_reset(struct exactness *exactness);
void abelrun_exactness_free(struct exactness *exactness);

#endif
