/* Divides letters into blocks that are, with the fewest edits, anagrams of a given one. */
#ifndef ABELRUN_LOCI_DIVIDER_H
#define ABELRUN_LOCI_DIVIDER_H

#include "library/loci/model/alignment.h"

/* The edits to a position that no blocks reach. */
#define NO_DIVISION (INT32_MAX / 2)

struct divider {
    struct alignment traced;
    edit_list edits;
    ptrdiff_t length; /* taken so far */

    ARRAY(int32_t) fewest; /* edits to a boundary, by length modulo a power of two */
    size_t mask;
    ARRAY(int8_t) extra; /* by length: the letters of the block before, less the period */

    /* How the counts of the last `period` letters differ from the block's, by code. */
    int32_t surplus[ABELRUN_LETTERS + 1];
    int32_t excess; /* the sum of those over 0 */
};

/* Begins with a boundary at a position, for at most so many letters. False if out of memory. */
bool abelrun_divider_start(struct divider *divider, const struct strand *strand, struct motif block,
                           struct span limits);

/* Takes one letter. Returns the fewest edits to a boundary after it. */
int32_t abelrun_divider_advance(struct divider *divider);

/* Completes `traced` up to a boundary so many letters on. False if out of memory. */
bool abelrun_divider_finish(struct divider *divider, ptrdiff_t length);

void abelrun_divider_free(struct divider *divider);

#endif
