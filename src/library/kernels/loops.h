/* The kernels' loops, written once for every instruction set.
 *
 * The idea is to ask one question of 64 positions at once, and to keep the answers as the bits of a
 * word. Give each letter a weight and keep the prefix sums in bytes: a block's weight is then one
 * subtraction, whatever its length, and two neighbouring blocks can be anagrams only if they weigh
 * the same. Words of answers are cheap to combine: a chain of three blocks is the word for squares
 * ANDed with itself shifted by the period. Only at the very end are bits turned into positions.
 *
 * An engine's file includes this after defining:
 *
 *   KERNELS          the name of its table
 *   TARGET           the function attribute that enables its instructions
 *   TOGETHER         how many neighbouring periods it is best at testing together
 *   lanes            a vector of 16, 32 or 64 bytes, in GNU C's vector extension
 *   short_lanes      the same, of at most 32 bytes
 *   short_truth_bits bit i is set where lane i of such a vector is all ones
 *   equal_bits       bit i is set where two vectors agree in lane i
 *   at_most_bits     bit i is set where lane i of the first is no larger than that of the second
 *   less_ints        bit i is set where the i-th int32_t of the first is the smaller
 *   excess_over      by how much each lane of the first exceeds that of the second, or 0
 *   busy_words       bit i is set where the i-th 64-bit word of a vector is not 0
 *   lane_total       the sum of all lanes
 *   weigh            looks each lane up in a struct weights
 *   running_sums     lane i becomes the sum of lanes 0 to i
 *   last_lane        every lane becomes the last one
 *
 * band_loops.h names what else it can define for loci.
 * It may bring its own copy_group, prefix_sums, prefix_counts or mark_squares_together, each with
 * HAVE_ and its name, or all that weighs letters (HAVE_WEIGHING) in place of the last three above.
 */
#include <string.h>

#include "library/kernels/kernels.h"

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
/* A plain memcpy would use narrower vectors. */
INLINE void copy_whole_group(const uint8_t *from, uint8_t *to)
{
    UNROLLED
    for (size_t part = 0; part < GROUP; part += sizeof(lanes)) {
        lanes bytes = load(from + part);
        memcpy(to + part, &bytes, sizeof bytes);
    }
}

/* Copies a group without the bytes marked in `newlines`. May read a group past the last newline
 * and write a group past the bytes that it keeps. */
