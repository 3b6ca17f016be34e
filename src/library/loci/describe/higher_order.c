/* In a plain array each copy has errors of its own, so it is nearer to the motif than to any other
 * copy. In a higher-order array the copy some way back foretells it better than the motif does, and
 * better than its neighbour does. Multiples of that way do about as well, so the shortest is taken.
 */
#include "library/loci/describe/copies.h"

#include "library/loci/model/model.h"

/* The share of the plain explanation's edits that the copy `lag` cells back leaves; 1 if too few
 * go. */
static double share_left(const struct copies *copies, size_t lag)
{
    const uint16_t *cells = copies->cells.items;
    size_t count = copies->cells.count,
           step = GREATER((size_t)TUNING.order_stretch,
                          (count - lag) / (size_t)TUNING.order_stretches);
    uint32_t from_motif = 0, from_neighbour = 0, left = 0;
    for (size_t from = lag; from < count; from += step) {
        for (size_t i = from; i < LESSER(from + (size_t)TUNING.order_stretch, count); i++) {
            from_motif += (cells[i] & DIFFERS) != 0;
            from_neighbour += cells[i] != cells[i - copies->period];
            left += cells[i] != cells[i - lag];
        }
    }
    uint32_t plain = LESSER(from_motif, from_neighbour);
    return plain >= left + (uint32_t)TUNING.order_spared ? (double)left / plain : 1;
}

/* Of blocks of `lag` cells: their columns, with the indels that most of them have. One indel can
 * often stand in two places at the same cost, so those that are near each other count together. */
static uint64_t consensus_length(const struct copies *copies, size_t lag)
{
    int64_t length = (int64_t)lag;
    double surplus = 0; /* letters of a block, in the columns since the last long row of matches */
    for (size_t column = 0, last_indel = 0; column < lag; column++) {
        int64_t blocks = 0, with_indels = 0, letters = 0;
        for (size_t i = column; i < copies->cells.count; i += lag, blocks++) {
            uint16_t cell = copies->cells.items[i];
            int own = cell / ONE_INSERTED - ((cell & CELL_LETTER) == DELETED);
            with_indels += own != 0;
            letters += own;
        }
        /* Of the two places, each has about half of the blocks. */
        if (with_indels > 1 && 4 * with_indels >= blocks) {
            surplus += (double)letters / (double)blocks;
            last_indel = column;
        }
        if (column + 1 == lag || column == last_indel + BAND) {
            length += (int64_t)copysign(ceil(fabs(surplus) - 0.5), surplus);
            surplus = 0;
        }
    }
    return (uint64_t)length;
}

uint32_t abelrun_higher_order(const struct copies *copies, uint32_t longest_period)
{
    size_t period = copies->period, best = 0;
    size_t most =
        LESSER(longest_period + lag_slack(longest_period), copies->cells.count / 2) / period;
    double least = TUNING.order_left;
    for (size_t order = 2; order <= most; order++) {
        double left = share_left(copies, order * period);
        best = left <= least ? order : best;
        least = fmin(least, left);
    }
    size_t order = LESSER(2, best);
    while (order < best &&
           share_left(copies, order * period) > fmin(least + TUNING.order_noise, TUNING.order_left))
        order++;
    uint64_t length = consensus_length(copies, order * period);
    return length <= longest_period ? (uint32_t)length : 0;
}
