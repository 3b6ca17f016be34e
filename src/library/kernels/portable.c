/* Kernels for any CPU: the compiler maps these vectors to whatever the target has. */
#include "library/kernels/kernels.h"

#include "library/kernels/baseline.h"

#define KERNELS abelrun_portable_kernels
#define TOGETHER 4
#define TARGET

typedef sixteen_bytes lanes, short_lanes;

static inline uint32_t short_truth_bits(short_lanes truths)
{
    return truths_to_bits(truths);
}

static inline uint64_t equal_bits(lanes left, lanes right)
{
    return truths_to_bits((lanes)(left == right));
}

static inline uint64_t at_most_bits(lanes left, lanes right)
{
    return truths_to_bits((lanes)(left <= right));
}

static inline uint64_t less_ints(lanes left, lanes right)
{
    four_ints truths = (four_ints)left < (four_ints)right;
#if defined(__SSE2__)
    return (uint32_t)_mm_movemask_ps((__m128)truths);
#else
    return (uint32_t)((truths[0] & 1) | (truths[1] & 2) | (truths[2] & 4) | (truths[3] & 8));
#endif
}

static inline lanes excess_over(lanes left, lanes right)
{
    return reduced_bytes(left, right);
}

static inline uint64_t busy_words(lanes values)
{
    return (uint64_t)(((two_words)values)[0] != 0) | (uint64_t)(((two_words)values)[1] != 0) << 1;
}

static inline uint64_t lane_total(lanes values)
{
    return byte_total(values);
}

/* With no vector lookup to count on, these two are fastest letter by letter. */
#define HAVE_WEIGHING

static uint64_t total_weight(const uint8_t *letters, size_t count, const struct weights *weights)
{
    uint64_t total = 0;
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++)
        total += weights->of[letters[i]];
    return total;
}

static void prefix_sums(const uint8_t *letters, size_t count, const struct weights *weights,
                        uint8_t *sums)
{
    uint8_t sum = sums[0];
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++)
        sums[i + 1] = sum += weights->of[letters[i]];
}

#include "library/kernels/loops.h"
