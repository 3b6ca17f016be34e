/* The kernels that look at every letter for the seeds of loci. loops.h includes this. Where a loop
 * over a group has no vector type, its fixed length lets the compiler use vectors. */

/* Words are taken so many at a time, so that they and their table stay in the fastest cache. */
#define WORDS_AT_ONCE ((size_t)1024)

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
                            uint16_t *restrict spellings)
{
    typedef uint16_t pairs __attribute__((vector_size(sizeof(lanes))));
    _Alignas(GROUP) uint8_t digits[WORDS_AT_ONCE + 2 * GROUP], triples[WORDS_AT_ONCE + GROUP];
    size_t padded = (count + 5 + GROUP - 1) / GROUP * GROUP;
    UNROLLED
    for (size_t i = 0; i < padded; i += sizeof(lanes)) {
        pairs sets = (pairs)load(letters + i - 6),
              spelled = (sets >> 1 & 0x0707) - (sets >> 3 & 0x0101);
        memcpy(digits + i, &spelled, sizeof spelled);
    }
    memset(digits + padded, 0, GROUP);
    UNROLLED
    for (size_t i = 0; i < padded; i += sizeof(lanes)) {
        pairs spelled = (pairs)load(digits + i) << 4 | (pairs)load(digits + i + 1) << 2 |
                        (pairs)load(digits + i + 2);
        memcpy(triples + i, &spelled, sizeof spelled);
    }
    for (size_t done = 0; done < count; done += GROUP)
        for (size_t i = 0; i < GROUP; i++)
            spellings[done + i] = (uint16_t)(triples[done + i] << 6 | triples[done + i + 3]);
}

/* Enters the words in the table, and gives where it had each. They are in `narrow` or in `wide`.
 * Stores are the limit here, so four places share one. */
INLINE void exchange_places(const uint16_t *restrict narrow, const uint32_t *restrict wide,
                            size_t count, uint32_t position, uint32_t *restrict last,
                            uint32_t *restrict lags)
{
    typedef uint32_t four_places __attribute__((vector_size(16)));
    four_places own = (four_places){0, 1, 2, 3} + position, earlier = {0};
    size_t i = 0;
    UNROLLED
    for (; i < count / 4 * 4; i += 4, own += 4) {
        UNROLLED
        for (size_t j = 0; j < 4; j++) {
            uint32_t *place = &last[narrow ? narrow[i + j] : wide[i + j]];
            earlier = j ? earlier : (four_places){*place};
            earlier[j] = *place;
            *place = position++;
        }
        earlier = own - earlier;
        memcpy(lags + i, &earlier, sizeof earlier);
    }
    for (; i < count; i++) {
        uint32_t *place = &last[narrow ? narrow[i] : wide[i]];
        lags[i] = position - *place;
        *place = position++;
    }
}

/* lags[-1] is that of the word before. */
INLINE void find_lags(const uint8_t *letters, size_t count, uint32_t position,
                      struct word_table *table, uint32_t *restrict lags)
{
    if (table->is_dna && table->length == 6) {
        _Alignas(GROUP) uint16_t spellings[WORDS_AT_ONCE];
        spell_six_bases(letters, count, spellings);
        exchange_places(spellings, NULL, count, position, table->last, lags);
    } else {
        _Alignas(GROUP) uint32_t spellings[WORDS_AT_ONCE];
        for (size_t i = 0; i < count; i += GROUP)
            spell_words(letters + i, table, spellings + i);
        exchange_places(NULL, spellings, count, position, table->last, lags);
    }
    lags[-1] = table->last_lag;
    table->last_lag = lags[count - 1];
    for (size_t i = count; i % GROUP; i++)
        lags[i] = 0;
}

INLINE uint64_t outside_bits(const uint8_t *letters)
{
    return lacking_bits(letters, UINT8_MAX);
}

/* Lists the words whose lag is short, or at most `longest` and that of the word before. */
INLINE size_t list_near(const uint8_t *letters, const uint32_t *lags, size_t count,
                        uint32_t short_lag, uint32_t longest, uint32_t *offsets)
{
    typedef uint32_t numbers __attribute__((vector_size(sizeof(lanes))));
    const uint32_t more = longest > short_lag ? longest - short_lag : 0, sign = 1U << 31;
    uint32_t *end = offsets;
    for (size_t first = 0; first < count; first += GROUP) {
        uint64_t bits = 0;
#pragma GCC unroll 16
        for (size_t i = 0; i < GROUP; i += sizeof(lanes) / sizeof *lags) {
            numbers own = (numbers)load((const uint8_t *)(lags + first + i));
            numbers goes_on =
                (numbers)(own == (numbers)load((const uint8_t *)(lags + first + i - 1)));
            bits |= less_ints((lanes)(own + (sign - 1)),
                              (lanes)((goes_on & more) + (sign + longest - more)))
                    << i;
        }
        end = list_bits(bits & ~outside_bits(letters + first - 1), (uint32_t)first, end, 6);
    }
    return (size_t)(end - offsets);
}

