/* The kernels for loci. loops.h includes this. Where a loop over a group has no vector type, its
 * fixed length lets the compiler use vectors. */

INLINE uint32_t matches_of(const uint8_t *one, const uint8_t *other)
{
    uint32_t matches = 0;
    UNROLLED
    for (size_t part = 0; part < 32; part += sizeof(short_lanes)) {
        short_lanes left, right;
        memcpy(&left, one + part, sizeof left);
        memcpy(&right, other + part, sizeof right);
        matches |= short_truth_bits((short_lanes)((left == right) & (left != 0))) << part;
    }
    return matches;
}

TARGET static void translate(const uint8_t *letters, size_t count, const struct weights *weights,
                             uint8_t *codes)
{
    size_t i = 0;
#ifndef HAVE_WEIGHING
    for (; i + sizeof(lanes) <= count; i += sizeof(lanes)) {
        lanes result = weigh(load(letters + i), weights);
        memcpy(codes + i, &result, sizeof result);
    }
#endif
    for (; i < count; i++)
        codes[i] = weights->of[letters[i]];
}

TARGET static void count_matches(const uint8_t *fixed, const uint8_t *moving, size_t count,
                                 uint32_t wanted, uint8_t *restrict matches)
{
    UNROLLED
    for (size_t i = 0; i < count; i++)
        matches[i] = (uint8_t)__builtin_popcount(matches_of(fixed, moving + i) & wanted);
}

INLINE uint8_t digit_of(uint8_t code)
{
    return (uint8_t)((code > 1 ? code : 1) - 1);
}

INLINE void spell_words(const uint8_t *restrict letters, unsigned bits, unsigned length,
                        uint32_t *restrict spelled)
{
    if (bits == 2 && length == 6) { /* DNA's short words, from two bytes of three letters each */
        for (size_t i = 0; i < GROUP; i++) {
            const uint8_t *word = letters + i - 6;
            uint8_t high =
                (uint8_t)(digit_of(word[0]) * 16 + digit_of(word[1]) * 4 + digit_of(word[2]));
            uint8_t low =
                (uint8_t)(digit_of(word[3]) * 16 + digit_of(word[4]) * 4 + digit_of(word[5]));
            spelled[i] = (uint16_t)(high * 64 + low);
        }
        return;
    }
    memset(spelled, 0, GROUP * sizeof *spelled);
    for (const uint8_t *letter = letters - length; letter < letters; letter++)
        for (size_t i = 0; i < GROUP; i++)
            spelled[i] = spelled[i] << bits | digit_of(letter[i]);
}

TARGET static void word_lags(const uint8_t *letters, size_t count, uint32_t position,
                             const struct word_table *table, uint32_t *restrict lags)
{
    uint32_t *restrict last = table->last;
    for (size_t i = 0; i < count; i += GROUP)
        spell_words(letters + i, table->letter_bits, table->length, lags + i);
#pragma GCC unroll 8
    for (size_t i = 0; i < count; i++, position++) {
        uint32_t word = lags[i];
        lags[i] = position - last[word];
        last[word] = position;
    }
}

/* How a word and the 32 letters around it must agree, for short, middling and long lags. */
#define SHORT_LAG 32
#define MIDDLING_LAG 64
static const struct {
    uint32_t window, least;
} agreement[] = {{0x00ffff00, 12}, {UINT32_MAX, 22}, {UINT32_MAX, 25}};

INLINE uint64_t outside_bits(const uint8_t *letters)
{
    uint64_t bits = 0;
    UNROLLED
    for (size_t part = 0; part < GROUP; part += sizeof(lanes))
        bits |= equal_bits(load(letters + part), splat(0)) << part;
    return bits;
}

TARGET static size_t find_repeated_words(const uint8_t *letters, size_t count, uint64_t before,
                                         uint32_t longest, unsigned length, const uint32_t *lags,
                                         uint32_t *offsets)
{
    uint32_t *end = offsets, longest_short = longest < SHORT_LAG ? longest : SHORT_LAG;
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
    uint32_t word = ((1U << length) - 1) << (lead - length);
    for (const uint32_t *next = offsets; next < end; next++) {
        uint32_t offset = *next, lag = lags[offset];
        if (__builtin_expect(lag > before + offset, 0))
            continue;
        const uint8_t *first = letters + offset - lead;
        uint32_t matches = matches_of(first, first - lag), is_longer = lag > SHORT_LAG;
        uint32_t class = is_longer + (lag > MIDDLING_LAG), needed = word | word >> is_longer;
        offsets[kept] = offset;
        kept += (size_t)(((matches & needed) == needed) &
                         ((uint32_t)__builtin_popcount(matches & agreement[class].window) >=
                          agreement[class].least));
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
        for (size_t block = 2; block < chain_blocks(period); block++)
            chains &= earlier(squares + group, (block - 1) * period);
        chains |= load_words(marks + group);
        memcpy(marks + group, &chains, sizeof chains);
    }
}

TARGET static void mark_chains(const uint8_t *letters, const uint8_t *sums, size_t count,
                               size_t longest, uint64_t *marks)
{
    size_t groups = (count + GROUP - 1) / GROUP;
    uint64_t chains[CHAIN_POSITIONS / GROUP] = {0};
#pragma GCC unroll 32 /* so that every shift is a constant */
    for (size_t period = 2; period <= LONGEST_CHAIN_PERIOD; period++)
        if (period <= longest)
            add_chains(sums, groups, period, chains);
    /* A gap weighs nothing, so it looks like a chain of every period. */
    for (size_t i = 0; i < count; i += GROUP)
        marks[i / GROUP] = chains[i / GROUP] & ~outside_bits(letters + i - 1) & low_bits(count - i);
}
