#include "library/kernels/kernels.h"

#if defined(__x86_64__)
#include <immintrin.h>
#include <string.h>

#define KERNELS abelrun_avx2_kernels
#define TOGETHER 8
#define TARGET __attribute__((target("avx2,bmi,bmi2,popcnt")))

typedef uint8_t lanes __attribute__((vector_size(32)));

typedef uint8_t short_lanes __attribute__((vector_size(32)));

TARGET static inline uint32_t short_truth_bits(short_lanes truths)
{
    return (uint32_t)_mm256_movemask_epi8((__m256i)truths);
}

TARGET static inline uint64_t equal_bits(lanes left, lanes right)
{
    return (uint32_t)_mm256_movemask_epi8((__m256i)(left == right));
}

TARGET static inline uint64_t at_most_bits(lanes left, lanes right)
{
    return equal_bits(left, (lanes)_mm256_min_epu8((__m256i)left, (__m256i)right));
}

TARGET static inline uint64_t less_ints(lanes left, lanes right)
{
    return (uint32_t)_mm256_movemask_ps((__m256)_mm256_cmpgt_epi32((__m256i)right, (__m256i)left));
}

TARGET static inline lanes excess_over(lanes left, lanes right)
{
    return (lanes)_mm256_subs_epu8((__m256i)left, (__m256i)right);
}

TARGET static inline uint64_t busy_words(lanes values)
{
    return (uint32_t)_mm256_movemask_pd((__m256d)((__m256i)values != 0));
}

TARGET static inline lanes row_of(const uint8_t *first)
{
    return (lanes)_mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)first));
}

TARGET static inline lanes look_up(lanes table, lanes index)
{
    return (lanes)_mm256_shuffle_epi8((__m256i)table, (__m256i)index);
}

#define ROWS_UP(rows, count) ((lanes)_mm256_slli_si256((__m256i)(rows), count))

TARGET static inline lanes weigh(lanes letters, const struct weights *weights)
{
    if (weights->goes_by_nibble)
        return look_up(row_of(weights->by_nibble), letters) &
               (lanes)(look_up(row_of(weights->letter_by_nibble), letters) == (letters | 0x20));
    lanes result = {0};
#pragma GCC unroll 4
    for (uint8_t row = 64; row < 128; row += 16) /* bytes of other rows reach 128, and give 0 */
        result |=
            look_up(row_of(&weights->of[row]),
                    (lanes)_mm256_adds_epu8((__m256i)(letters ^ row), _mm256_set1_epi8(0x70)));
    return result;
}

TARGET static inline uint64_t lane_total(lanes values)
{
    __m256i totals = _mm256_sad_epu8((__m256i)values, _mm256_setzero_si256());
    return (uint64_t)(totals[0] + totals[1] + totals[2] + totals[3]);
}

TARGET static inline __m256i vector_at(const uint8_t *bytes)
{
    return _mm256_loadu_si256((const void *)bytes);
}

/* Moves between a vector's halves are slow, so one serves both the sums and the carry. */
#define HAVE_PREFIX_SUMS
TARGET static void prefix_sums(const uint8_t *letters, size_t count,
                               const struct weights *restrict weights, uint8_t *restrict sums)
{
    const lanes upper_half = (lanes)_mm256_setr_epi64x(0, 0, -1, -1);
    lanes carry = (lanes){0} + sums[0];
    for (size_t i = 0; i < count; i += sizeof(lanes)) {
        lanes local = weigh((lanes)vector_at(letters + i), weights);
        local += ROWS_UP(local, 1);
        local += ROWS_UP(local, 2);
        local += ROWS_UP(local, 4);
        local += ROWS_UP(local, 8);
        lanes totals = look_up(local, (lanes){0} + 15);
        lanes exchanged = (lanes)_mm256_permute2x128_si256((__m256i)totals, (__m256i)totals, 1);
        local += carry + (exchanged & upper_half);
        memcpy(sums + i + 1, &local, sizeof local);
        carry += totals + exchanged;
    }
}

TARGET static inline __m256i steps_of(const uint8_t *shifts)
{
    int four;
    memcpy(&four, shifts, sizeof four);
    return _mm256_sllv_epi64(_mm256_set1_epi64x(1), _mm256_cvtepu8_epi64(_mm_cvtsi32_si128(four)));
}

