/* The kernel that aligns letters to a motif, a row of 16 diagonals at a time. loops.h includes
 * this.
 *
 * A match keeps a cell, and a substitution or an insertion is one subtraction. Deletions are the
 * hard part, since they run along the new row. But the old row already allows for them, so a
 * deletion can help only right after a match, and the nearest match is the best. Where that lies
 * depends on the letter alone, so it is worked out beside the chain of rows, and one lookup then
 * serves every cell. An engine without a lookup spreads the deletions by shifts, to the same
 * effect.
 */
#include "library/kernels/baseline.h"

#if defined(__aarch64__) || defined(HAVE_SSE4)

INLINE sixteen_bytes cells_at(sixteen_bytes row, sixteen_bytes places)
{
#if defined(__aarch64__)
    return vqtbl1q_u8(row, places);
#else
    return (sixteen_bytes)_mm_shuffle_epi8((__m128i)row, (__m128i)places);
#endif
}

INLINE sixteen_bytes next_row(sixteen_bytes row, sixteen_bytes fits)
{
    const sixteen_bytes counting = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16};
    sixteen_bytes nearest = fits & counting;
    nearest = greater_bytes(nearest, BYTES_UP(nearest, 1));
    nearest = greater_bytes(nearest, BYTES_UP(nearest, 2));
    nearest = greater_bytes(nearest, BYTES_UP(nearest, 4));
    nearest = greater_bytes(nearest, BYTES_UP(nearest, 8));
    return greater_bytes(
        reduced_bytes(cells_at(row, nearest - 1), counting - nearest),
        reduced_bytes(greater_bytes(row, BYTES_DOWN(row, 1)), (sixteen_bytes){0} + 1));
}

INLINE uint16_t best_cell(sixteen_bytes row, sixteen_bytes ranks)
{
#if defined(__aarch64__)
    return vminvq_u16(
        vminq_u16((uint16x8_t)vzip1q_u8(ranks, ~row), (uint16x8_t)vzip2q_u8(ranks, ~row)));
#else
    __m128i low = _mm_unpacklo_epi8((__m128i)ranks, (__m128i)~row);
    __m128i high = _mm_unpackhi_epi8((__m128i)ranks, (__m128i)~row);
    return (uint16_t)_mm_cvtsi128_si32(_mm_minpos_epu16(_mm_min_epu16(low, high)));
#endif
}

#else

INLINE sixteen_bytes next_row(sixteen_bytes row, sixteen_bytes fits)
{
    const sixteen_bytes one = (sixteen_bytes){0} + 1;
    row = greater_bytes(reduced_bytes(row, ~fits & one), reduced_bytes(BYTES_DOWN(row, 1), one));
    row = greater_bytes(row, reduced_bytes(BYTES_UP(row, 1), one));
    row = greater_bytes(row, reduced_bytes(BYTES_UP(row, 2), 2 * one));
    row = greater_bytes(row, reduced_bytes(BYTES_UP(row, 4), 4 * one));
    return greater_bytes(row, reduced_bytes(BYTES_UP(row, 8), 8 * one));
}

INLINE uint8_t greatest_byte(sixteen_bytes bytes)
{
    bytes = greater_bytes(bytes, BYTES_DOWN(bytes, 8));
    bytes = greater_bytes(bytes, BYTES_DOWN(bytes, 4));
    bytes = greater_bytes(bytes, BYTES_DOWN(bytes, 2));
    return greater_bytes(bytes, BYTES_DOWN(bytes, 1))[0];
}

INLINE uint16_t best_cell(sixteen_bytes row, sixteen_bytes ranks)
{
    uint8_t best = greatest_byte(row);
    return (uint16_t) ~(best << 8 | greatest_byte(~ranks & (sixteen_bytes)(row == best)));
}

#endif

TARGET static void align_letters(const struct band *first, const uint8_t *letters, ptrdiff_t step,
                                 const uint8_t *columns, struct band *rows, uint16_t *bests)
{
    const sixteen_bytes ranks = {15, 13, 11, 9, 7, 5, 3, 1, 0, 2, 4, 6, 8, 10, 12, 14};
    sixteen_bytes row = sixteen_at(first->cells);
    UNROLLED
    for (size_t i = 0; i < BAND; i++, letters += step) {
        sixteen_bytes letter = (sixteen_bytes){0} + *letters;
        row = next_row(row, (sixteen_bytes)((sixteen_at(columns + i) & letter) == letter));
        memcpy(rows[i].cells, &row, sizeof row);
        bests[i] = best_cell(row, ranks);
    }
}
