/* The kernels of input and of runs, each against a plain loop. */
#include "support.h"

#include <ctype.h>
#include <limits.h>

#include "kernel_support.h"

/* Mostly `usual`, with any byte at all now and then; the slack is filled likewise. */
static uint8_t *random_text(size_t length, const char *usual)
{
    uint8_t *text = guarded(0, length, 1);
    random_word((char *)text, length + KERNEL_SLACK, usual);
    for (size_t odd = random_below(3); odd > 0; odd--)
        text[random_below(length + 1)] = (uint8_t)random_below(256);
    return text;
}

static void copy_letters(void **state)
{
    (void)state;
    FOR_EACH_ENGINE(engine, ABELRUN_ENGINE_PORTABLE)
    for (int round = 0; round < ROUNDS; round++) {
        size_t length = random_below(300), consumed = 0, kept = 0;
        uint8_t *text = random_text(length, round % 2 ? "AZaz\n\n*-." : "ACGTNacgtnACGTNacgtn\n");
        uint8_t *letters = guarded(1, length, 1), expected[300];
        for (; consumed < length; consumed++) {
            uint8_t byte = text[consumed];
            if (isalpha(byte) || byte == '*' || byte == '-' || byte == '.')
                expected[kept++] = byte;
            else if (byte != '\n')
                break;
        }
        struct copied got = abelrun_kernels(engine)->copy_letters(text, length, letters);
        assert_int_equal(got.consumed, consumed);
        assert_int_equal(got.letters, kept);
        assert_memory_equal(letters, expected, kept);
    }
}

static void span_between(void **state)
{
    (void)state;
    FOR_EACH_ENGINE(engine, ABELRUN_ENGINE_PORTABLE)
    for (int round = 0; round < ROUNDS; round++) {
        size_t length = random_below(300), span = 0;
        uint8_t *text = random_text(length, "!I~"), high = round % 2 ? '~' : 255;
        while (span < length && text[span] >= '!' && text[span] <= high)
            span++;
        assert_int_equal(abelrun_kernels(engine)->span_between(text, length, '!', high), span);
    }
}

static void weights_and_their_sums(void **state)
{
    (void)state;
    struct weights any = {{0}}, few = {.of = {['A'] = 3, ['a'] = 3, ['P'] = 200, ['p'] = 200}};
    for (size_t byte = 64; byte < 128; byte++)
        any.of[byte] = (uint8_t)random_below(256);
    abelrun_weights_complete(&any);
    abelrun_weights_complete(&few);
    assert_true(few.goes_by_nibble);
    FOR_EACH_ENGINE(engine, ABELRUN_ENGINE_PORTABLE)
    for (int round = 0; round < ROUNDS; round++) {
        struct weights weights = round % 2 ? any : few;
        size_t length = random_below(300);
        uint8_t *text = random_text(length, "@AOPZ_`aopz\x7f?\x80\xc1"),
                *sums = guarded(1, length + 1, 1);
        sums[0] = (uint8_t)round;
        abelrun_kernels(engine)->prefix_sums(text, length, &weights, sums);
        uint64_t total = 0;
        for (size_t i = 0; i < length; i++) {
            total += weights.of[text[i]];
            assert_int_equal(sums[i + 1], (total + (uint64_t)round) % 256);
        }
        assert_int_equal(abelrun_kernels(engine)->total_weight(text, length, &weights), total);
    }
}

static void prefix_counts(void **state)
{
    (void)state;
    const struct weights weights = {.of = {['A'] = 64, ['c'] = 48, ['G'] = 32, ['T'] = 16}};
    FOR_EACH_ENGINE(engine, ABELRUN_ENGINE_PORTABLE)
    for (int round = 0; round < ROUNDS; round++) {
        size_t length = random_below(round % 8 ? 300 : 2500);
        uint8_t *text = random_text(length, "AcGTN\xc1");
        uint64_t *counts = guarded(1, length + 1, sizeof *counts),
                 total = counts[0] = (uint64_t)round;
        abelrun_kernels(engine)->prefix_counts(text, length, &weights, counts);
        for (size_t i = 0; i < length; i++) {
            total += weights.of[text[i]] ? (uint64_t)1 << (64 - weights.of[text[i]]) : 0;
            assert_int_equal(counts[i + 1], total);
        }
    }
}

