/* The kernels of loci, each against a plain loop, and the traceback that reads their tables. */
#include "kernel_support.h"

#include "library/loci/explain/aligner.h"

/* It fills the table twice. */
#define LONGEST_WORD 4500

/* Letters are sets of one bit, or 0 for one that fits anything; columns may have several. */
static uint8_t *random_sets(size_t which, size_t count, bool are_columns)
{
    uint8_t *sets = guarded(which, count, 1);
    size_t letters = 1 + random_below(4);
    for (size_t i = 0; i < count + KERNEL_SLACK; i++)
        sets[i] = (uint8_t)(random_below(20) ? 1U << random_below(letters)
                                             : are_columns * random_below(16));
    return sets;
}

static void find_best_shift(void **state)
{
    (void)state;
    for (size_t round = 0; round < ROUNDS; round++) {
        size_t count = 1 + random_below(200);
        const uint8_t *letters = random_sets(0, 32, false),
                      *columns = random_sets(1, count + 31, true);
        unsigned least = 1 + (unsigned)random_below(32);
        struct best_shift expected = {0};
        for (size_t shift = 0; shift < count; shift++) {
            unsigned matches = 0;
            for (size_t i = 0; i < 32; i++)
                matches += !(letters[i] & ~columns[shift + i]);
            expected = matches >= least && matches > expected.matches
                           ? (struct best_shift){shift, matches}
                           : expected;
        }
        FOR_EACH_ENGINE(engine, ABELRUN_ENGINE_PORTABLE)
        {
            struct best_shift got =
                abelrun_kernels(engine)->find_best_shift(letters, columns, count, least);
            assert_int_equal(got.shift, expected.shift);
            assert_int_equal(got.matches, expected.matches);
        }
    }
}

static void counts_and_complements(void **state)
{
    (void)state;
    static const uint8_t complements[] = {0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15};
    FOR_EACH_ENGINE(engine, ABELRUN_ENGINE_PORTABLE)
    for (size_t round = 0; round < ROUNDS; round++) {
        size_t count = random_below(200), whole = count / 64 * 64;
        uint8_t *letters = random_sets(0, count, true), *reversed = guarded(1, whole, 1);
        uint8_t set = (uint8_t)random_below(16);
        size_t expected = 0;
        for (size_t i = 0; i < count; i++)
            expected += (letters[i] & set) != 0;
        assert_int_equal(abelrun_kernels(engine)->count_letters(letters, count, set), expected);
        abelrun_kernels(engine)->reverse(letters, whole, round % 2, reversed);
        for (size_t i = 0; i < whole; i++)
            assert_int_equal(reversed[whole - 1 - i],
                             round % 2 ? complements[letters[i]] : letters[i]);
    }
}

static void count_bases(void **state)
{
    (void)state;
    FOR_EACH_ENGINE(engine, ABELRUN_ENGINE_PORTABLE)
    for (size_t round = 0; round < ROUNDS / 10; round++) {
        size_t count = random_below(round % 2 ? 100 : 3000);
        uint8_t *letters = random_sets(0, count, false);
        if (round % 5 == 0)
            memset(letters, 8, count);
        ptrdiff_t got[4], expected[4] = {0};
        for (size_t i = 0; i < 4 * count; i++)
            expected[i % 4] += letters[i / 4] == 1 << i % 4;
        abelrun_kernels(engine)->count_bases(letters, count, got);
        assert_memory_equal(got, expected, sizeof got);
    }
}

/* Letters before the first, which the next two kernels look back at. */
#define EARLIER ((size_t)3 * KERNEL_LEAD)

