/* Divides letters into blocks that are, with the fewest edits, anagrams of a given one. */
#ifndef ABELRUN_LOCI_BLOCKS_H
#define ABELRUN_LOCI_BLOCKS_H

#include "library/loci/aligner.h"

/* The edits to a position that no blocks reach. */
#define NO_DIVISION (INT32_MAX / 2)

struct divider {
    const uint8_t *code_of;
    const uint8_t *letters; /* the first to be taken */
    ptrdiff_t period, length;
    enum direction direction;
    /* By distance times direction: the fewest edits to a boundary, and the size of the block
     * before. */
    int32_t *edits, *sizes;

    /* How the counts of the last `period` letters differ from the block's. */
    int32_t surplus[ABELRUN_LETTERS + 1];
    int32_t excess; /* the sum of those over 0 */
};

/* Begins with a boundary at a position of the letters and of the profile. */
void abelrun_divider_start(struct divider *divider, const struct model *model, const uint8_t *block,
                           uint32_t period, const uint8_t *letters, const struct profile *profile,
                           ptrdiff_t at, enum direction direction);

/* Takes one letter. Returns the fewest edits to a boundary after it. */
static inline int32_t divider_advance(struct divider *divider)
{
    const ptrdiff_t period = divider->period, step = divider->direction, length = ++divider->length;
    const uint8_t *newest = divider->letters + (length - 1) * step;
    int32_t *surplus = divider->surplus, *edits = divider->edits + length * step;
    int32_t best = NO_DIVISION, size = (int32_t)period;
    int32_t longer = divider->excess += ++surplus[divider->code_of[*newest]] > 0, shorter = longer;
    if (length > period)
        divider->excess -= surplus[divider->code_of[newest[-period * step]]]-- > 0;
    if (length >= period) {
        best = edits[-period * step] + divider->excess;
        shorter = divider->excess - (surplus[divider->code_of[newest[(1 - period) * step]]] > 0);
    }
    /* A block with a letter too many or too few has an indel, whatever its counts. */
    longer = length > period ? edits[-(period + 1) * step] + GREATER(longer, 1) : NO_DIVISION;
    shorter = length >= period - 1 ? edits[-(period - 1) * step] + shorter + 1 : NO_DIVISION;
    size = LESSER(longer, shorter) >= best ? size : longer <= shorter ? size + 1 : size - 1;
    divider->sizes[length * step] = size;
    return *edits = LESSER(LESSER(best, NO_DIVISION), LESSER(longer, shorter));
}

/* How many letters from a position on, up to `most`, use no letter more often than the block does.
 */
ptrdiff_t abelrun_partial_block(const struct model *model, const uint8_t *block, uint32_t period,
                                const uint8_t *position, enum direction direction, ptrdiff_t most);

#endif
