/* The steps of band_loops.h for an engine whose vectors have 16 bytes. */

/* In every lane. */
INLINE sixteen_bytes last_byte(sixteen_bytes bytes)
{
    return (sixteen_bytes){0} + bytes[BAND - 1];
}

INLINE sixteen_bytes offsets_of(sixteen_bytes ranks)
{
    return (15 - ranks) >> 1 ^ -(~ranks & 1);
}

#if defined(__aarch64__) && defined(HAVE_LOOK_UP)
#define picked_bytes vqtbl1q_u8

/* As signed bytes. */
INLINE sixteen_bytes greater_numbers(sixteen_bytes left, sixteen_bytes right)
{
    return (sixteen_bytes)vmaxq_s8((int8x16_t)left, (int8x16_t)right);
}

/* Four keys of each row. A key is a cell with its rank. */
typedef uint16x8_t row_pair;

INLINE uint16x8_t keys_of(band_row row)
{
    const sixteen_bytes ranks = {RANKS};
    return vmaxq_u16((uint16x8_t)vzip1q_u8(ranks, row), (uint16x8_t)vzip2q_u8(ranks, row));
}

INLINE row_pair pair_of(band_row even, band_row odd)
{
    return vpmaxq_u16(keys_of(even), keys_of(odd));
}

/* Each step halves the keys of a row, and puts twice as many rows in a vector. */
INLINE struct bests best_cells(row_pair *keys)
{
    UNROLLED
    for (size_t i = 0; i < 4; i++)
        keys[i] = vpmaxq_u16(keys[2 * i], keys[2 * i + 1]);
    UNROLLED
    for (size_t i = 0; i < 2; i++)
        keys[i] = vpmaxq_u16(keys[2 * i], keys[2 * i + 1]);
    return (struct bests){vuzp2q_u8((uint8x16_t)keys[0], (uint8x16_t)keys[1]),
                          offsets_of(vuzp1q_u8((uint8x16_t)keys[0], (uint8x16_t)keys[1]))};
}

#else

typedef struct {
    band_row rows[2];
} row_pair;

INLINE row_pair pair_of(band_row even, band_row odd)
{
    return (row_pair){{even, odd}};
}

INLINE struct bests best_cells(const row_pair *pairs)
{
    uint8_t cells[BAND], ranks[BAND];
    for (size_t i = 0; i < BAND; i++) {
        band_row row = pairs[i / 2].rows[i % 2];
        cells[i] = greatest_byte(row);
        ranks[i] = greatest_byte((sixteen_bytes){RANKS} & (sixteen_bytes)(row == cells[i]));
    }
    return (struct bests){sixteen_at(cells), offsets_of(sixteen_at(ranks))};
}
#endif

INLINE struct gains gains_of(sixteen_bytes letters, sixteen_bytes edits,
                             const struct block_prices *prices, size_t count)
{
    const eight_shorts counting = {0, 1, 2, 3, 4, 5, 6, 7};
    eight_shorts halves[2];
    int16_t before = 0;
#pragma GCC unroll 2
    for (size_t half = 0; half < 2; half++) {
        eight_shorts own = widened_bytes((const uint8_t *)&letters + 8 * half);
        own = ((own != OUTSIDE) & prices->gains.of_others) +
              (((own & prices->gains.set) != 0) &
               (int16_t)(prices->gains.of_set - prices->gains.of_others)) -
              prices->letter;
        eight_shorts taken = counting + (int16_t)(8 * half) < (int16_t)count;
        own = running_shorts(own & taken) + before;
        before = own[7];
        own -= (widened_bytes((const uint8_t *)&edits + 8 * half) & taken) * prices->edit;
        halves[half] = (own & taken) | (~taken & INT16_MIN);
    }
    eight_shorts best = greater_shorts(halves[0], halves[1]);
    best = greater_shorts(best, (eight_shorts)BYTES_DOWN((sixteen_bytes)best, 8));
    best = greater_shorts(best, (eight_shorts)BYTES_DOWN((sixteen_bytes)best, 4));
    best = greater_shorts(best, (eight_shorts)BYTES_DOWN((sixteen_bytes)best, 2));
    uint32_t places = truths_to_bits((sixteen_bytes)(halves[0] == best[0])) |
                      truths_to_bits((sixteen_bytes)(halves[1] == best[0])) << 16;
    return (struct gains){before - edits[count - 1] * prices->edit, best[0],
                          (int16_t)(__builtin_ctz(places) / 2 + 1)};
}