static void mark_chains(void **state)
{
    (void)state;
    FOR_EACH_ENGINE(engine, ABELRUN_ENGINE_PORTABLE)
    for (size_t round = 0; round < ROUNDS / 10; round++) {
        size_t count = 1 + random_below(500);
        const uint8_t *letters = random_sets(0, EARLIER + count, false) + EARLIER;
        uint8_t *sums = (uint8_t *)guarded(1, EARLIER + count, 1) + EARLIER;
        for (uint8_t *sum = sums - EARLIER + 1; sum < sums + count; sum++)
            *sum = (uint8_t)(sum[-1] + letters[sum - sums - 1]);
        const size_t longest = LONGEST_CHAIN_PERIOD + random_below(80);
        uint64_t marks[CHAIN_POSITIONS / 64], long_marks[CHAIN_POSITIONS / 64];
        abelrun_kernels(engine)->mark_long_chains(letters, sums, count, longest, long_marks);
        abelrun_kernels(engine)->mark_chains(letters, sums, count, marks);
        for (size_t i = 0; i < count; i++) {
            bool ends_chain[2] = {false};
            for (ptrdiff_t p = SHORTEST_CHAIN_PERIOD; p <= (ptrdiff_t)longest; p++) {
                const bool is_long = p > LONGEST_CHAIN_PERIOD;
                const uint8_t *last = sums + i, *end = last,
                              *first = last - (is_long ? LONG_CHAIN_BLOCKS : CHAIN_BLOCKS) * p;
                while (end > first && (uint8_t)(*end - end[-p]) == (uint8_t)(*last - last[-p]))
                    end -= p;
                ends_chain[is_long] |= end == first;
            }
            assert_int_equal(marks[i / 64] >> i % 64 & 1, ends_chain[0] && (letters + i)[-1]);
            assert_int_equal(long_marks[i / 64] >> i % 64 & 1, ends_chain[1] && (letters + i)[-1]);
        }
    }
}

/* A word that has not been seen counts as last seen at the first position. */
static uint32_t lag_of_word(const uint8_t *letters, uint32_t end, unsigned length)
{
    uint32_t lag = LESSER(1, end);
    while (lag < end && memcmp(letters + end - length, letters + end - length - lag, length) != 0)
        lag++;
    return lag;
}

static unsigned agreement_over(const uint8_t *first, size_t count, size_t lag, uint8_t strong)
{
    unsigned matches[2] = {0};
    for (const uint8_t *letter = first; letter < first + count; letter++)
        matches[(*letter & strong) != 0] += *letter == *(letter - lag);
    return 2 * (matches[0] + matches[1]) + LESSER(matches[0], matches[1]);
}

static void find_repeated_words(void **state)
{
    (void)state;
    const struct agreement agreement = {20, 24, 44, 2 | 4};
    FOR_EACH_ENGINE(engine, ABELRUN_ENGINE_PORTABLE)
    for (size_t round = 0; round < ROUNDS / 10; round++) {
        uint32_t count = 1 + (uint32_t)random_below(round % 4 > 1 ? 400 : 2500),
                 longest = 1 + (uint32_t)random_below(80);
        uint8_t *all = guarded(0, EARLIER + count, 1), *letters = all + EARLIER;
        for (size_t i = 0, period = 1 + random_below(60); i < EARLIER + count + KERNEL_SLACK; i++)
            all[i] =
                i >= period && random_below(8) ? all[i - period] : (uint8_t)(1 << random_below(4));
        uint32_t last[1 << 12] = {0}, length = round % 2 ? 6 : 4;
        struct word_table table = {length, 12, true, last};
        struct repeated_word found[CHAIN_POSITIONS], *next = found;
        size_t kept = abelrun_kernels(engine)->find_repeated_words(letters, count, 0, longest,
                                                                   &table, &agreement, found);
        for (uint32_t end = 1; end < count; end++) {
            uint32_t lag = lag_of_word(letters, end, length), is_long = lag > agreement.short_lag;
            const uint8_t *word = letters + end - length, *middle = word + length / 2;
            unsigned total = agreement_over(middle - (is_long ? 16 : 8), is_long ? 31 : 16, lag,
                                            agreement.strong);
            if (lag > longest ||
                memcmp(word - is_long, word - is_long - lag, length + is_long) != 0 ||
                (is_long && lag != lag_of_word(letters, end - 1, length)) ||
                total < (is_long ? agreement.least_long : agreement.least_short))
                continue;
            assert_true(next < found + kept);
            assert_true(next->offset == end && next->lag == lag && next->agreement == total);
            next++;
        }
        assert_ptr_equal(next, found + kept);
    }
}

