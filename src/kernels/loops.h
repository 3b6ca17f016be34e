/* The kernels' loops, written once. An engine's file includes this after defining:
 *
 *   KERNELS          the name of its table
 *   TARGET           the function attribute that enables its instructions
 *   lanes            a vector of 16, 32 or 64 bytes, in GNU C's vector extension
 *   equal_bits       bit i is set where two vectors agree in lane i
 *   at_most_bits     bit i is set where lane i of the first is no larger than that of the second
 *   weigh            looks each lane up in a struct weights
 *   running_sums     lane i becomes the sum of lanes 0 to i
 *   last_lane        every lane becomes the last one
 *   lane_total       the sum of all lanes
 *   copy_group       optional, with HAVE_COPY_GROUP: see below
 *
 * The loops take bytes in groups of 64, so that a group's answers fill one 64-bit mask.
 */
#include <string.h>

#include "kernels/kernels.h"

#define GROUP 64
#define INLINE TARGET __attribute__((always_inline)) static inline
#define UNROLLED _Pragma("GCC unroll 4")

INLINE lanes load(const uint8_t *bytes)
{
    lanes result;
    memcpy(&result, bytes, sizeof result);
    return result;
}

INLINE lanes splat(uint8_t byte)
{
    return (lanes){0} + byte;
}

INLINE uint64_t low_bits(size_t count)
{
    return count >= GROUP ? UINT64_MAX : ((uint64_t)1 << count) - 1;
}

INLINE uint64_t between_bits(lanes bytes, uint8_t low, uint8_t high)
{
    return at_most_bits(bytes - low, splat((uint8_t)(high - low)));
}

#ifndef HAVE_COPY_GROUP
/* Copies a group without the bytes marked in `newlines`. May read a group past the last newline
 * and write a group past the bytes that it keeps. */
INLINE void copy_group(const uint8_t *text, uint64_t newlines, uint8_t *letters)
{
    memcpy(letters, text, GROUP);
    for (size_t dropped = 0; newlines; newlines &= newlines - 1) {
        size_t next = (size_t)__builtin_ctzll(newlines) + 1;
        memcpy(letters + next - ++dropped, text + next, GROUP);
    }
}
#endif

TARGET static struct copied copy_letters(const uint8_t *text, size_t length, uint8_t *letters)
{
    struct copied done = {0, 0};
    while (done.consumed < length) {
        const uint8_t *group = text + done.consumed;
        uint64_t newlines = 0, ordinary = 0;
        UNROLLED
        for (size_t part = 0; part < GROUP; part += sizeof(lanes)) {
            lanes bytes = load(group + part);
            newlines |= equal_bits(bytes, splat('\n')) << part;
            ordinary |= between_bits(bytes | 0x20, 'a', 'z') << part;
        }
        ordinary |= newlines;
        size_t taken = GROUP;
        if (__builtin_expect(ordinary != UINT64_MAX || length - done.consumed < GROUP, 0)) {
            UNROLLED
            for (size_t part = 0; part < GROUP; part += sizeof(lanes)) {
                lanes bytes = load(group + part);
                ordinary |= (between_bits(bytes, '-', '.') | equal_bits(bytes, splat('*'))) << part;
            }
            ordinary &= low_bits(length - done.consumed);
            taken = ordinary == UINT64_MAX ? GROUP : (size_t)__builtin_ctzll(~ordinary);
            newlines &= low_bits(taken);
        }
        copy_group(group, newlines, letters + done.letters);
        done.consumed += taken;
        done.letters += taken - (size_t)__builtin_popcountll(newlines);
        if (taken < GROUP)
            break;
    }
    return done;
}

TARGET static size_t span_between(const uint8_t *text, size_t length, uint8_t low, uint8_t high)
{
    for (size_t i = 0; i < length; i += sizeof(lanes)) {
        uint64_t others = between_bits(load(text + i), low, high) ^ low_bits(sizeof(lanes));
        if (others) {
            size_t span = i + (size_t)__builtin_ctzll(others);
            return span < length ? span : length;
        }
    }
    return length;
}

TARGET static uint64_t total_weight(const uint8_t *letters, size_t count,
                                    const struct weights *weights)
{
    uint64_t total = 0;
    size_t i = 0;
    for (; i + sizeof(lanes) <= count; i += sizeof(lanes))
        total += lane_total(weigh(load(letters + i), weights));
    for (; i < count; i++)
        total += weights->of[letters[i]];
    return total;
}

