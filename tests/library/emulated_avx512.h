/* `make check-avx512` puts this before the avx512 engine, so that a CPU with only AVX2 can test it.
 * SIMDe emulates the instructions, and those that its version 0.7 lacks are below. */
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>

/* The compiler must not use AVX-512 for the engine's plain vectors either. */
#define target(features) target("avx2,bmi,bmi2,popcnt")
#define __builtin_cpu_supports(feature) __builtin_cpu_supports("avx2")

typedef char emulated_bytes __attribute__((vector_size(64)));

static inline __m256i emulated_max(__m256i one, __m256i other)
{
    for (int i = 0; i < 4; i++)
        one[i] = one[i] > other[i] ? one[i] : other[i];
    return one;
}

static inline __m512i emulated_align(__m512i high, __m512i low, int count)
{
    __m512i result = {0};
    for (int i = 0; i < 8; i++)
        result[i] = i + count < 8 ? low[i + count] : high[i + count - 8];
    return result;
}

static inline __m512i emulated_compress(__m512i rest, uint64_t mask, __m512i values)
{
    emulated_bytes result = (emulated_bytes)rest;
    for (int i = 0; mask; i++, mask &= mask - 1)
        result[i] = ((emulated_bytes)values)[__builtin_ctzll(mask)];
    return (__m512i)result;
}

static inline long long emulated_total(__m512i values)
{
    long long total = 0;
    for (int i = 0; i < 8; i++)
        total += values[i];
    return total;
}

#undef _mm256_max_epi64
#undef _mm512_alignr_epi64
#undef _mm512_cmpeq_epu8_mask
#undef _mm512_mask_compress_epi8
#undef _mm512_reduce_add_epi64
#define _mm256_max_epi64 emulated_max
#define _mm512_alignr_epi64 emulated_align
#define _mm512_cmpeq_epu8_mask simde_mm512_cmpeq_epi8_mask
#define _mm512_mask_compress_epi8 emulated_compress
#define _mm512_reduce_add_epi64 emulated_total