static void mark_outliers(void **state)
{
    (void)state;
    FOR_EACH_ENGINE(engine, ABELRUN_ENGINE_PORTABLE)
    for (int round = 0; round < ROUNDS; round++) {
        size_t count = 1 + random_below(300), period = 1 + random_below(127);
        struct measure measures[MEASURES];
        for (size_t each = 0; each < MEASURES; each++) {
            uint8_t *sums = guarded(each, period + count, 1);
            for (size_t i = 0; i < period + count; i++)
                sums[i] = (uint8_t)random_below(256);
            measures[each] = (struct measure){sums + period, (uint8_t)random_below(256),
                                              (uint8_t)random_below(256)};
        }
        uint64_t marks[5];
        abelrun_kernels(engine)->mark_outliers(measures, count, period, marks);
        for (size_t i = 0; i < count; i++) {
            bool is_outlier = false;
            for (size_t each = 0; each < MEASURES; each++) {
                const uint8_t *end = measures[each].sums + i;
                is_outlier |=
                    (uint8_t)(*end - *(end - period) - measures[each].low) > measures[each].range;
            }
            assert_int_equal(is_marked(marks, i), is_outlier);
        }
    }
}

/* Sums of weights that are mostly 200, readable from far enough back. */
static const uint8_t *steady_sums(size_t count, size_t period)
{
    size_t before = KERNEL_LEAD + 2 * (period + KERNEL_PERIODS) + 64,
           rarity = 1 + random_below(199);
    uint8_t *sums = guarded(0, before + count, 1);
    for (size_t i = 1; i < before + count + KERNEL_SLACK; i++)
        sums[i] = (uint8_t)(sums[i - 1] + 200 + (random_below(rarity) == 0));
    return sums + before;
}

static bool blocks_weigh(const uint8_t *end, size_t period, size_t blocks, int weight)
{
    for (; blocks; blocks--, end -= period)
        if ((uint8_t)(*end - *(end - period)) != (uint8_t)weight)
            return false;
    return true;
}

static void find_squares(void **state)
{
    (void)state;
    FOR_EACH_ENGINE(engine, ABELRUN_ENGINE_PORTABLE)
    for (int round = 0; round < ROUNDS; round++) {
        size_t count = round < 20 ? KERNEL_MAX_POSITIONS : 1 + random_below(300);
        size_t period = 1 + random_below(70), expected = 0;
        const uint8_t *sums = steady_sums(count, period), weight = (uint8_t)(period * 200);
        uint32_t *offsets = guarded(2, count, sizeof *offsets);
        size_t found = abelrun_kernels(engine)->find_squares(sums, count, period, weight, offsets);
        for (size_t i = 0; i < count; i++)
            if (blocks_weigh(sums + i, period, 2, weight))
                assert_int_equal(offsets[expected++], i);
        assert_int_equal(found, expected);
    }
}

static void squares_and_their_chains(void **state)
{
    (void)state;
    static struct row rows[KERNEL_PERIODS], alone;
    FOR_EACH_ENGINE(engine, ABELRUN_ENGINE_PORTABLE)
    for (int round = 0; round < ROUNDS; round++) {
        size_t count = round < 20 ? KERNEL_MAX_POSITIONS : 1 + random_below(300);
        size_t period = 1 + random_below(round % 3 ? 20 : 127), expected = 0;
        unsigned blocks = 2 + (unsigned)random_below(KERNEL_LEAD / period);
        uint64_t *marks = round % 2 ? guarded(1, count / 64, sizeof *marks) : NULL;
        for (size_t i = 0; marks && i <= count / 64; i++)
            marks[i] = (uint64_t)random_below(UINT32_MAX) << 32 | random_below(UINT32_MAX);
        const uint8_t *sums = steady_sums(count, period);
        uint32_t *offsets = guarded(2, count, sizeof *offsets);
        const struct kernels *kernels = abelrun_kernels(engine);
        size_t index = period % kernels->periods_together;
        const struct row *row = &rows[index];
        kernels->mark_squares(sums, count, period, alone.words);
        kernels->mark_squares_together(sums, count, period - index, rows);
        size_t found = kernels->find_chains(row, count, period, blocks, marks, SIZE_MAX, offsets);
        for (size_t i = 0; i < count; i++) {
            int weight = sums[i] - *(sums + i - period);
            assert_int_equal(is_marked(alone.words, i), blocks_weigh(sums + i, period, 2, weight));
            if (blocks_weigh(sums + i, period, blocks + !is_marked(marks, i), weight))
                assert_int_equal(offsets[expected++], i);
        }
        assert_int_equal(found, expected);
    }
}