/* How the 32 letters around a word are judged. */
struct word_test {
    uint32_t needed, compared; /* bits */
    uint32_t least, fewest;    /* agreement, and the matches that it takes */
};

/* A match counts at most two and a half. */
INLINE struct word_test word_test(uint32_t needed, uint32_t compared, uint32_t least)
{
    return (struct word_test){needed, compared, least, (2 * least + 4) / 5};
}

/* The number of matches alone rules out most words. Marks the others among up to GROUP. */
INLINE uint64_t mark_alike(const uint8_t *first, const uint32_t *lags, ptrdiff_t earliest,
                           uint32_t short_lag, const struct word_test tests[2],
                           const uint32_t *offsets, size_t count)
{
    uint64_t marks = 0;
    while (count-- > 0) {
        ptrdiff_t offset = offsets[count], other = offset - lags[offset];
        const struct word_test *test = &tests[lags[offset] > short_lag];
        marks *= 2;
        if (__builtin_expect(other >= earliest, 1))
            marks += (uint32_t)__builtin_popcount(equals_of(first + offset, first + other) &
                                                  test->compared) >= test->fewest;
    }
    return marks;
}

/* The letters that are compared lie evenly around the word, so both strands give the same seeds. */
TARGET static size_t find_repeated_words(const uint8_t *letters, size_t count, uint64_t before,
                                         uint32_t longest, struct word_table *table,
                                         const struct agreement *agreement,
                                         struct repeated_word *found)
{
    const uint32_t short_lag = agreement->short_lag, lead = 16 + table->length / 2;
    const uint32_t word = ((1U << table->length) - 1) << (lead - table->length);
    const struct word_test tests[] = {
        word_test(word, 0x00ffff00, agreement->least_short),
        word_test(word | word >> 1, 0x7fffffff, agreement->least_long)};
    const uint8_t strong = agreement->strong;
    size_t kept = 0;
    for (size_t done = 0; done < count; done += WORDS_AT_ONCE) {
        _Alignas(GROUP) uint32_t room[WORDS_AT_ONCE + 2 * GROUP];
        uint32_t *lags = room + GROUP, offsets[WORDS_AT_ONCE + KERNEL_SLACK];
        const uint8_t *first = letters + done - lead;
        size_t some = count - done < WORDS_AT_ONCE ? count - done : WORDS_AT_ONCE;
        find_lags(letters + done, some, (uint32_t)(before + done), table, lags);
        some = list_near(letters + done, lags, some, short_lag, longest, offsets);
        for (size_t i = 0; i < some; i += GROUP)
            for (uint64_t marks =
                     mark_alike(first, lags, -(ptrdiff_t)(before + done), short_lag, tests,
                                offsets + i, some - i < GROUP ? some - i : GROUP);
                 marks; marks &= marks - 1) {
                uint32_t offset = offsets[i + (size_t)__builtin_ctzll(marks)], lag = lags[offset];
                const struct word_test *test = &tests[lag > short_lag];
                uint32_t matches =
                    matches_of(first + offset, first + offset - lag) & test->compared;
                uint32_t all = (uint32_t)__builtin_popcount(matches);
                uint32_t weak =
                    (uint32_t)__builtin_popcount(matches & lacking(first + offset, strong));
                uint32_t total = 2 * all + (weak < all - weak ? weak : all - weak);
                found[kept] =
                    (struct repeated_word){lag, (uint16_t)(done + offset), (uint16_t)total};
                kept +=
                    (size_t)(((matches & test->needed) == test->needed) & (total >= test->least));
            }
    }
    return kept;
}

INLINE void spell_digits(const uint8_t *restrict letters, int16_t *restrict digits)
{
    for (size_t i = 0; i < GROUP; i++)
        digits[i] = digit_of(letters[i]);
}