INLINE void copy_group(const uint8_t *text, uint64_t newlines, uint8_t *letters)
{
    copy_whole_group(text, letters);
    for (size_t dropped = 0; newlines; newlines &= newlines - 1) {
        size_t next = (size_t)__builtin_ctzll(newlines) + 1;
        copy_whole_group(text + next, letters + next - ++dropped);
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

#ifndef HAVE_WEIGHING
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

#ifndef HAVE_PREFIX_SUMS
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
#endif
#endif

#ifndef HAVE_PREFIX_COUNTS
TARGET static void prefix_counts(const uint8_t *letters, size_t count,
                                 const struct weights *weights, uint64_t *counts)
{
    uint64_t steps[256] = {0}, sum = counts[0];
    for (size_t byte = 64; byte < 128; byte++)
        steps[byte] = weights->of[byte] ? (uint64_t)1 << (64 - weights->of[byte]) : 0;
    UNROLLED
    for (size_t i = 0; i < count; i++)
        counts[i + 1] = sum += steps[letters[i]];
}
#endif

TARGET static void mark_outliers(const struct measure *restrict measures, size_t count,
                                 size_t period, uint64_t *restrict marks)
{
    for (size_t i = 0; i < count; i += GROUP) {
        uint64_t usual = 0;
        UNROLLED
        for (size_t part = 0; part < GROUP; part += sizeof(lanes)) {
            lanes excess = splat(0);
            UNROLLED
            for (size_t each = 0; each < MEASURES; each++) {
                const uint8_t *end = measures[each].sums + i + part;
                excess |= excess_over(load(end) - load(end - period) - measures[each].low,
                                      splat(measures[each].range));
            }
            usual |= equal_bits(excess, splat(0)) << part;
        }
        marks[i / GROUP] = ~usual;
    }
}

/* Hits are too common to branch on and too rare to unpack for every group. So the find_ kernels
 * mark them first, then note which words of marks are busy, and unpack only those. */
#define MOST_GROUPS (KERNEL_MAX_POSITIONS / GROUP)
#define WORDS_PER_VECTOR (sizeof(lanes) / sizeof(uint64_t))

typedef uint64_t words __attribute__((vector_size(sizeof(lanes))));

struct hits {
    _Alignas(lanes) uint64_t marks[MOST_GROUPS];
    uint64_t busy[MOST_GROUPS / GROUP]; /* a bit for each word of marks that is not 0 */
};

/* `at_once` at a time, needed or not: an exact loop would mispredict. */
INLINE uint32_t *list_bits(uint64_t bits, uint32_t first, uint32_t *list, int at_once)
{
    uint32_t *end = list + __builtin_popcountll(bits);
    do {
#pragma GCC unroll 16
        for (int step = 0; step < at_once; step++, bits &= bits - 1)
            *list++ = first + (uint32_t)__builtin_ctzll(bits | (uint64_t)1 << 63);
    } while (bits);
    return end;
}

INLINE size_t list_hits(struct hits *hits, size_t count, size_t most, uint32_t *offsets)
{
    uint32_t last = (uint32_t)(count - 1) / GROUP, groups[MOST_GROUPS + 4], *end = groups,
             *next = offsets;
    hits->marks[last] &= low_bits(count - last * GROUP);
    for (uint32_t first = 0; first <= last; first += GROUP)
        end = list_bits(hits->busy[first / GROUP] & low_bits(last + 1 - first), first, end, 4);
    if ((size_t)(end - groups) > most / 16) {
        size_t total = 0;
        for (const uint32_t *group = groups; group < end; group++)
            total += (size_t)__builtin_popcountll(hits->marks[*group]);
        if (total > most)
            return TOO_MANY;
    }
    for (const uint32_t *group = groups; group < end; group++)
        next = list_bits(hits->marks[*group], *group * GROUP, next, 4);
    return (size_t)(next - offsets);
}

INLINE words load_words(const uint64_t *marks)
{
    return (words)load((const uint8_t *)marks);
}

/* The marks of the positions `distance` > 0 before these. */
INLINE words earlier(const uint64_t *marks, size_t distance)
{
    size_t whole = distance / GROUP, rest = distance % GROUP;
    return load_words(marks - whole) << ((words){0} + rest) |
           load_words(marks - whole - (rest > 0)) >> ((words){0} + (GROUP - rest) % GROUP);
}

/* A chain is a square at each of its boundaries, so more blocks cost only shifts. */
INLINE void combine_squares(const uint64_t *squares, size_t count, size_t period, unsigned blocks,
                            const uint64_t *marks, bool starts_only, uint64_t *result,
                            uint64_t *busy_list)
{
    size_t groups = (count + GROUP - 1) / GROUP;
    const uint64_t *so_far = squares;
    /* Each block past the fourth has a pass of its own, in which the shifts stay the same. */
    for (size_t block = 4; block < blocks; block++, so_far = result) {
        for (size_t group = 0; group < groups; group += WORDS_PER_VECTOR) {
            words chains =
                load_words(so_far + group) & earlier(squares + group, (block - 1) * period);
            memcpy(result + group, &chains, sizeof chains);
        }
    }
    for (size_t first = 0; first < groups; first += GROUP) {
        uint64_t busy = 0;
        for (size_t group = first; group < first + GROUP && group < groups;
             group += WORDS_PER_VECTOR) {
            words chains = load_words(so_far + group);
            if (blocks > 2)
                chains &= earlier(squares + group, period);
            if (blocks > 3)
                chains &= earlier(squares + group, 2 * period);
            if (marks)
                chains &= load_words(marks + group) |
                          (starts_only ? earlier(squares + group + 2, 2 * GROUP - period)
                                       : earlier(squares + group, (blocks - 1) * period));
            if (starts_only)
                chains &= ~earlier(squares + group, (blocks - 1) * period);
            memcpy(result + group, &chains, sizeof chains);
            busy |= busy_words((lanes)chains) << (group - first);
        }
        if (busy_list)
            busy_list[first / GROUP] = busy;
    }
}

INLINE size_t list_chains(const uint64_t *squares, size_t count, size_t period, unsigned blocks,
                          const uint64_t *marks, size_t most, uint32_t *offsets)
{
    struct hits hits;
    combine_squares(squares, count, period, blocks, marks, false, hits.marks, hits.busy);
    return list_hits(&hits, count, most, offsets);
}

TARGET static size_t find_squares(const uint8_t *sums, size_t count, size_t period, uint8_t weight,
                                  uint32_t *offsets)
{
    uint64_t squares[MOST_GROUPS + WORDS_PER_VECTOR];
    for (size_t i = 0; i < count; i += GROUP) {
        uint64_t mask = 0;
        UNROLLED
        for (size_t part = 0; part < GROUP; part += sizeof(lanes)) {
            const uint8_t *end = sums + i + part;
            lanes middle = load(end - period);
            lanes misses =
                ((load(end) - middle) ^ weight) | ((middle - load(end - 2 * period)) ^ weight);
            mask |= equal_bits(misses, splat(0)) << part;
        }
        squares[i / GROUP] = mask;
    }
    memset(squares + (count + GROUP - 1) / GROUP, 0, sizeof(words));
    return list_chains(squares, count, period, 2, NULL, SIZE_MAX, offsets);
}

INLINE uint64_t square_bits(const uint8_t *sums, size_t period)
{
    uint64_t mask = 0;
    UNROLLED
    for (size_t part = 0; part < GROUP; part += sizeof(lanes)) {
        lanes middle = load(sums + part - period);
        mask |= equal_bits(middle + middle - load(sums + part), load(sums + part - 2 * period))
                << part;
    }
    return mask;
}

TARGET static void mark_squares(const uint8_t *sums, size_t count, size_t period, uint64_t *marks)
{
    UNROLLED
    for (size_t group = 0; group < (count + GROUP - 1) / GROUP; group++)
        marks[group] = square_bits(sums + group * GROUP, period);
}

#ifndef HAVE_MARK_SQUARES_TOGETHER
/* Stores one vector's marks, which may be part of a word. */
INLINE void store_marks(uint64_t *marks, size_t position, uint64_t bits)
{
    size_t size = sizeof(lanes) / 8, flip = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? 8 - size : 0;
    memcpy((uint8_t *)marks + (position / 8 ^ flip), (uint8_t *)&bits + flip, size);
}

TARGET static void mark_squares_together(const uint8_t *restrict sums, size_t count, size_t period,
                                         struct row *restrict rows)
{
    for (size_t i = 0; i < KERNEL_LEAD + count; i += GROUP) {
        UNROLLED
        for (size_t part = i; part < i + GROUP; part += sizeof(lanes)) {
            const uint8_t *end = sums - KERNEL_LEAD + part;
            UNROLLED
            for (size_t each = 0; each < TOGETHER; each++) {
                lanes middle = load(end - period - each);
                uint64_t bits =
                    equal_bits(middle + middle - load(end), load(end - 2 * (period + each)));
                store_marks(rows[each].words + ROW_START - KERNEL_LEAD / GROUP, part, bits);
            }
        }
    }
}
#endif

TARGET static size_t find_chains(const struct row *squares, size_t count, size_t period,
                                 unsigned blocks, const uint64_t *marks, size_t most,
                                 uint32_t *offsets)
{
    /* Most periods ask for one of these, and a constant removes a loop. */
    const uint64_t *row = squares->words + ROW_START;
    if (blocks == 2 && marks)
        return list_chains(row, count, period, 2, marks, most, offsets);
    if (blocks == 3 && !marks)
        return list_chains(row, count, period, 3, NULL, most, offsets);
    if (blocks == 4 && !marks)
        return list_chains(row, count, period, 4, NULL, most, offsets);
    return list_chains(row, count, period, blocks, marks, most, offsets);
}

TARGET static void mark_chain_starts(const uint64_t *squares, size_t count, size_t period,
                                     unsigned blocks, const uint64_t *marks, uint64_t *starts)
{
    combine_squares(squares, count, period, blocks, marks, true, starts, NULL);
    starts[(count - 1) / GROUP] &= low_bits((count - 1) % GROUP + 1);
}

#include "library/kernels/anagram_loops.h"
#include "library/kernels/band_loops.h"
#include "library/kernels/match_loops.h"
#include "library/kernels/seed_loops.h"

const struct kernels KERNELS = {
    .copy_letters = copy_letters,
    .span_between = span_between,
    .total_weight = total_weight,
    .prefix_sums = prefix_sums,
    .prefix_counts = prefix_counts,
    .mark_outliers = mark_outliers,
    .mark_squares = mark_squares,
    .periods_together = TOGETHER,
    .mark_squares_together = mark_squares_together,
    .find_squares = find_squares,
    .find_chains = find_chains,
    .mark_chain_starts = mark_chain_starts,
    .mark_exact_squares = mark_exact_squares,
    .anagrams_of_first = anagrams_of_first,
    .translate = translate,
    .find_best_shift = find_best_shift,
    .align_letters = align_letters,
    .count_letters = count_letters,
    .count_bases = count_bases,
    .reverse = reverse,
    .find_repeated_words = find_repeated_words,
    .find_turned_words = find_turned_words,
    .mark_chains = mark_chains,
    .mark_long_chains = mark_long_chains,
};
