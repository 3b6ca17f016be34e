/* Kernels for any CPU: the compiler maps these vectors to whatever the target has. */
#include "kernels/kernels.h"

#define KERNELS abelrun_portable_kernels
#define TARGET

typedef uint8_t lanes __attribute__((vector_size(16)));
typedef uint64_t halves __attribute__((vector_size(16)));

static inline uint64_t to_bits(lanes truths)
{
    const lanes bit = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    const uint64_t add_bytes = 0x0101010101010101;
    halves marked = (halves)(truths & bit);
    return (marked[0] * add_bytes >> 56) | (marked[1] * add_bytes >> 56) << 8;
}

static inline uint64_t equal_bits(lanes left, lanes right)
{
    return to_bits((lanes)(left == right));
}

static inline uint64_t at_most_bits(lanes left, lanes right)
{
    return to_bits((lanes)(left <= right));
}

static inline uint64_t busy_words(lanes values)
{
    return (uint64_t)(((halves)values)[0] != 0) | (uint64_t)(((halves)values)[1] != 0) << 1;
}

static inline lanes weigh(lanes letters, const struct weights *weights)
{
    lanes result = {0};
#pragma GCC unroll 16
    for (size_t i = 0; i < sizeof result; i++)
        result[i] = weights->of[letters[i]];
    return result;
}

static inline lanes running_sums(lanes values)
{
#pragma GCC unroll 16
    for (size_t i = 1; i < sizeof values; i++)
        values[i] += values[i - 1];
    return values;
}

static inline lanes last_lane(lanes values)
{
    return (lanes){0} + values[sizeof values - 1];
}

static inline uint64_t lane_total(lanes values)
{
    uint64_t total = 0;
    for (size_t i = 0; i < sizeof values; i++)
        total += values[i];
    return total;
}

#include "kernels/loops.h"
