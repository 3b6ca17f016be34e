/* The kernels that compare letters, for the seeds of loci. loops.h includes this. Where a loop over
 * a group has no vector type, its fixed length lets the compiler use vectors. */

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

BYTE_TEST(matches_of, (left == right) & (left != 0))
BYTE_TEST(fits_of, (left & right) == left)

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

TARGET static struct best_shift find_best_shift(const uint8_t *letters, const uint8_t *columns,
                                                size_t count)
{
    uint64_t best = 0;
    UNROLLED
    for (size_t i = 0; i < count; i++) {
        uint64_t matches = (uint64_t)__builtin_popcount(fits_of(letters, columns + i));
        uint64_t key = matches << 32 | (uint32_t)~i;
        best = key > best ? key : best;
    }
    return (struct best_shift){(uint32_t)~best, (unsigned)(best >> 32)};
}

TARGET static struct counts count_letters(const uint8_t *letters, size_t count, uint8_t one,
                                          uint8_t other)
{
    struct counts lack = {0};
    size_t done = 0;
    for (; done + 32 < count; done += 32) {
        lack.in_one += __builtin_popcount(lacking(letters + done, one));
        lack.in_other += __builtin_popcount(lacking(letters + done, other));
    }
    uint32_t rest = (uint32_t)low_bits(count - done);
    return (struct counts){(ptrdiff_t)count - lack.in_one -
                               __builtin_popcount(lacking(letters + done, one) & rest),
                           (ptrdiff_t)count - lack.in_other -
                               __builtin_popcount(lacking(letters + done, other) & rest)};
}

TARGET static void reverse_complement(const uint8_t *restrict letters, size_t count,
                                      uint8_t *restrict other)
{
    typedef uint64_t eights __attribute__((vector_size(sizeof(lanes))));
    for (size_t done = 0; done < count; done += sizeof(lanes)) {
        eights sets = (eights)load(letters + count - done - sizeof(lanes)), reversed;
        sets = COMPLEMENTS(sets);
        for (size_t i = 0; i < sizeof(lanes) / 8; i++)
            reversed[i] = __builtin_bswap64(sets[sizeof(lanes) / 8 - 1 - i]);
        memcpy(other + done, &reversed, sizeof reversed);
    }
}

/* DNA's sets 1, 2, 4 and 8 give 0 to 3. */
INLINE uint8_t digit_of(uint8_t set)
{
    return (uint8_t)((set >> 1) - (set >> 3));
}

INLINE void spell_words(const uint8_t *restrict letters, const struct word_table *table,
                        uint32_t *restrict spelled)
{
    memset(spelled, 0, GROUP * sizeof *spelled);
    for (const uint8_t *letter = letters - table->length; letter < letters; letter++) {
        if (table->is_dna)
            for (size_t i = 0; i < GROUP; i++)
                spelled[i] = spelled[i] << 2 | digit_of(letter[i]);
        else
            for (size_t i = 0; i < GROUP; i++)
                spelled[i] = (spelled[i] + letter[i]) * WORD_HASH;
    }
    for (size_t i = 0; i < GROUP && !table->is_dna; i++)
        spelled[i] >>= 32 - table->bits;
}

/* DNA's short words are put together from three letters at a time. */
INLINE void spell_six_bases(const uint8_t *restrict letters, size_t count,
                            uint32_t *restrict spellings)
{
    typedef uint16_t pairs __attribute__((vector_size(sizeof(lanes))));
    uint8_t digits[CHAIN_POSITIONS + 3 * GROUP], triples[CHAIN_POSITIONS + 2 * GROUP];
    size_t padded = (count + 5 + GROUP - 1) / GROUP * GROUP;
    for (size_t i = 0; i < padded; i += sizeof(lanes)) {
        pairs sets = (pairs)load(letters + i - 6),
              spelled = (sets >> 1 & 0x0707) - (sets >> 3 & 0x0101);
        memcpy(digits + i, &spelled, sizeof spelled);
    }
    memset(digits + padded, 0, GROUP);
    for (size_t i = 0; i < padded; i += sizeof(lanes)) {
        pairs spelled = (pairs)load(digits + i) << 4 | (pairs)load(digits + i + 1) << 2 |
                        (pairs)load(digits + i + 2);
        memcpy(triples + i, &spelled, sizeof spelled);
    }
    for (size_t done = 0; done < count; done += GROUP)
        for (size_t i = 0; i < GROUP; i++)
            spellings[done + i] = (uint16_t)(triples[done + i] << 6 | triples[done + i + 3]);
}

INLINE uint64_t outside_bits(const uint8_t *letters)
{
    uint64_t bits = 0;
    UNROLLED
    for (size_t part = 0; part < GROUP; part += sizeof(lanes))
        bits |= equal_bits(load(letters + part), splat(0)) << part;
    return bits;
}

