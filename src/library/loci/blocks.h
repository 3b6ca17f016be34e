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
    int32_t *surplus;
    int32_t excess; /* the sum of those over 0 */
};

/* Sets the surplus of no letters over a block, by code. */
void abelrun_lack_block(int32_t surplus[ABELRUN_LETTERS + 1], const struct model *model,
                        const uint8_t *block, uint32_t period);

/* Begins with a boundary at a position of the letters and of the profile. The surplus lies apart,
 * so that the rest can stay in registers. */
static inline void divider_start(struct divider *divider, int32_t surplus[ABELRUN_LETTERS + 1],
                                 const struct model *model, const uint8_t *block, uint32_t period,
                                 const uint8_t *letters, const struct profile *profile,
                                 ptrdiff_t at, enum direction direction)
{
    *divider = (struct divider){model->code_of,
                                letters + at - (direction == BACKWARDS),
                                period,
                                0,
                                direction,
                                profile->edits + at,
                                profile->diagonals + at,
                                surplus};
    abelrun_lack_block(surplus, model, block, period);
    /* An outside position stands for whichever letter is lacking. */
    divider->surplus[model->code_of[OUTSIDE]] = -NO_DIVISION;
    *divider->edits = *divider->sizes = 0;
}

/* Takes one letter. Returns the fewest edits to a boundary after it. */
ALWAYS_INLINE int32_t divider_advance(struct divider *divider)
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
    size += (LESSER(longer, shorter) < best) * (2 * (longer <= shorter) - 1);
    divider->sizes[length * step] = size;
    return *edits = LESSER(LESSER(best, NO_DIVISION), LESSER(longer, shorter));
}

/* How many letters from a position on, up to `most`, use no letter more often than the block does.
 */
ptrdiff_t abelrun_partial_block(const struct model *model, const uint8_t *block, uint32_t period,
                                const uint8_t *position, enum direction direction, ptrdiff_t most);

#endif
