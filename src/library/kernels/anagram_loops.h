/* The kernels that compare blocks by the exact count of each letter. loops.h includes this. */

/* Compares each block of a group with the one before it, or else with the group's first. */
INLINE uint64_t equal_counts(const struct letter_sums *sums, size_t letters, ptrdiff_t first,
                             size_t period, bool with_neighbour)
{
    lanes misses[GROUP / sizeof(lanes)] = {0};
#pragma GCC unroll 3
    for (size_t letter = 0; letter < letters; letter++) {
        const uint8_t *ends = sums->of_first + letter * sums->stride + first;
        lanes in_first = splat(*ends) - splat(*(ends - period));
        UNROLLED
        for (size_t part = 0; part < GROUP; part += sizeof(lanes)) {
            lanes middle = load(ends + part - period);
            lanes expected = with_neighbour ? middle - load(ends + part - 2 * period) : in_first;
            misses[part / sizeof(lanes)] |= (load(ends + part) - middle) ^ expected;
        }
    }
    uint64_t mask = 0;
    UNROLLED
    for (size_t part = 0; part < GROUP; part += sizeof(lanes))
        mask |= equal_bits(misses[part / sizeof(lanes)], splat(0)) << part;
    return mask;
}

/* DNA mostly needs the counts of three letters. */
INLINE uint64_t anagram_bits(const struct letter_sums *sums, ptrdiff_t first, size_t period,
                             bool with_neighbour)
{
    return sums->letters == 3 ? equal_counts(sums, 3, first, period, with_neighbour)
                              : equal_counts(sums, sums->letters, first, period, with_neighbour);
}

TARGET static void mark_exact_squares(const struct letter_sums *restrict sums, ptrdiff_t first,
                                      size_t count, size_t period, uint64_t *restrict marks)
{
    for (size_t i = 0; i < count; i += GROUP)
        marks[i / GROUP] = anagram_bits(sums, first + (ptrdiff_t)i, period, true);
}

TARGET static uint64_t anagrams_of_first(const struct letter_sums *sums, size_t first,
                                         size_t period)
{
    return anagram_bits(sums, (ptrdiff_t)first, period, false);
}
