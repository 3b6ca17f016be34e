#include "library/kernels/kernels.h"

#if defined(__x86_64__)
#include <immintrin.h>

#define KERNELS abelrun_avx2_kernels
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

TARGET static inline __m256i last_of_each_half(lanes values)
{
    return _mm256_shuffle_epi8((__m256i)values, _mm256_set1_epi8(15));
}

TARGET static inline lanes running_sums(lanes values)
{
    values += (lanes)_mm256_slli_si256((__m256i)values, 1);
    values += (lanes)_mm256_slli_si256((__m256i)values, 2);
    values += (lanes)_mm256_slli_si256((__m256i)values, 4);
    values += (lanes)_mm256_slli_si256((__m256i)values, 8);
    __m256i totals = last_of_each_half(values);
    return values + (lanes)_mm256_permute2x128_si256(totals, totals, 0x08); /* low half, moved up */
}

TARGET static inline lanes last_lane(lanes values)
{
    return (lanes)_mm256_permute4x64_epi64(last_of_each_half(values), 0xff);
}

TARGET static inline uint64_t lane_total(lanes values)
{
    __m256i totals = _mm256_sad_epu8((__m256i)values, _mm256_setzero_si256());
    return (uint64_t)(totals[0] + totals[1] + totals[2] + totals[3]);
}

#include "library/kernels/loops.h"
#endif
