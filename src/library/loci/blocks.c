/* A mutation leaves a block with a letter too many or too few, and may change its length by one. So
 * each boundary is reached from one of three before it, and the counts of all three blocks follow
 * from those of one sliding window. */
#include "library/loci/blocks.h"

void abelrun_lack_block(int32_t surplus[ABELRUN_LETTERS + 1], const struct model *model,
                        const uint8_t *block, uint32_t period)
{
    memset(surplus, 0, (ABELRUN_LETTERS + 1) * sizeof *surplus);
    for (size_t i = 0; i < period; i++)
        surplus[model->code_of[block[i]]]--;
}

ptrdiff_t abelrun_partial_block(const struct model *model, const uint8_t *block, uint32_t period,
                                const uint8_t *position, enum direction direction, ptrdiff_t most)
{
    int32_t surplus[ABELRUN_LETTERS + 1];
    abelrun_lack_block(surplus, model, block, period);
    const uint8_t *letter = position - (direction == BACKWARDS);
    ptrdiff_t count = 0;
    for (; count < LESSER(most, period - 1) && surplus[model->code_of[*letter]]++ < 0;
         letter += direction)
        count++;
    return count;
}
