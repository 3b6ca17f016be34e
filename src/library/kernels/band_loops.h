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

#define COUNTING 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16
#define RANKS 15, 13, 11, 9, 7, 5, 3, 1, 0, 2, 4, 6, 8, 10, 12, 14

/* The better of `other` and of a substitution or an insertion. */
INLINE sixteen_bytes with_edits(sixteen_bytes row, sixteen_bytes other)
{
    return greater_bytes(
        other, reduced_bytes(greater_bytes(row, BYTES_DOWN(row, 1)), (sixteen_bytes){0} + 1));
}

#if defined(HAVE_AVX2)

/* Only the chain of rows is serial. All else is done for letters i and i + 8 in one vector. */
TARGET static void align_letters(const struct band *first, const uint8_t *letters, ptrdiff_t step,
                                 const uint8_t *columns, struct band *rows, uint16_t *bests)
{
    const __m256i counting = _mm256_broadcastsi128_si256((__m128i)(sixteen_bytes){COUNTING});
    const __m256i ranks = _mm256_broadcastsi128_si256((__m128i)(sixteen_bytes){RANKS});
    const __m256i ones = _mm256_set1_epi8(1);
    __m256i all =
        _mm256_broadcastsi128_si256((__m128i)sixteen_at(step > 0 ? letters : letters - (BAND - 1)));
    __m256i index = step > 0 ? _mm256_setr_m128i(_mm_set1_epi8(0), _mm_set1_epi8(8))
                             : _mm256_setr_m128i(_mm_set1_epi8(15), _mm_set1_epi8(7));
    const __m256i stride = _mm256_set1_epi8((char)step);
    __m256i places[BAND / 2], distances[BAND / 2];
#pragma GCC unroll 8
    for (size_t i = 0; i < BAND / 2; i++, index = _mm256_add_epi8(index, stride)) {
        __m256i letter = _mm256_shuffle_epi8(all, index);
        __m256i sets = _mm256_loadu2_m128i((const void *)(columns + i + BAND / 2),
                                           (const void *)(columns + i));
        __m256i nearest = _mm256_cmpeq_epi8(sets & letter, letter) & counting;
        nearest = _mm256_max_epu8(nearest, _mm256_slli_si256(nearest, 1));
        nearest = _mm256_max_epu8(nearest, _mm256_slli_si256(nearest, 2));
        nearest = _mm256_max_epu8(nearest, _mm256_slli_si256(nearest, 4));
        nearest = _mm256_max_epu8(nearest, _mm256_slli_si256(nearest, 8));
        places[i] = _mm256_sub_epi8(nearest, ones);
        distances[i] = _mm256_sub_epi8(counting, nearest);
    }

    sixteen_bytes row = sixteen_at(first->cells);
#pragma GCC unroll 16
    for (size_t i = 0; i < BAND; i++) {
        size_t half = i % (BAND / 2) * sizeof(__m256i) + i / (BAND / 2) * BAND;
        sixteen_bytes matched = (sixteen_bytes)_mm_shuffle_epi8(
            (__m128i)row, (__m128i)sixteen_at((const uint8_t *)places + half));
        row =
            with_edits(row, reduced_bytes(matched, sixteen_at((const uint8_t *)distances + half)));
        memcpy(rows[i].cells, &row, sizeof row);
    }

    /* Each step halves the lanes of a row, and interleaves twice as many rows. */
    __m256i keys[BAND / 2];
#pragma GCC unroll 8
    for (size_t i = 0; i < BAND / 2; i++) {
        __m256i edits =
            ~_mm256_loadu2_m128i((const void *)&rows[i + BAND / 2], (const void *)&rows[i]);
        keys[i] = _mm256_min_epu16(_mm256_unpacklo_epi8(ranks, edits),
                                   _mm256_unpackhi_epi8(ranks, edits));
    }
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; i++)
        keys[i] = _mm256_min_epu16(_mm256_unpacklo_epi16(keys[2 * i], keys[2 * i + 1]),
                                   _mm256_unpackhi_epi16(keys[2 * i], keys[2 * i + 1]));
#pragma GCC unroll 2
    for (size_t i = 0; i < 2; i++)
        keys[i] = _mm256_min_epu16(_mm256_unpacklo_epi32(keys[2 * i], keys[2 * i + 1]),
                                   _mm256_unpackhi_epi32(keys[2 * i], keys[2 * i + 1]));
    _mm256_storeu_si256((void *)bests, _mm256_min_epu16(_mm256_unpacklo_epi64(keys[0], keys[1]),
                                                        _mm256_unpackhi_epi64(keys[0], keys[1])));
}

#else
#if defined(__aarch64__)

INLINE sixteen_bytes next_row(sixteen_bytes row, sixteen_bytes fits)
{
    const sixteen_bytes counting = {COUNTING};
    sixteen_bytes nearest = fits & counting;
    nearest = greater_bytes(nearest, BYTES_UP(nearest, 1));
    nearest = greater_bytes(nearest, BYTES_UP(nearest, 2));
    nearest = greater_bytes(nearest, BYTES_UP(nearest, 4));
    nearest = greater_bytes(nearest, BYTES_UP(nearest, 8));
    return with_edits(row, reduced_bytes(vqtbl1q_u8(row, nearest - 1), counting - nearest));
}

INLINE uint16_t best_cell(sixteen_bytes row, sixteen_bytes ranks)
{
    return vminvq_u16(
        vminq_u16((uint16x8_t)vzip1q_u8(ranks, ~row), (uint16x8_t)vzip2q_u8(ranks, ~row)));
}

#else

INLINE sixteen_bytes next_row(sixteen_bytes row, sixteen_bytes fits)
{
    const sixteen_bytes one = (sixteen_bytes){0} + 1;
    row = with_edits(row, row & fits);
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
    const sixteen_bytes ranks = {RANKS};
    sixteen_bytes row = sixteen_at(first->cells);
    UNROLLED
    for (size_t i = 0; i < BAND; i++, letters += step) {
        sixteen_bytes letter = (sixteen_bytes){0} + *letters;
        row = next_row(row, (sixteen_bytes)((sixteen_at(columns + i) & letter) == letter));
        memcpy(rows[i].cells, &row, sizeof row);
        bests[i] = best_cell(row, ranks);
    }
}
#endif
