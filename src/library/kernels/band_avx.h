/* The steps of band_loops.h for AVX2, and for AVX-512, which defines HAVE_FOUR_ROWS. */

#define EVEN_THEN_ODD 0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15

typedef uint8_t bytes_of_two __attribute__((vector_size(2 * BAND)));

INLINE sixteen_bytes picked_bytes(sixteen_bytes bytes, sixteen_bytes index)
{
    return (sixteen_bytes)_mm_shuffle_epi8((__m128i)bytes, (__m128i)index);
}

/* In every lane. */
INLINE sixteen_bytes last_byte(sixteen_bytes bytes)
{
    return picked_bytes(bytes, (sixteen_bytes){0} + 15);
}

/* As signed bytes. */
INLINE sixteen_bytes greater_numbers(sixteen_bytes left, sixteen_bytes right)
{
    return (sixteen_bytes)_mm_max_epi8((__m128i)left, (__m128i)right);
}

INLINE sixteen_bytes offsets_of(__m128i ranks)
{
    return (sixteen_bytes)_mm_shuffle_epi8(
        _mm_setr_epi8(-8, 7, -7, 6, -6, 5, -5, 4, -4, 3, -3, 2, -2, 1, -1, 0), ranks);
}

typedef __m256i row_pair;

#ifdef HAVE_FOUR_ROWS
INLINE row_pair pair_of(band_row even, band_row odd)
{
    return _mm256_set_m128i((__m128i)odd, (__m128i)even);
}

/* A vector holds four rows, and a key is a cell with its rank. Each step halves the keys of a row,
 * and interleaves twice as many rows. One permute then puts the rows in order. */
INLINE struct bests best_cells(const row_pair *pairs)
{
    const __m512i ranks = (__m512i)(lanes){RANKS, RANKS, RANKS, RANKS};
    const lanes order = {0, 16, 32, 48, 2, 18, 34, 50, 4, 20, 36, 52, 6, 22, 38, 54,
                         1, 17, 33, 49, 3, 19, 35, 51, 5, 21, 37, 53, 7, 23, 39, 55};
    __m512i keys[4];
    UNROLLED
    for (size_t i = 0; i < 4; i++) {
        __m512i rows =
            _mm512_inserti64x4(_mm512_castsi256_si512(pairs[2 * i]), pairs[2 * i + 1], 1);
        keys[i] =
            _mm512_max_epu16(_mm512_unpacklo_epi8(ranks, rows), _mm512_unpackhi_epi8(ranks, rows));
    }
    UNROLLED
    for (size_t i = 0; i < 2; i++)
        keys[i] = _mm512_max_epu16(_mm512_unpacklo_epi16(keys[2 * i], keys[2 * i + 1]),
                                   _mm512_unpackhi_epi16(keys[2 * i], keys[2 * i + 1]));
    __m512i all = _mm512_max_epu16(_mm512_unpacklo_epi32(keys[0], keys[1]),
                                   _mm512_unpackhi_epi32(keys[0], keys[1]));
    all = _mm512_max_epu16(all, _mm512_unpackhi_epi64(all, all));
    const __m256i sorted = _mm512_castsi512_si256(_mm512_permutexvar_epi8((__m512i)order, all));
    return (struct bests){(sixteen_bytes)_mm256_extracti128_si256(sorted, 1),
                          offsets_of(_mm256_castsi256_si128(sorted))};
}
#else
/* A key is a cell with its rank. Half of two rows' keys are ruled out at once, while the next rows
 * wait for each other. */
INLINE row_pair pair_of(band_row even, band_row odd)
{
    const __m256i ranks = (__m256i)(bytes_of_two){RANKS, RANKS},
                  two = _mm256_set_m128i((__m128i)odd, (__m128i)even);
    return _mm256_max_epu16(_mm256_unpacklo_epi8(ranks, two), _mm256_unpackhi_epi8(ranks, two));
}

/* Each step halves the keys of a row, and interleaves twice as many rows. */
INLINE struct bests best_cells(row_pair *keys)
{
    UNROLLED
    for (size_t i = 0; i < 4; i++)
        keys[i] = _mm256_max_epu16(_mm256_unpacklo_epi16(keys[2 * i], keys[2 * i + 1]),
                                   _mm256_unpackhi_epi16(keys[2 * i], keys[2 * i + 1]));
    UNROLLED
    for (size_t i = 0; i < 2; i++)
        keys[i] = _mm256_max_epu16(_mm256_unpacklo_epi32(keys[2 * i], keys[2 * i + 1]),
                                   _mm256_unpackhi_epi32(keys[2 * i], keys[2 * i + 1]));
    __m256i all = _mm256_max_epu16(_mm256_unpacklo_epi64(keys[0], keys[1]),
                                   _mm256_unpackhi_epi64(keys[0], keys[1]));
    all = _mm256_shuffle_epi8(all, (__m256i)(bytes_of_two){EVEN_THEN_ODD, EVEN_THEN_ODD});
    __m128i even = _mm256_castsi256_si128(all), odd = _mm256_extracti128_si256(all, 1);
    return (struct bests){(sixteen_bytes)_mm_unpackhi_epi8(even, odd),
                          offsets_of(_mm_unpacklo_epi8(even, odd))};
}
#endif

/* The least of eight lanes, in the high half, and the first lane that has it. */
INLINE uint32_t least_short(__m128i shorts)
{
    uint32_t both = (uint32_t)_mm_cvtsi128_si32(_mm_minpos_epu16(shorts));
    return both << 16 | both >> 16;
}

INLINE struct gains gains_of(sixteen_bytes letters, sixteen_bytes edits,
                             const struct block_prices *prices, size_t count)
{
    typedef int16_t shorts __attribute__((vector_size(32)));
    typedef uint16_t keys __attribute__((vector_size(32)));
    shorts sets = (shorts)_mm256_cvtepu8_epi16((__m128i)letters);
    shorts sums = ((sets != OUTSIDE) & prices->gains.of_others) +
                  (((sets & prices->gains.set) != 0) &
                   (int16_t)(prices->gains.of_set - prices->gains.of_others)) -
                  prices->letter;
    sums += (shorts)_mm256_slli_si256((__m256i)sums, 2);
    sums += (shorts)_mm256_slli_si256((__m256i)sums, 4);
    sums += (shorts)_mm256_slli_si256((__m256i)sums, 8);
    __m256i lasts = _mm256_shuffle_epi8((__m256i)sums, _mm256_set1_epi16(0x0f0e));
    sums += (shorts)_mm256_permute2x128_si256(lasts, lasts, 0x08);
    shorts costs = (shorts)_mm256_cvtepu8_epi16((__m128i)edits) * prices->edit;
    __m256i losses = (__m256i)((INT16_MAX - (keys)sums + (keys)costs) |
                               (keys)((shorts){COUNTING} > (int16_t)count));
    uint32_t low = least_short(_mm256_castsi256_si128(losses)),
             high = least_short(_mm256_extracti128_si256(losses, 1)) + 8,
             least = low < high ? low : high;
    return (struct gains){sums[count - 1] - costs[count - 1],
                          (int16_t)(INT16_MAX - (int32_t)(least >> 16)),
                          (int16_t)((least & UINT8_MAX) + 1)};
}
