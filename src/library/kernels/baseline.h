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
typedef int16_t eight_shorts __attribute__((vector_size(16)));
typedef int32_t four_ints __attribute__((vector_size(16)));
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

static inline sixteen_bytes sixteen_at(const uint8_t *bytes)
{
    sixteen_bytes result;
    memcpy(&result, bytes, sizeof result);
    return result;
}

/* Bit i < 16 is set where the set letters[i] lies within the set columns[i]. */
static inline uint32_t fitting_bytes(const uint8_t *letters, const uint8_t *columns)
{
    sixteen_bytes sets = sixteen_at(letters);
    return truths_to_bits((sixteen_bytes)((sets & sixteen_at(columns)) == sets));
}

static inline sixteen_bytes greater_bytes(sixteen_bytes left, sixteen_bytes right)
{
#if defined(__SSE2__)
    return (sixteen_bytes)_mm_max_epu8((__m128i)left, (__m128i)right);
#elif defined(__aarch64__)
    return vmaxq_u8(left, right);
#else
    return left ^ ((left ^ right) & (sixteen_bytes)(left < right));
#endif
}

/* Stops at 0. */
static inline sixteen_bytes reduced_bytes(sixteen_bytes left, sixteen_bytes right)
{
#if defined(__SSE2__)
    return (sixteen_bytes)_mm_subs_epu8((__m128i)left, (__m128i)right);
#elif defined(__aarch64__)
    return vqsubq_u8(left, right);
#else
    return (left - right) & (sixteen_bytes)(left > right);
#endif
}

static inline unsigned byte_total(sixteen_bytes bytes)
{
#if defined(__SSE2__)
    two_words halves = (two_words)_mm_sad_epu8((__m128i)bytes, _mm_setzero_si128());
    return (unsigned)(halves[0] + halves[1]);
#elif defined(__aarch64__)
    return vaddlvq_u8(bytes);
#else
    unsigned total = 0;
    for (size_t i = 0; i < sizeof bytes; i++)
        total += bytes[i];
    return total;
#endif
}

/* Move each byte to a later or an earlier lane, and bring zeros in. The count must be a constant,
 * hence the macros. */
#if defined(__SSE2__)
#define BYTES_UP(bytes, count) ((sixteen_bytes)_mm_slli_si128((__m128i)(bytes), count))
#define BYTES_DOWN(bytes, count) ((sixteen_bytes)_mm_srli_si128((__m128i)(bytes), count))
#elif defined(__aarch64__)
#define BYTES_UP(bytes, count) vextq_u8(vdupq_n_u8(0), bytes, 16 - (count))
#define BYTES_DOWN(bytes, count) vextq_u8(bytes, vdupq_n_u8(0), count)
#else
static inline sixteen_bytes moved_bytes(sixteen_bytes bytes, int count)
{
    uint8_t padded[48] = {0};
    memcpy(padded + 16, &bytes, sizeof bytes);
    return sixteen_at(padded + 16 - count);
}
#define BYTES_UP(bytes, count) moved_bytes(bytes, count)
#define BYTES_DOWN(bytes, count) moved_bytes(bytes, -(count))
#endif

/* Of eight bytes. */
static inline eight_shorts widened_bytes(const uint8_t *bytes)
{
#if defined(__SSE2__)
    return (eight_shorts)_mm_unpacklo_epi8(_mm_loadl_epi64((const void *)bytes),
                                           _mm_setzero_si128());
#else
    typedef uint8_t eight_bytes __attribute__((vector_size(8)));
    eight_bytes some;
    memcpy(&some, bytes, sizeof some);
    return __builtin_convertvector(some, eight_shorts);
#endif
}

static inline eight_shorts greater_shorts(eight_shorts left, eight_shorts right)
{
#if defined(__SSE2__)
    return (eight_shorts)_mm_max_epi16((__m128i)left, (__m128i)right);
#elif defined(__aarch64__)
    return vmaxq_s16(left, right);
#else
    return left ^ ((left ^ right) & (left < right));
#endif
}

static inline uint8_t greatest_byte(sixteen_bytes bytes)
{
    bytes = greater_bytes(bytes, BYTES_DOWN(bytes, 8));
    bytes = greater_bytes(bytes, BYTES_DOWN(bytes, 4));
    bytes = greater_bytes(bytes, BYTES_DOWN(bytes, 2));
    return greater_bytes(bytes, BYTES_DOWN(bytes, 1))[0];
}

/* In these two, lane i becomes the sum of lanes 0 to i. */
static inline sixteen_bytes running_bytes(sixteen_bytes bytes)
{
    bytes += BYTES_UP(bytes, 1);
    bytes += BYTES_UP(bytes, 2);
    bytes += BYTES_UP(bytes, 4);
    return bytes + BYTES_UP(bytes, 8);
}

static inline eight_shorts running_shorts(eight_shorts shorts)
{
    shorts += (eight_shorts)BYTES_UP((sixteen_bytes)shorts, 2);
    shorts += (eight_shorts)BYTES_UP((sixteen_bytes)shorts, 4);
    return shorts + (eight_shorts)BYTES_UP((sixteen_bytes)shorts, 8);
}

/* The builtin would be a call, in code that must run on any x86-64. */
static inline int64_t count_bits(uint64_t bits)
{
    bits -= bits >> 1 & 0x5555555555555555;
    bits = (bits & 0x3333333333333333) + (bits >> 2 & 0x3333333333333333);
    return (int64_t)(((bits + (bits >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101 >> 56);
}

#endif