/* lags[-1] is that of the word before. */
INLINE void find_lags(const uint8_t *letters, size_t count, uint32_t position,
                      struct word_table *table, uint32_t *restrict lags)
{
    uint32_t *restrict last = table->last;
    if (table->is_dna && table->length == 6)
        spell_six_bases(letters, count, lags);
    else
        for (size_t i = 0; i < count; i += GROUP)
            spell_words(letters + i, table, lags + i);
#pragma GCC unroll 8
    for (size_t i = 0; i < count; i++, position++) {
        uint32_t word = lags[i];
        lags[i] = position - last[word];
        last[word] = position;
    }
    lags[-1] = table->last_lag;
    table->last_lag = lags[count - 1];
}

/* The letters that are compared lie evenly around the word, so both strands give the same seeds. */
TARGET static size_t find_repeated_words(const uint8_t *letters, size_t count, uint64_t before,
                                         uint32_t longest, struct word_table *table,
                                         const struct agreement *agreement,
                                         struct repeated_word *found)
{
    const uint32_t short_lag = agreement->short_lag,
                   longest_short = longest < short_lag ? longest : short_lag;
    const unsigned length = table->length;
    uint32_t offsets[CHAIN_POSITIONS + KERNEL_SLACK], *end = offsets;
    _Alignas(GROUP) uint32_t room[GROUP + CHAIN_POSITIONS];
    uint32_t *lags = room + GROUP;
    find_lags(letters, count, (uint32_t)before, table, lags);
    for (size_t i = 0; i < count; i += GROUP) {
        const uint32_t *own = lags + i, *previous = own - 1;
        uint8_t is_near[GROUP];
        for (size_t j = 0; j < GROUP; j++)
            is_near[j] = own[j] - 1 < (own[j] == previous[j] ? longest : longest_short);
        uint64_t bits = ~outside_bits(is_near) & ~outside_bits(letters + i - 1);
        end = list_bits(bits & low_bits(count - i), (uint32_t)i, end, 8);
    }

    size_t kept = 0;
    unsigned lead = 16 + length / 2;
    const uint32_t word = ((1U << length) - 1) << (lead - length);
    const struct {
        uint32_t needed, compared, least;
    } tests[] = {{word, 0x00ffff00, agreement->least_short},
                 {word | word >> 1, 0x7fffffff, agreement->least_long}};
    for (const uint32_t *next = offsets; next < end; next++) {
        uint32_t offset = *next, lag = lags[offset];
        if (__builtin_expect(lag > before + offset, 0))
            continue;
        const uint8_t *first = letters + offset - lead;
        bool is_long = lag > short_lag;
        uint32_t matches = matches_of(first, first - lag) & tests[is_long].compared;
        uint32_t all = (uint32_t)__builtin_popcount(matches);
        uint32_t weak = (uint32_t)__builtin_popcount(matches & lacking(first, agreement->strong));
        uint32_t total = 2 * all + (weak < all - weak ? weak : all - weak);
        found[kept] = (struct repeated_word){lag, (uint16_t)offset, (uint16_t)total};
        kept += (size_t)(((matches & tests[is_long].needed) == tests[is_long].needed) &
                         (total >= tests[is_long].least));
    }
    return kept;
}

INLINE void add_chains(const uint8_t *sums, size_t groups, size_t period, uint64_t *restrict marks)
{
    /* A chain's earlier squares lie within one group before its last. */
    uint64_t row[1 + CHAIN_POSITIONS / GROUP + WORDS_PER_VECTOR], *squares = row + 1;
    UNROLLED
    for (size_t group = 0; group <= groups; group++)
        row[group] = square_bits(sums + group * GROUP - GROUP, period);
    memset(squares + groups, 0, sizeof(words));
    for (size_t group = 0; group < groups; group += WORDS_PER_VECTOR) {
        words chains = load_words(squares + group);
#pragma GCC unroll 8
        for (size_t block = 2; block < CHAIN_BLOCKS; block++)
            chains &= earlier(squares + group, (block - 1) * period);
        chains |= load_words(marks + group);
        memcpy(marks + group, &chains, sizeof chains);
    }
}

TARGET static void mark_chains(const uint8_t *letters, const uint8_t *sums, size_t count,
                               uint64_t *marks)
{
    size_t groups = (count + GROUP - 1) / GROUP;
    uint64_t chains[CHAIN_POSITIONS / GROUP] = {0};
#pragma GCC unroll 32 /* so that every shift is a constant */
    for (size_t period = SHORTEST_CHAIN_PERIOD; period <= LONGEST_CHAIN_PERIOD; period++)
        add_chains(sums, groups, period, chains);
    /* A gap weighs nothing, so it looks like a chain of every period. */
    for (size_t i = 0; i < count; i += GROUP)
        marks[i / GROUP] = chains[i / GROUP] & ~outside_bits(letters + i - 1) & low_bits(count - i);
}