/* The textbook recurrence, in edits, on the band's diagonals. Returns the best cell. */
static int plain_row(int edits[BAND], uint8_t letter, const uint8_t *columns)
{
    for (int j = 0; j < BAND; j++) {
        edits[j] += (letter & ~columns[j]) != 0;
        edits[j] = j + 1 < BAND ? LESSER(edits[j], edits[j + 1] + 1) : edits[j];
        edits[j] = j > 0 ? LESSER(edits[j], edits[j - 1] + 1) : edits[j];
    }
    int best = 0;
    for (int j = 1; j < BAND; j++)
        if (edits[j] < edits[best] ||
            (edits[j] == edits[best] && abs(j - BAND_CENTRE) < abs(best - BAND_CENTRE)))
            best = j;
    return best;
}

/* One cell has no edits, some of the first may be out of reach, and deletions are allowed for. */
static void random_row(int edits[BAND])
{
    size_t unreached = random_below(BAND), best = unreached + random_below(BAND - unreached);
    for (size_t j = 0; j < BAND; j++) {
        edits[j] = j < unreached ? BAND_TOP : j == best ? 0 : (int)random_below(10);
        edits[j] = j > 0 ? LESSER(edits[j], edits[j - 1] + 1) : edits[j];
    }
}

static void assert_band_follows(const struct band *before, const struct band *after,
                                const int edits[BAND], int best)
{
    int moved = abs(best - BAND_CENTRE) > BAND_PLAY ? best - BAND_CENTRE : 0;
    assert_int_equal(after->top_edits, before->top_edits + edits[best]);
    assert_int_equal(after->diagonal, before->diagonal + moved);
    for (int j = 0; j < BAND; j++) {
        int old = LESSER(j + moved, BAND - 1);
        assert_int_equal(after->row[j],
                         old < 0 ? 0 : BAND_TOP + edits[best] - edits[old] - (j + moved - old));
    }
}

/* What the kernel is given. */
struct block_case {
    struct band band;
    int edits[BAND];
    const uint8_t *letters, *columns;
    struct block_prices prices;
    size_t priced;
};

static void assert_aligns(const struct kernels *kernels, struct block_case own)
{
    struct band band = own.band;
    struct band_block block;
    struct gains got = kernels->align_letters(&band, own.letters, own.columns, &block, &own.prices,
                                              own.priced),
                 expected = {0};
    const struct estimate gains = own.prices.gains;
    assert_true(block.top_edits == own.band.top_edits && block.diagonal == own.band.diagonal);
    int best = 0, gained = 0;
    for (int i = 0; i < BAND; i++) {
        const uint8_t letter = own.letters[i];
        best = plain_row(own.edits, letter, own.columns + i);
        for (int j = 0; j < BAND; j++)
            assert_int_equal(block.rows[i][j], BAND_TOP + i + 1 - own.edits[j]);
        assert_true(block.edits[i] == own.edits[best] && block.offsets[i] == best - BAND_CENTRE);
        gained += (letter == OUTSIDE    ? 0
                   : letter & gains.set ? gains.of_set
                                        : gains.of_others) -
                  own.prices.letter;
        if (i >= (int)own.priced)
            continue;
        expected.total = gained - own.edits[best] * own.prices.edit;
        if (i == 0 || expected.total > expected.peak)
            expected = (struct gains){expected.total, (int16_t)expected.total, (int16_t)(i + 1)};
    }
    assert_memory_equal(&got, &expected, sizeof got);
    assert_band_follows(&own.band, &band, own.edits, best);
}

