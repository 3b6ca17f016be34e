#include "library/kernels/kernels.h"

#if defined(__aarch64__)
#include <arm_neon.h>

#define KERNELS abelrun_neon_kernels
#define TARGET /* every 64-bit ARM has NEON */

typedef uint8_t lanes __attribute__((vector_size(16)));

static inline uint64_t to_bits(uint8x16_t truths)
{
    const uint8x16_t bit = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    uint8x16_t marked = vandq_u8(truths, bit);
    /* Interleaving the halves lets one sum of 16-bit lanes gather both bytes. */
    return vaddvq_u16(vreinterpretq_u16_u8(vzip1q_u8(marked, vextq_u8(marked, marked, 8))));
}

static inline uint64_t equal_bits(lanes left, lanes right)
{
    return to_bits(vceqq_u8(left, right));
}

static inline uint64_t at_most_bits(lanes left, lanes right)
{
    return to_bits(vcleq_u8(left, right));
}

static inline uint64_t busy_words(lanes values)
{
    uint64x2_t halves = vreinterpretq_u64_u8(values);
    return vaddvq_u64(vandq_u64(vtstq_u64(halves, halves), (uint64x2_t){1, 2}));
}

static inline lanes weigh(lanes letters, const struct weights *weights)
{
    return vqtbl4q_u8(vld1q_u8_x4(&weights->of[64]), letters - 64); /* 0 when out of range */
}

static inline lanes running_sums(lanes values)
{
    const uint8x16_t zero = vdupq_n_u8(0);
    values = vaddq_u8(values, vextq_u8(zero, values, 15));
    values = vaddq_u8(values, vextq_u8(zero, values, 14));
    values = vaddq_u8(values, vextq_u8(zero, values, 12));
    return vaddq_u8(values, vextq_u8(zero, values, 8));
}

static inline lanes last_lane(lanes values)
{
    return vdupq_laneq_u8(values, 15);
}

static inline uint64_t lane_total(lanes values)
{
    return vaddlvq_u8(values);
}

#include "library/kernels/loops.h"
#endif
