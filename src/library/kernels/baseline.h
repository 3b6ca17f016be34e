/* Vectors of 16 bytes, which every CPU has or the compiler imitates. Code that needs one comparison
 * at a time uses these inline, since a call to a kernel would cost more than it saves. */
#ifndef ABELRUN_BASELINE_H
#define ABELRUN_BASELINE_H

#include <stdint.h>
#include <string.h>

#if defined(__SSE2__)
#include <emmintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

typedef uint8_t sixteen_bytes __attribute__((vector_size(16)));
typedef uint64_t two_words __attribute__((vector_size(16)));

/* Bit i is set where lane i is all ones. */
static inline uint32_t truths_to_bits(sixteen_bytes truths)
{
#if defined(__SSE2__) /* part of every x86-64 */
    return (uint32_t)_mm_movemask_epi8((__m128i)truths);
#else
    const sixteen_bytes bit = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    sixteen_bytes marked = truths & bit;
#if defined(__aarch64__)
    /* Interleaving the halves lets one sum of 16-bit lanes gather both bytes. */
    return vaddvq_u16(vreinterpretq_u16_u8(vzip1q_u8(marked, vextq_u8(marked, marked, 8))));
#else
    const uint64_t add_bytes = 0x0101010101010101;
    two_words halves = (two_words)marked;
    return (uint32_t)((halves[0] * add_bytes >> 56) | (halves[1] * add_bytes >> 56) << 8);
#endif
#endif
}

/* Bit i < 16 is set where one[i] equals other[i]. */
static inline uint32_t equal_bytes(const uint8_t *one, const uint8_t *other)
{
    sixteen_bytes left, right;
    memcpy(&left, one, sizeof left);
    memcpy(&right, other, sizeof right);
    return truths_to_bits((sixteen_bytes)(left == right));
}

#endif
