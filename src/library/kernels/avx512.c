/* Needs the byte permutes of VBMI and VBMI2: Ice Lake, Zen 4 and later. */
#include "library/kernels/kernels.h"

#if defined(__x86_64__)
#include <immintrin.h>

#define KERNELS abelrun_avx512_kernels
#define TOGETHER 4
#define HAVE_FOUR_ROWS
#define TARGET \
    __attribute__((target("avx512f,avx512bw,avx512vl,avx512vbmi,avx512vbmi2,bmi,bmi2,popcnt")))

typedef uint8_t lanes __attribute__((vector_size(64)));

typedef uint8_t short_lanes __attribute__((vector_size(32)));

TARGET static inline uint32_t short_truth_bits(short_lanes truths)
{
    return (uint32_t)_mm256_movemask_epi8((__m256i)truths);
}

TARGET static inline uint64_t equal_bits(lanes left, lanes right)
{
    return _mm512_cmpeq_epu8_mask((__m512i)left, (__m512i)right);
}

TARGET static inline uint64_t at_most_bits(lanes left, lanes right)
{
    return _mm512_cmple_epu8_mask((__m512i)left, (__m512i)right);
}

/* Under the sanitizers, GCC 12 spills a narrow mask and reloads 64 bits of it. The empty statement
 * makes it widen the mask in a general register. */
TARGET static inline uint64_t widened(uint32_t mask)
{
    __asm__("" : "+r"(mask));
    return mask;
}

TARGET static inline uint64_t less_ints(lanes left, lanes right)
{
    return widened(_mm512_cmpgt_epi32_mask((__m512i)right, (__m512i)left));
}

TARGET static inline lanes excess_over(lanes left, lanes right)
{
    return (lanes)_mm512_subs_epu8((__m512i)left, (__m512i)right);
}

TARGET static inline uint64_t busy_words(lanes values)
{
    return widened(_mm512_test_epi64_mask((__m512i)values, (__m512i)values));
}

/* Each half of a vector has the columns for one base. */
#define HAVE_LOOK_UP
TARGET static inline void find_nearest_matches(const uint8_t *columns, uint8_t gains[][2 * BAND])
{
    lanes places;
#pragma GCC unroll 64
    for (uint8_t i = 0; i < 64; i++)
        places[i] = i;
    const lanes counting = (places & 31) + 1;
    const __m512i sets = _mm512_broadcast_i64x4(_mm256_loadu_si256((const void *)columns));
#pragma GCC unroll 2
    for (uint8_t set = 1; set < BASE_SETS; set *= 4) {
        __m512i bases =
            _mm512_mask_set1_epi8(_mm512_set1_epi8((char)set), UINT64_MAX << 32, (char)(2 * set));
        __m512i nearest =
            _mm512_maskz_mov_epi8(_mm512_test_epi8_mask(sets, bases), (__m512i)counting);
#pragma GCC unroll 5
        for (uint8_t step = 1; step < BAND; step *= 2) {
            /* The first lanes of a half take themselves. */
            lanes index = (places & 32) + excess_over(places & 31, (lanes){0} + step);
            nearest = _mm512_max_epu8(nearest, _mm512_permutexvar_epi8((__m512i)index, nearest));
        }
        nearest = (__m512i)((lanes)nearest - (counting - 1));
        _mm256_storeu_si256((void *)gains[set], _mm512_castsi512_si256(nearest));
        _mm256_storeu_si256((void *)gains[2 * set], _mm512_extracti64x4_epi64(nearest, 1));
    }
}

TARGET static inline lanes weigh(lanes letters, const struct weights *weights)
{
    __mmask64 in_table = _mm512_cmpgt_epi8_mask((__m512i)letters, _mm512_set1_epi8(63));
    return (lanes)_mm512_maskz_permutexvar_epi8(in_table, (__m512i)letters,
                                                _mm512_loadu_si512(&weights->of[64]));
}

/* Gives the eight lanes of each word the last lane of the word named for it; -1 gives zeros. */
TARGET static inline lanes spread(lanes values, const int from[8])
{
    __m512i index = {0};
    __mmask64 kept = 0;
#pragma GCC unroll 8
    for (int word = 0; word < 8; word++) {
        index[word] = (from[word] * 8 + 7) * 0x0101010101010101LL;
        kept |= (__mmask64)(from[word] < 0 ? 0 : 0xff) << word * 8;
    }
    return (lanes)_mm512_maskz_permutexvar_epi8(kept, index, (__m512i)values);
}

