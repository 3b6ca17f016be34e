/* In a plain array each copy has errors of its own, so it is nearer to the motif than to any other
 * copy. In a higher-order array the copy some way back foretells it better than the motif does, and
 * better than its neighbour does. Multiples of that way do about as well, so the shortest is taken.
 */
#include "library/details/copies.h"

/* Cells are compared in at most so many evenly spread stretches of so many. That measures a rate of
 * 1% to a tenth. */
#define STRETCHES 32
#define STRETCH 512

/* The share of the plain explanation's edits that may be left. A plain array has about twice them.
 */
#define MOST_LEFT 0.75
/* Edits that must go, which is some 45 bits. */
#define LEAST_SAVED 8
/* A shorter way is taken if it leaves no more than this share over the best, which allows for
 * noise.
 */
#define NEARLY_BEST 0.1

/* The share of the plain explanation's edits that the copy `lag` cells back leaves; 1 if too few
 * go. */
static double share_left(const struct copies *copies, size_t lag)
{
    const uint16_t *cells = copies->cells.items;
    size_t count = copies->cells.count, step = GREATER(STRETCH, (count - lag) / STRETCHES);
    uint32_t from_motif = 0, from_neighbour = 0, left = 0;
    for (size_t from = lag; from < count; from += step) {
        for (size_t i = from; i < LESSER(from + STRETCH, count); i++) {
            from_motif += (cells[i] & DIFFERS) != 0;
            from_neighbour += cells[i] != cells[i - copies->period];
            left += cells[i] != cells[i - lag];
        }
    }
    uint32_t plain = LESSER(from_motif, from_neighbour);
    return plain >= left + LEAST_SAVED ? (double)left / plain : 1;
}

/* Of blocks of `lag` cells: the columns that most have, and the insertions that most have. */
static uint64_t consensus_length(const struct copies *copies, size_t lag)
{
    uint64_t length = 0;
    for (size_t column = 0; column < lag; column++) {
        size_t blocks = 0, deletions = 0, insertions = 0, inserted = 0;
        for (size_t i = column; i < copies->cells.count; i += lag, blocks++) {
            uint16_t cell = copies->cells.items[i];
            deletions += (cell & CELL_LETTER) == DELETED;
            insertions += cell >= ONE_INSERTED;
            inserted += cell / ONE_INSERTED;
        }
        length += 2 * deletions <= blocks;
        length += 2 * insertions > blocks ? (inserted + insertions / 2) / insertions : 0;
    }
    return length;
}

uint32_t abelrun_higher_order(const struct copies *copies, uint32_t longest_period)
{
    size_t period = copies->period, best = 0;
    size_t most =
        LESSER(longest_period + lag_slack(longest_period), copies->cells.count / 2) / period;
    double least = MOST_LEFT;
    for (size_t order = 2; order <= most; order++) {
        double left = share_left(copies, order * period);
        best = left <= least ? order : best;
        least = fmin(least, left);
    }
    size_t order = LESSER(2, best);
    while (order < best &&
           share_left(copies, order * period) > fmin(least + NEARLY_BEST, MOST_LEFT))
        order++;
    uint64_t length = consensus_length(copies, order * period);
    return length <= longest_period ? (uint32_t)length : 0;
}