static void chain_starts(void **state)
{
    (void)state;
    static struct row row;
    FOR_EACH_ENGINE(engine, ABELRUN_ENGINE_PORTABLE)
    for (int round = 0; round < ROUNDS; round++) {
        size_t count = 1 + random_below(300), period = 1 + random_below(127);
        size_t blocks = 2 + random_below(LESSER(KERNEL_LEAD / period, 5));
        uint64_t *marks = round % 2 ? guarded(1, count / 64, sizeof *marks) : NULL;
        for (size_t i = 0; i < 32; i++)
            row.words[i] = (uint64_t)random_below(UINT32_MAX) << 32 | random_below(UINT32_MAX);
        if (marks)
            memcpy(marks, row.words + 20, (count / 64 + 1) * sizeof *marks);
        uint64_t *starts = guarded(2, count / 64, sizeof *starts);
        abelrun_kernels(engine)->mark_chain_starts(row.words + ROW_START, count, period,
                                                   (unsigned)blocks, marks, starts);
        for (size_t i = 0, at = ROW_LEAD; i < (count + 63) / 64 * 64; i++, at++) {
            size_t equal = 1;
            while (equal <= blocks && is_marked(row.words, at - (equal - 1) * period))
                equal++;
            assert_int_equal(is_marked(starts, i),
                             i < count && equal == blocks &&
                                 (is_marked(marks, i) || is_marked(row.words, at + period)));
        }
    }
}

static bool same_counts(const struct letter_sums *sums, size_t one, size_t other, size_t period)
{
    for (size_t letter = 0; letter < sums->letters; letter++) {
        const uint8_t *row = sums->of_first + letter * sums->stride;
        if (!blocks_weigh(row + other, period, 1, row[one] - row[one - period]))
            return false;
    }
    return true;
}

static void exact_squares_and_anagrams(void **state)
{
    (void)state;
    FOR_EACH_ENGINE(engine, ABELRUN_ENGINE_PORTABLE)
    for (int round = 0; round < ROUNDS; round++) {
        size_t count = 1 + random_below(300), period = 1 + random_below(127), first = 2 * period;
        size_t letters = 1 + random_below(5), stride = first + count;
        uint8_t *rows = guarded(0, letters * stride, 1), sum = 0;
        for (size_t i = 0; i < letters * stride + KERNEL_SLACK; i++)
            rows[i] = sum = (uint8_t)(sum + (random_below(2 * period) > 0));
        struct letter_sums sums = {rows, letters, stride};
        uint64_t *squares = guarded(1, count / 64, sizeof *squares);
        const struct kernels *kernels = abelrun_kernels(engine);
        kernels->mark_exact_squares(&sums, (ptrdiff_t)first, count, period, squares);
        for (size_t i = 0, end = first; i < count; i++, end++)
            assert_int_equal(is_marked(squares, i), same_counts(&sums, end, end - period, period));
        uint64_t anagrams = kernels->anagrams_of_first(&sums, first, period);
        for (size_t i = 0; i < 64; i++)
            assert_int_equal(is_marked(&anagrams, i), same_counts(&sums, first, first + i, period));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(copy_letters),
        cmocka_unit_test(span_between),
        cmocka_unit_test(weights_and_their_sums),
        cmocka_unit_test(prefix_counts),
        cmocka_unit_test(mark_outliers),
        cmocka_unit_test(find_squares),
        cmocka_unit_test(squares_and_their_chains),
        cmocka_unit_test(chain_starts),
        cmocka_unit_test(exact_squares_and_anagrams),
    };
    return cmocka_run_group_tests(tests, set_up, NULL);
}
