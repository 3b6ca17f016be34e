/* Every engine against the oracle, and the oracle against the bare definition, on all short words.
 */
#include "support.h"

#define LONGEST 12

static void check_all_words(struct question question, size_t shortest, size_t longest)
{
    const char *letters = question.options.letters;
    abelrun_search *searches[8];
    size_t engines = 0, total = 0;
    run_list got = {0}, expected = {0};
    FOR_EACH_ENGINE(engine, question.vector ? ABELRUN_ENGINE_PAPER : ABELRUN_ENGINE_PORTABLE)
    {
        question.options.engine = engine;
        searches[engines++] = search_for(&question, &got);
    }
    for (size_t length = shortest; length <= longest; length++) {
        char word[LONGEST];
        memset(word, letters[0], sizeof word);
        do {
            oracle_answer(word, length, &question, &expected);
            total += expected.count;
            for (size_t i = 0; i < engines; i++) {
                search_in_chunks(searches[i], word, length, length + 1, &got);
                assert_same_runs(&got, &expected, word, length);
            }
        } while (next_word(word, length, letters));
    }
    assert_true(total > 0);
    while (engines)
        abelrun_search_free(searches[--engines]);
    free(got.items);
    free(expected.items);
}

static void check_alphabet(const char *letters, uint32_t longest)
{
    struct question question = {.first = 1, .options = default_options()};
    question.options.letters = letters;
    for (int anchored = 0; anchored < 2; anchored++) {
        question.options.anchored = anchored;
        question.vector = NULL;
        for (int mode = 0; mode < 3; mode++) {
            question.last = mode == 0 ? ALL_PERIODS : longest / 2;
            question.options.keep_redundant = mode < 2;
            check_all_words(question, 0, longest);
        }
        abelrun_vector vector = {{0}};
        question.vector = &vector;
        uint32_t *count = vector.counts, most = longest / 2, most_c = letters[2] ? most : 0;
        for (count[0] = 0; count[0] <= most; count[0]++)
            for (count[1] = 0; count[0] + count[1] <= most; count[1]++)
                for (count[2] = 0; count[2] <= most_c && abelrun_vector_period(&vector) <= most;
                     count[2]++)
                    if (abelrun_vector_period(&vector) > 0)
                        check_all_words(question, 0, longest);
    }
}

static void all_binary_words(void **state)
{
    (void)state;
    check_alphabet("AB", 12);
}

static void all_ternary_words(void **state)
{
    (void)state;
    check_alphabet("ABC", 8);
}

static bool has_period(const char *word, int length, int start, int end, int as, int bs)
{
    for (int head = 0, period = as + bs; head < period && start >= 0 && end <= length; head++) {
        bool fits = end - start - head >= 2 * period;
        for (int from = start, to = start + head; from < end; from = to, to += period) {
            int a = 0, b = 0;
            for (int i = from; i < LESSER(to, end); i++)
                word[i] == 'A' ? a++ : b++;
            fits = fits && a <= as && b <= bs;
        }
        if (fits)
            return true;
    }
    return false;
}

static void check_every_stretch(const char *word, int length, int as, int bs, run_list *runs)
{
    abelrun_vector vector = {{(uint32_t)as, (uint32_t)bs}};
    struct question question = {.vector = &vector, .options = default_options()};
    question.options.letters = "AB";
    oracle_answer(word, (size_t)length, &question, runs);
    size_t found = 0;
    for (int start = 0; start < length; start++) {
        for (int end = start + 1; end <= length; end++) {
            if (has_period(word, length, start, end, as, bs) &&
                !has_period(word, length, start - 1, end, as, bs) &&
                !has_period(word, length, start, end + 1, as, bs)) {
                assert_true(found < runs->count);
                assert_int_equal(runs->items[found].start, start);
                assert_int_equal(runs->items[found++].end, end);
            }
        }
    }
    assert_int_equal(found, runs->count);
}

/* The oracle tries only the stretches around chains of blocks. This tries them all. */
static void oracle_misses_no_stretch(void **state)
{
    (void)state;
    char word[] = "AAAAAAAAAAA";
    run_list runs = {0};
    do {
        for (int as = 0; as <= 3; as++)
            for (int bs = as == 0; bs <= 2; bs++)
                check_every_stretch(word, (int)strlen(word), as, bs, &runs);
    } while (next_word(word, strlen(word), "AB"));
    free(runs.items);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(oracle_misses_no_stretch),
        cmocka_unit_test(all_binary_words),
        cmocka_unit_test(all_ternary_words),
    };
    return cmocka_run_group_tests(tests, announce, NULL);
}