/* Each word takes the four letters that end with its own, so one more addition completes it. */
#define HAVE_PREFIX_COUNTS
#define PIECE 1024
TARGET static void prefix_counts(const uint8_t *letters, size_t count,
                                 const struct weights *weights, uint64_t *counts)
{
    uint8_t shifts[1 + PIECE] = {64}; /* from the letter before the piece on; 64 adds nothing */
    __m256i twos = {0}, sums = _mm256_set1_epi64x((long long)counts[0]);
    for (size_t done = 0; done < count; done += PIECE, shifts[0] = shifts[PIECE]) {
        size_t piece = count - done < PIECE ? count - done : PIECE;
        for (size_t i = 0; i < piece; i += sizeof(lanes)) {
            lanes each = 64 - weigh((lanes)vector_at(letters + done + i), weights);
            memcpy(shifts + 1 + i, &each, sizeof each);
        }
#pragma GCC unroll 4
        for (size_t i = 0; i < piece; i += 4) {
            __m256i next_twos = _mm256_add_epi64(steps_of(shifts + i), steps_of(shifts + i + 1));
            __m256i twos_before = _mm256_permute2x128_si256(twos, next_twos, 0x21);
            sums = _mm256_add_epi64(sums, _mm256_add_epi64(next_twos, twos_before));
            _mm256_storeu_si256((void *)(counts + 1 + done + i), sums);
            twos = next_twos;
        }
    }
}

/* Loads that cross a cache line are the limit, so the middles of all the periods' squares are
 * shifted out of two vectors. The shift must be a constant, hence the macro. */
#define HAVE_MARK_SQUARES_TOGETHER
#define MARK(each)                                                                                 \
    do {                                                                                           \
        lanes middle = (lanes)_mm256_alignr_epi8((__m256i)high, (__m256i)low, 7 - (each));         \
        uint32_t bits = (uint32_t)equal_bits(middle, (lanes)vector_at(starts - 2 * (each)) + end); \
        memcpy(marks + (each) * sizeof *rows, &bits, sizeof bits);                                 \
    } while (0)

TARGET static void mark_squares_together(const uint8_t *restrict sums, size_t count, size_t period,
                                         struct row *restrict rows)
{
    uint8_t *marks = (uint8_t *)rows + (ROW_LEAD - KERNEL_LEAD) / 8;
    for (const uint8_t *ends = sums - KERNEL_LEAD; ends < sums + count;
         ends += sizeof(lanes), marks += sizeof(lanes) / 8) {
        const uint8_t *middles = ends - period - 7, *starts = ends - 2 * period;
        lanes end = (lanes)vector_at(ends), low = 2 * (lanes)vector_at(middles),
              high = 2 * (lanes)vector_at(middles + 16);
        MARK(0);
        MARK(1);
        MARK(2);
        MARK(3);
        MARK(4);
        MARK(5);
        MARK(6);
        MARK(7);
    }
}

/* Each step is taken for all four bases before the next: a CPU looks too little ahead to overlap
 * them itself. */
#define HAVE_LOOK_UP
#define FOR_EACH_BASE(step) \
    _Pragma("GCC unroll 4") for (unsigned base = 0; base < 4; base++) nearest[base] = (step)
#define SPREAD(moved) \
    FOR_EACH_BASE((lanes)_mm256_max_epu8((__m256i)nearest[base], (__m256i)(moved)))
TARGET static inline void find_nearest_matches(const uint8_t *columns, uint8_t gains[][2 * BAND])
{
    const lanes counting = {1,  2,  3,  4,  5,  6,  7,  8,  9,  10, 11, 12, 13, 14, 15, 16,
                            17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32},
                sets = (lanes)vector_at(columns);
    lanes nearest[4];
    FOR_EACH_BASE((lanes)_mm256_blendv_epi8((__m256i){0}, (__m256i)counting,
                                            _mm256_slli_epi16((__m256i)sets, (int)(7 - base))));
    SPREAD(ROWS_UP(nearest[base], 1));
    SPREAD(ROWS_UP(nearest[base], 2));
    SPREAD(ROWS_UP(nearest[base], 4));
    SPREAD(ROWS_UP(nearest[base], 8));
    SPREAD(_mm256_set_m128i(
        _mm_shuffle_epi8(_mm256_castsi256_si128((__m256i)nearest[base]), _mm_set1_epi8(15)),
        _mm_setzero_si128()));
#pragma GCC unroll 4
    for (unsigned base = 0; base < 4; base++) {
        lanes own = nearest[base] - (counting - 1);
        memcpy(gains[1U << base], &own, sizeof own);
    }
}

#include "library/kernels/loops.h"
#endif