TARGET static inline lanes running_sums(lanes values)
{
    values += (lanes)_mm512_slli_epi64((__m512i)values, 8);
    values += (lanes)_mm512_slli_epi64((__m512i)values, 16);
    values += (lanes)_mm512_slli_epi64((__m512i)values, 32);
    values += spread(values, (const int[]){-1, 0, -1, 2, -1, 4, -1, 6});
    values += spread(values, (const int[]){-1, -1, 1, 1, -1, -1, 5, 5});
    return values + spread(values, (const int[]){-1, -1, -1, -1, 3, 3, 3, 3});
}

TARGET static inline lanes last_lane(lanes values)
{
    return (lanes)_mm512_permutexvar_epi8(_mm512_set1_epi8(63), (__m512i)values);
}

TARGET static inline uint64_t lane_total(lanes values)
{
    return (uint64_t)_mm512_reduce_add_epi64(
        _mm512_sad_epu8((__m512i)values, _mm512_setzero_si512()));
}

#define HAVE_COPY_GROUP
TARGET static inline void copy_group(const uint8_t *text, uint64_t newlines, uint8_t *letters)
{
    /* Compressing straight to memory is microcoded on Zen 4, and the zeroing form has a false
     * dependency there. */
    __m512i bytes = _mm512_loadu_si512(text);
    _mm512_storeu_si512(letters, _mm512_mask_compress_epi8(bytes, ~newlines, bytes));
}

/* Each word takes the eight letters that end with its own, so one more addition completes it. */
#define HAVE_PREFIX_COUNTS
TARGET static void prefix_counts(const uint8_t *letters, size_t count,
                                 const struct weights *weights, uint64_t *counts)
{
    const __m512i one = _mm512_set1_epi64(1), places = _mm512_setr_epi64(0, 1, 2, 3, 4, 5, 6, 7);
    __m512i singles = {0}, twos = {0}, fours = {0}, sums = _mm512_set1_epi64((long long)counts[0]);
    for (size_t i = 0; i < count; i += sizeof(lanes)) {
        lanes shifts = 64 - weigh((lanes)_mm512_loadu_si512(letters + i), weights);
#pragma GCC unroll 8
        for (size_t part = 0; part < sizeof(lanes); part += 8) {
            __m512i shift = _mm512_maskz_permutexvar_epi8(
                0x0101010101010101, places + (long long)part, (__m512i)shifts);
            __m512i next_singles = _mm512_sllv_epi64(one, shift);
            __m512i next_twos =
                _mm512_add_epi64(next_singles, _mm512_alignr_epi64(next_singles, singles, 7));
            __m512i next_fours =
                _mm512_add_epi64(next_twos, _mm512_alignr_epi64(next_twos, twos, 6));
            sums = _mm512_add_epi64(
                sums, _mm512_add_epi64(next_fours, _mm512_alignr_epi64(next_fours, fours, 4)));
            _mm512_storeu_si512(counts + 1 + i + part, sums);
            singles = next_singles;
            twos = next_twos;
            fours = next_fours;
        }
    }
}

/* Loads that cross a cache line are the limit, so the middle of each square is permuted out of two
 * aligned vectors that all the periods share. */
#define HAVE_MARK_SQUARES_TOGETHER
TARGET static void mark_squares_together(const uint8_t *restrict sums, size_t count, size_t period,
                                         struct row *restrict rows)
{
    const lanes ones = (lanes){0} + 1, places = running_sums(ones) + (uint8_t)(63 - period % 64);
    const uint8_t *ends = sums - KERNEL_LEAD, *middles = ends - period / 64 * 64;
    lanes before = 2 * (lanes)_mm512_loadu_si512(middles - 64);
    for (size_t i = 0; i < KERNEL_LEAD + count; i += sizeof(lanes)) {
        lanes end = (lanes)_mm512_loadu_si512(ends + i),
              doubled = 2 * (lanes)_mm512_loadu_si512(middles + i);
#pragma GCC unroll 8
        for (uint8_t each = 0; each < TOGETHER; each++) {
            lanes middle = (lanes)_mm512_permutex2var_epi8(
                (__m512i)before, (__m512i)(places - each), (__m512i)doubled);
            lanes start = (lanes)_mm512_loadu_si512(ends + i - 2 * (period + each));
            rows[each].words[ROW_START - KERNEL_LEAD / 64 + i / 64] =
                equal_bits(middle, start + end);
        }
        before = doubled;
    }
}

#include "library/kernels/loops.h"
#endif
