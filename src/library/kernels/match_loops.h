/* The kernels that compare letters, for loci. loops.h includes this. */

/* Defines a function of 32 bytes from each of two places, with a bit for each that passes a test.
 */
#define BYTE_TEST(name, test)                                           \
    INLINE uint32_t name(const uint8_t *one, const uint8_t *other)      \
    {                                                                   \
        uint32_t bits = 0;                                              \
        UNROLLED                                                        \
        for (size_t part = 0; part < 32; part += sizeof(short_lanes)) { \
            short_lanes left, right;                                    \
            memcpy(&left, one + part, sizeof left);                     \
            memcpy(&right, other + part, sizeof right);                 \
            bits |= short_truth_bits((short_lanes)(test)) << part;      \
        }                                                               \
        return bits;                                                    \
    }

BYTE_TEST(equals_of, left == right)
BYTE_TEST(matches_of, (left == right) & (left != 0))

INLINE uint32_t lacking(const uint8_t *letters, uint8_t set)
{
    uint32_t bits = 0;
    UNROLLED
    for (size_t part = 0; part < 32; part += sizeof(short_lanes)) {
        short_lanes some;
        memcpy(&some, letters + part, sizeof some);
        bits |= short_truth_bits((short_lanes)((some & set) == 0)) << part;
    }
    return bits;
}

/* Marks those of GROUP letters that share no bit with a set. */
INLINE uint64_t lacking_bits(const uint8_t *letters, uint8_t set)
{
    uint64_t bits = 0;
    UNROLLED
    for (size_t part = 0; part < GROUP; part += sizeof(lanes))
        bits |= equal_bits(load(letters + part) & set, splat(0)) << part;
    return bits;
}

/* All ones in so many lanes. */
INLINE lanes first_lanes(size_t count)
{
    static const uint64_t ones[2 * GROUP / 8] = {UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX,
                                                 UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX};
    return load((const uint8_t *)ones + GROUP - (count < GROUP ? count : GROUP));
}

TARGET static void translate(const uint8_t *letters, size_t count, const struct weights *weights,
                             uint8_t *sets)
{
    size_t i = 0;
#ifndef HAVE_WEIGHING
    for (; i + sizeof(lanes) <= count; i += sizeof(lanes)) {
        lanes result = weigh(load(letters + i), weights);
        memcpy(sets + i, &result, sizeof result);
    }
#endif
    for (; i < count; i++)
        sets[i] = weights->of[letters[i]];
}

/* Counts, for each lane's shift, how many of the letters [from, to) fit. */
INLINE lanes count_fits(const uint8_t *letters, const uint8_t *columns, size_t from, size_t to)
{
    lanes matches = {0};
#pragma GCC unroll 32
    for (size_t i = from; i < to; i++) {
        lanes letter = splat(letters[i]);
        matches -= (lanes)((load(columns + i) & letter) == letter);
    }
    return matches;
}

/* After so many letters, chance has mostly spoilt all shifts of a vector. */
#define FIRST_LETTERS 21

TARGET static struct best_shift find_best_shift(const uint8_t *letters, const uint8_t *columns,
                                                size_t count, unsigned least)
{
    uint64_t best = UINT32_MAX;
    for (size_t first = 0; first < count; first += sizeof(lanes)) {
        lanes matches = count_fits(letters, columns + first, 0, FIRST_LETTERS);
        if (!(at_most_bits(splat((uint8_t)least), matches + (32 - FIRST_LETTERS)) &
              low_bits(count - first)))
            continue;
        matches += count_fits(letters, columns + first, FIRST_LETTERS, 32);
        matches &= first_lanes(count - first);
        sixteen_bytes most = {0};
        UNROLLED
        for (size_t part = 0; part < sizeof(lanes); part += sizeof most)
            most = greater_bytes(most, sixteen_at((const uint8_t *)&matches + part));
        uint8_t greatest = greatest_byte(most);
        size_t shift = first + (size_t)__builtin_ctzll(equal_bits(matches, splat(greatest)));
        uint64_t key = (uint64_t)greatest << 32 | (uint32_t)~shift;
        best = greatest >= least && key > best ? key : best;
    }
    return (struct best_shift){(uint32_t)~best, (unsigned)(best >> 32)};
}

TARGET static size_t count_letters(const uint8_t *letters, size_t count, uint8_t set)
{
    size_t lack = 0, left = count;
    for (; left > GROUP; left -= GROUP, letters += GROUP)
        lack += (size_t)__builtin_popcountll(lacking_bits(letters, set));
    return count - lack - (size_t)__builtin_popcountll(lacking_bits(letters, set) & low_bits(left));
}

/* A lane sums each bit of the sets where it stands, which is enough for 31 vectors. */
TARGET static void count_bases(const uint8_t *letters, size_t count, ptrdiff_t counts[4])
{
    memset(counts, 0, 4 * sizeof *counts);
    for (size_t done = 0; done < count;) {
        lanes sums[4] = {{0}};
        for (size_t i = 0; i < 31 && done < count; i++, done += sizeof(lanes)) {
            lanes some = load(letters + done) & first_lanes(count - done);
            UNROLLED
            for (size_t base = 0; base < 4; base++)
                sums[base] += some & (uint8_t)(1U << base);
        }
        UNROLLED
        for (size_t base = 0; base < 4; base++)
            counts[base] += (ptrdiff_t)(lane_total(sums[base]) >> base);
    }
}

TARGET static void reverse(const uint8_t *restrict letters, size_t count, bool is_dna,
                           uint8_t *restrict other)
{
    typedef uint64_t eights __attribute__((vector_size(sizeof(lanes))));
    for (size_t done = 0; done < count; done += sizeof(lanes)) {
        eights sets = (eights)load(letters + count - done - sizeof(lanes)), reversed;
        sets = is_dna ? COMPLEMENTS(sets) : sets;
        for (size_t i = 0; i < sizeof(lanes) / 8; i++)
            reversed[i] = __builtin_bswap64(sets[sizeof(lanes) / 8 - 1 - i]);
        memcpy(other + done, &reversed, sizeof reversed);
    }
}
