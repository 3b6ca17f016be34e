#include "library/kernels/kernels.h"

#if defined(__aarch64__)
#include "library/kernels/baseline.h"

#define KERNELS abelrun_neon_kernels
#define TOGETHER 4
#define TARGET /* every 64-bit ARM has NEON */

typedef sixteen_bytes lanes, short_lanes;

static inline uint32_t short_truth_bits(short_lanes truths)
{
    return truths_to_bits(truths);
}

static inline uint64_t equal_bits(lanes left, lanes right)
{
    return truths_to_bits(vceqq_u8(left, right));
}

static inline uint64_t at_most_bits(lanes left, lanes right)
{
    return truths_to_bits(vcleq_u8(left, right));
}

static inline lanes excess_over(lanes left, lanes right)
{
    return reduced_bytes(left, right);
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
