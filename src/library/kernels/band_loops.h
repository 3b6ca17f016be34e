/* The kernel that aligns letters to a motif, a row of 16 diagonals at a time. loops.h includes
 * this.
 *
 * A substitution keeps a cell, and an insertion takes its neighbour. Deletions are the hard part,
 * since they run along the new row. But the old row already allows for them, so a deletion can help
 * only right after a match, and the nearest match is the best. Where that lies depends on the
 * letter and the column alone, so for DNA it is worked out once for each base, and one lookup then
 * serves every cell of a row. Otherwise the deletions are spread by shifts, to the same effect.
 *
 * An engine with a lookup defines HAVE_LOOK_UP and find_nearest_matches. For each base and each of
 * 2 * BAND columns, that gives 1 less the distance back to a column that fits. If there is none
 * within a row's length, it may count from before the first column. */
#include "library/kernels/baseline.h"

#define COUNTING 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16
/* Of equal cells, the best is the one with the highest rank. */
#define RANKS 0, 2, 4, 6, 8, 10, 12, 14, 15, 13, 11, 9, 7, 5, 3, 1

/* The best cell of each row. */
struct bests {
    sixteen_bytes cells, offsets; /* from the centre, as signed bytes */
};

#if defined(__x86_64__) && defined(HAVE_LOOK_UP)
#include "library/kernels/band_avx.h"
#else
#include "library/kernels/band_baseline.h"
#endif

INLINE band_row next_by_shifts(band_row row, uint8_t set, const uint8_t *columns)
{
    const sixteen_bytes one = (sixteen_bytes){0} + 1, letter = (sixteen_bytes){0} + set;
    row = greater_bytes(row - (sixteen_bytes)((sixteen_at(columns) & letter) == letter),
                        BYTES_DOWN(row, 1));
    row = greater_bytes(row, reduced_bytes(BYTES_UP(row, 1), one));
    row = greater_bytes(row, reduced_bytes(BYTES_UP(row, 2), 2 * one));
    row = greater_bytes(row, reduced_bytes(BYTES_UP(row, 4), 4 * one));
    return greater_bytes(row, reduced_bytes(BYTES_UP(row, 8), 8 * one));
}

INLINE void fill_by_shifts(band_row row, sixteen_bytes letters, const uint8_t *columns,
                           band_row *rows, row_pair *pairs)
{
#pragma GCC unroll 8
    for (size_t i = 0; i < BAND; i += 2) {
        band_row even = rows[i] = next_by_shifts(row, letters[i], columns + i);
        row = rows[i + 1] = next_by_shifts(even, letters[i + 1], columns + i + 1);
        pairs[i / 2] = pair_of(even, row);
    }
}

#ifdef HAVE_LOOK_UP
INLINE band_row next_by_look_up(band_row row, const uint8_t *gains)
{
    sixteen_bytes gain = sixteen_at(gains), nearest = gain + ((sixteen_bytes){COUNTING} - 2);
    return greater_numbers(greater_bytes(row, BYTES_DOWN(row, 1)),
                           picked_bytes(row, nearest) + gain);
}

INLINE void fill_by_look_up(band_row row, sixteen_bytes letters, const uint8_t *columns,
                            band_row *rows, row_pair *pairs)
{
    _Alignas(2 * BAND) uint8_t gains[BASE_SETS][2 * BAND];
    memset(gains[OUTSIDE], 1, sizeof *gains);
    find_nearest_matches(columns, gains);
    /* In units that an address can scale. Loading one is cheaper than taking it from a vector. */
    const volatile union {
        sixteen_bytes all;
        uint8_t each[BAND];
    } starts = {letters * (uint8_t)(sizeof *gains / 8)};
    const uint8_t *table = (const uint8_t *)gains;
#pragma GCC unroll 8
    for (size_t i = 0; i < BAND; i += 2) {
        band_row even = rows[i] = next_by_look_up(row, table + 8 * (size_t)starts.each[i] + i);
        row = rows[i + 1] = next_by_look_up(even, table + 8 * (size_t)starts.each[i + 1] + i + 1);
        pairs[i / 2] = pair_of(even, row);
    }
}
#endif

/* Makes the best cell of the last row BAND_TOP, and the centre if it has strayed. */
INLINE void follow_best(struct band *band, sixteen_bytes row, struct bests bests)
{
    const int8_t offset = (int8_t)bests.offsets[BAND - 1];
    row = reduced_bytes(row + BAND_TOP, last_byte(bests.cells));
    if (offset < -BAND_PLAY || offset > BAND_PLAY) {
        sixteen_bytes padded[] = {
            {0}, row, reduced_bytes((sixteen_bytes){0} + row[BAND - 1], (sixteen_bytes){COUNTING})};
        row = sixteen_at((const uint8_t *)padded + BAND + offset);
        band->diagonal += offset;
    }
    band->row = row;
    band->top_edits += BAND_TOP + BAND - bests.cells[BAND - 1];
}

TARGET static struct gains align_letters(struct band *restrict band, const uint8_t *first,
                                         const uint8_t *columns, struct band_block *restrict block,
                                         const struct block_prices *prices, size_t priced)
{
    const sixteen_bytes letters = sixteen_at(first);
    row_pair pairs[BAND / 2];
#ifdef HAVE_LOOK_UP
    if (band->is_dna)
        fill_by_look_up(band->row, letters, columns, block->rows, pairs);
    else
#endif
        fill_by_shifts(band->row, letters, columns, block->rows, pairs);

    const struct bests bests = best_cells(pairs);
    const sixteen_bytes edits = (sixteen_bytes){COUNTING} + BAND_TOP - bests.cells;
    block->top_edits = band->top_edits;
    block->diagonal = band->diagonal;
    memcpy(block->edits, &edits, BAND);
    memcpy(block->offsets, &bests.offsets, BAND);
    follow_best(band, block->rows[BAND - 1], bests);
    return priced ? gains_of(letters, edits, prices, priced) : (struct gains){0};
}