INLINE void spell_turned_words(const uint8_t *restrict letters, size_t count, uint8_t complement,
                               uint16_t *restrict spellings)
{
    typedef int16_t shorts __attribute__((vector_size(sizeof(lanes))));
    const size_t width = sizeof(lanes) / sizeof(int16_t);
    const int16_t flipped = (int16_t)(complement * (0x5555 >> (16 - 2 * TURNED_WORD)));
    _Alignas(GROUP) int16_t digits[WORDS_AT_ONCE + GROUP];
    for (size_t first = 0; first < count + width + TURNED_WORD; first += GROUP)
        spell_digits(letters + first, digits + first);
    for (size_t i = 0; i < count; i += width) {
        shorts forward = {0}, turned = {0};
#pragma GCC unroll 8
        for (int place = 0; place < TURNED_WORD; place++) {
            const shorts digit = (shorts)load((const uint8_t *)(digits + i + place));
            forward = forward << 2 | digit;
            turned |= digit << 2 * place;
        }
        turned ^= flipped;
        const shorts is_less = forward < turned, lesser = (forward & is_less) | (turned & ~is_less);
        memcpy(spellings + i, &lesser, sizeof lesser);
    }
}

TARGET static size_t find_turned_words(const uint8_t *letters, size_t count, uint8_t complement,
                                       uint32_t position, uint32_t reach, uint32_t *last,
                                       struct recurrence *found)
{
    size_t kept = 0;
    for (size_t done = 0; done < count; done += WORDS_AT_ONCE) {
        _Alignas(GROUP) uint16_t spellings[WORDS_AT_ONCE];
        _Alignas(GROUP) uint32_t room[WORDS_AT_ONCE + 2 * GROUP];
        uint32_t *lags = room + GROUP, offsets[WORDS_AT_ONCE + KERNEL_SLACK];
        size_t some = count - done < WORDS_AT_ONCE ? count - done : WORDS_AT_ONCE;
        spell_turned_words(letters + done, some, complement, spellings);
        exchange_places(spellings, NULL, some, position + (uint32_t)done, last, lags);
        lags[-1] = 0;
        for (size_t i = some; i % GROUP; i++)
            lags[i] = 0;
        some = list_near(letters + done + 1, lags, some, reach, reach, offsets);
        for (size_t i = 0; i < some; i++)
            found[kept++] = (struct recurrence){(uint32_t)done + offsets[i], lags[offsets[i]]};
    }
    return kept;
}

/* Adds the chains of TOGETHER periods, or of those that are in range. A chain is a square at each
 * of its boundaries. */
INLINE void add_chains(const uint8_t *sums, size_t count, size_t first, size_t shortest,
                       size_t longest, size_t blocks, uint64_t *chains)
{
    struct row rows[TOGETHER];
    mark_squares_together(sums, count, first, rows);
    for (size_t group = 0; group < (count + GROUP - 1) / GROUP; group += WORDS_PER_VECTOR) {
        words any = load_words(chains + group);
#pragma GCC unroll 8
        for (size_t each = 0; each < TOGETHER; each++) {
            const uint64_t *squares = rows[each].words + ROW_START + group;
            words ends = load_words(squares);
#pragma GCC unroll 8
            for (size_t block = 2; block < blocks; block++)
                ends &= earlier(squares, (block - 1) * (first + each));
            if (first + each >= shortest && first + each <= longest)
                any |= ends;
        }
        memcpy(chains + group, &any, sizeof any);
    }
}

/* A gap weighs nothing, so it looks like a chain of every period. */
INLINE void keep_inside(const uint8_t *letters, size_t count, const uint64_t *chains,
                        uint64_t *marks)
{
    for (size_t i = 0; i < count; i += GROUP)
        marks[i / GROUP] = chains[i / GROUP] & ~outside_bits(letters + i - 1) & low_bits(count - i);
}

TARGET static void mark_chains(const uint8_t *letters, const uint8_t *sums, size_t count,
                               uint64_t *marks)
{
    uint64_t chains[CHAIN_POSITIONS / GROUP] = {0};
    UNROLLED /* so that every shift is a constant */
        for (size_t last = LONGEST_CHAIN_PERIOD; last >= SHORTEST_CHAIN_PERIOD; last -= TOGETHER)
            add_chains(sums, count, last + 1 - TOGETHER, SHORTEST_CHAIN_PERIOD, last, CHAIN_BLOCKS,
                       chains);
    keep_inside(letters, count, chains, marks);
}

TARGET static void mark_long_chains(const uint8_t *letters, const uint8_t *sums, size_t count,
                                    size_t longest, uint64_t *marks)
{
    uint64_t chains[CHAIN_POSITIONS / GROUP] = {0};
    for (size_t first = LONGEST_CHAIN_PERIOD; first <= longest; first += TOGETHER)
        add_chains(sums, count, first, LONGEST_CHAIN_PERIOD + 1, longest, LONG_CHAIN_BLOCKS,
                   chains);
    keep_inside(letters, count, chains, marks);
}