TARGET static void prefix_sums(const uint8_t *letters, size_t count,
                               const struct weights *restrict weights, uint8_t *restrict sums)
{
    lanes carry = splat(sums[0]);
    for (size_t i = 0; i < count; i += sizeof(lanes)) {
        lanes local = running_sums(weigh(load(letters + i), weights));
        lanes result = local + carry;
        memcpy(sums + i + 1, &result, sizeof result);
        carry += last_lane(local);
    }
}

/* The groups in which something was found. Hits are too common to branch on and too rare to
 * unpack for every group, so the masks are gathered first and unpacked after. */
struct hits {
    uint64_t masks[KERNEL_MAX_POSITIONS / GROUP];
    uint32_t starts[KERNEL_MAX_POSITIONS / GROUP];
};

INLINE size_t note_hits(struct hits *hits, size_t groups, size_t start, uint64_t mask)
{
    hits->masks[groups] = mask;
    hits->starts[groups] = (uint32_t)start;
    return groups + (mask != 0);
}

INLINE size_t list_hits(struct hits *hits, size_t groups, size_t count, uint32_t *offsets)
{
    if (groups)
        hits->masks[groups - 1] &= low_bits(count - hits->starts[groups - 1]);
    size_t found = 0;
    for (size_t i = 0; i < groups; i++) {
        uint64_t mask = hits->masks[i];
        uint32_t start = hits->starts[i], *next = offsets + found;
        found += (size_t)__builtin_popcountll(mask);
        do { /* three at a time, needed or not: an exact loop would mispredict */
            UNROLLED
            for (int step = 0; step < 3; step++, mask &= mask - 1)
                *next++ = start + (uint32_t)__builtin_ctzll(mask | (uint64_t)1 << 63);
        } while (mask);
    }
    return found;
}

TARGET static size_t find_squares(const uint8_t *sums, size_t count, size_t period, uint8_t weight,
                                  uint32_t *offsets)
{
    struct hits hits;
    size_t groups = 0;
    for (size_t i = 0; i < count; i += GROUP) {
        uint64_t mask = 0;
        UNROLLED
        for (size_t part = 0; part < GROUP; part += sizeof(lanes)) {
            const uint8_t *at = sums + i + part;
            lanes middle = load(at + period);
            lanes misses =
                ((middle - load(at)) ^ weight) | ((load(at + 2 * period) - middle) ^ weight);
            mask |= equal_bits(misses, splat(0)) << part;
        }
        groups = note_hits(&hits, groups, i, mask);
    }
    return list_hits(&hits, groups, count, offsets);
}

INLINE uint64_t equal_blocks_bits(const uint8_t *sums, size_t period, unsigned blocks)
{
    lanes expected = load(sums + period), weight = expected - load(sums);
    if (blocks == 2)
        return equal_bits(expected + weight, load(sums + 2 * period));
    lanes misses = splat(0);
    for (size_t block = 2; block <= blocks; block++) {
        expected += weight;
        misses |= expected ^ load(sums + block * period);
    }
    return equal_bits(misses, splat(0));
}

INLINE size_t gather_equal_blocks(const uint8_t *sums, size_t count, size_t period, unsigned blocks,
                                  struct hits *hits)
{
    size_t groups = 0;
    for (size_t i = 0; i < count; i += GROUP) {
        uint64_t mask = 0;
        UNROLLED
        for (size_t part = 0; part < GROUP; part += sizeof(lanes))
            mask |= equal_blocks_bits(sums + i + part, period, blocks) << part;
        groups = note_hits(hits, groups, i, mask);
    }
    return groups;
}

TARGET static size_t find_equal_blocks(const uint8_t *sums, size_t count, size_t period,
                                       unsigned blocks, uint32_t *offsets)
{
    struct hits hits;
    /* Nearly all periods ask for two or three blocks; a constant unrolls their loop. */
    size_t groups = blocks == 2   ? gather_equal_blocks(sums, count, period, 2, &hits)
                    : blocks == 3 ? gather_equal_blocks(sums, count, period, 3, &hits)
                                  : gather_equal_blocks(sums, count, period, blocks, &hits);
    return list_hits(&hits, groups, count, offsets);
}

const struct kernels KERNELS = {
    .copy_letters = copy_letters,
    .span_between = span_between,
    .total_weight = total_weight,
    .prefix_sums = prefix_sums,
    .find_squares = find_squares,
    .find_equal_blocks = find_equal_blocks,
};
