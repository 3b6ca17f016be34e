/* Kernels for any CPU: the compiler maps these vectors to whatever the target has. */
#include "library/kernels/kernels.h"

#if defined(__SSE2__)
#include <emmintrin.h>
#endif

#define KERNELS abelrun_portable_kernels
#define TARGET

typedef uint8_t lanes __attribute__((vector_size(16)));
typedef uint64_t halves __attribute__((vector_size(16)));

static inline uint64_t to_bits(lanes truths)
{
#if defined(__SSE2__) /* part of every x86-64 */
    return (uint32_t)_mm_movemask_epi8((__m128i)truths);
#else
    const lanes bit = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    const uint64_t add_bytes = 0x0101010101010101;
    halves marked = (halves)(truths & bit);
    return (marked[0] * add_bytes >> 56) | (marked[1] * add_bytes >> 56) << 8;
#endif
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
