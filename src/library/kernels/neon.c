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

static inline uint64_t less_ints(lanes left, lanes right)
{
    return vaddvq_u32(vcltq_s32((int32x4_t)left, (int32x4_t)right) & (uint32x4_t){1, 2, 4, 8});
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

#define HAVE_LOOK_UP
#define SPREAD(count)                                          \
    (high = vmaxq_u8(high, vextq_u8(low, high, 16 - (count))), \
     low = vmaxq_u8(low, BYTES_UP(low, count)))
static inline void find_nearest_matches(const uint8_t *columns, uint8_t gains[][2 * BAND])
{
    const lanes counting = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16};
#pragma GCC unroll 4
    for (uint8_t set = 1; set < BASE_SETS; set *= 2) {
        lanes low = vtstq_u8(vld1q_u8(columns), vdupq_n_u8(set)) & counting,
              high = vtstq_u8(vld1q_u8(columns + BAND), vdupq_n_u8(set)) & (counting + BAND);
        SPREAD(1);
        SPREAD(2);
        SPREAD(4);
        SPREAD(8);
        vst1q_u8(gains[set], low - (counting - 1));
        vst1q_u8(gains[set] + BAND, high - (counting + BAND - 1));
    }
}

static inline lanes weigh(lanes letters, const struct weights *weights)
{
    return vqtbl4q_u8(vld1q_u8_x4(&weights->of[64]), letters - 64); /* 0 when out of range */
}

#define running_sums running_bytes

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
