/* A mutation leaves a block with a letter too many or too few, and may change its length by one. So
 * each boundary is reached from one of three before it, and the counts of all three blocks follow
 * from those of one sliding window. */
#include "library/loci/blocks.h"

static void lack_block(int32_t surplus[ABELRUN_LETTERS + 1], const struct model *model,
                       const uint8_t *block, uint32_t period)
{
    memset(surplus, 0, (ABELRUN_LETTERS + 1) * sizeof *surplus);
    for (size_t i = 0; i < period; i++)
        surplus[model->code_of[block[i]]]--;
}

void abelrun_divider_start(struct divider *divider, const struct model *model, const uint8_t *block,
                           uint32_t period, const uint8_t *letters, const struct profile *profile,
                           ptrdiff_t at, enum direction direction)
{
    *divider = (struct divider){model->code_of,
                                letters + at - (direction == BACKWARDS),
                                period,
                                0,
                                direction,
                                profile->edits + at,
                                profile->diagonals + at};
    lack_block(divider->surplus, model, block, period);
    /* An outside position stands for whichever letter is lacking. */
    divider->surplus[model->code_of[OUTSIDE]] = -NO_DIVISION;
    *divider->edits = *divider->sizes = 0;
}

ptrdiff_t abelrun_partial_block(const struct model *model, const uint8_t *block, uint32_t period,
                                const uint8_t *position, enum direction direction, ptrdiff_t most)
{
    int32_t surplus[ABELRUN_LETTERS + 1];
    lack_block(surplus, model, block, period);
    const uint8_t *letter = position - (direction == BACKWARDS);
    ptrdiff_t count = 0;
    for (; count < LESSER(most, period - 1) && surplus[model->code_of[*letter]]++ < 0;
         letter += direction)
        count++;
    return count;
}