static void align_letters(void **state)
{
    (void)state;
    for (size_t round = 0; round < 4 * ROUNDS; round++) {
        const bool is_dna = round % 4 > 0;
        struct block_case own = {{.top_edits = (int32_t)random_below(200000),
                                  .diagonal = (int32_t)random_below(200000) - 100000,
                                  .is_dna = is_dna}};
        random_row(own.edits);
        for (size_t j = 0; j < BAND; j++)
            own.band.row[j] = (uint8_t)(BAND_TOP - own.edits[j]);
        own.letters = random_sets(0, BAND, !is_dna);
        own.columns = random_sets(1, BAND, true);
        /* Few prices, so that peaks tie. */
        own.prices =
            (struct block_prices){{(int16_t)random_below(16), (int16_t)(100 * random_below(9)),
                                   (int16_t)(100 * random_below(9))},
                                  (int16_t)(100 * random_below(3)),
                                  (int16_t)(100 * random_below(17))};
        own.priced = random_below(2) ? BAND : random_below(BAND);
        FOR_EACH_ENGINE(engine, ABELRUN_ENGINE_PORTABLE)
        assert_aligns(abelrun_kernels(engine), own);
    }
}

static void assert_edits_spell(const char *unit, size_t period, const char *word, size_t length)
{
    struct settings settings;
    struct model model;
    struct arena arena = {0};
    struct aligner aligner = {0};
    assert_int_equal(abelrun_settings_init(&settings, NULL), ABELRUN_OK);
    abelrun_model_init(&model, &settings);
    uint8_t *room = test_malloc(padded_size(length));
    const struct motif motif =
        abelrun_motif(&arena, &model, abelrun_padded_sets(&model, unit, period, room), period);
    const struct strand strand = {&model, abelrun_padded_sets(&model, word, length, room),
                                  (ptrdiff_t)length};
    aligner_start(&aligner, &strand, motif, (struct anchor){0});
    assert_true(abelrun_aligner_finish(&aligner, strand.length));

    ptrdiff_t at = 0, diagonal = 0, place = -1;
    for (size_t i = 0; i <= aligner.traced.edit_count; i++) {
        struct edit edit =
            i < aligner.traced.edit_count ? aligner.traced.edits[i] : gap_edit(strand.length, 1);
        assert_true(edit.place > place &&
                    (takes_letter(edit) ? edit.shift == 0 || edit.shift == -1 : edit.shift != 0));
        for (; at < edit_from(edit); at++)
            assert_true(
                fits(strand.letters[at], motif.columns[column_of(at + diagonal, motif.period)]));
        at = edit_to(edit);
        place = edit.place;
        diagonal += edit.shift;
    }
    free(aligner.edits.items);
    abelrun_arena_free(&arena);
    test_free(room);
}

/* A motif that is nearly a repeat fits on several diagonals, and long indels leave the band. */
static void the_edits_of_a_traceback_spell_its_letters(void **state)
{
    (void)state;
    for (size_t round = 0; round < ROUNDS / 5; round++) {
        char unit[40], word[LONGEST_WORD];
        size_t period = 1 + random_below(sizeof unit), lag = 1 + random_below(period);
        random_word(unit, period, "ACGT");
        for (size_t i = lag; i < period; i++)
            unit[i] = unit[random_below(8) ? i - lag : i];
        random_word(word, sizeof word, "ACGT");
        for (size_t i = 0, column = 0, noise = 2 + random_below(60); i < sizeof word;
             i++, column++) {
            if (random_below(noise) == 0)
                column += BAND * period - random_below(BAND) + random_below(BAND / 2);
            if (random_below(noise))
                word[i] = unit[column % period];
        }
        assert_edits_spell(unit, period, word, sizeof word);
    }
}

/* Nine inserted letters put the exact copies after them just outside the first band. */
static void a_traceback_from_outside_the_band_ends(void **state)
{
    (void)state;
    assert_edits_spell("AACCCGGGAGGCAAC", 15,
                       "AACCCGGTCAACCCGGGAGGCAACAACCCGGGAGGCAACAACCCGGGAGGTAACAACCCGGGAG", 64);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(find_best_shift),
        cmocka_unit_test(counts_and_complements),
        cmocka_unit_test(count_bases),
        cmocka_unit_test(mark_chains),
        cmocka_unit_test(find_repeated_words),
        cmocka_unit_test(align_letters),
        cmocka_unit_test(the_edits_of_a_traceback_spell_its_letters),
        cmocka_unit_test(a_traceback_from_outside_the_band_ends),
    };
    return cmocka_run_group_tests(tests, set_up, NULL);
}
