/* One vector: the worked examples, the online promise, and planted runs. */
#include "support.h"

#include <stdio.h>

static void worked_examples(void **state)
{
    (void)state;
    static const struct {
        const char *word, *vector;
        bool anchored;
        const char *runs; /* start, end, head, tail, copies */
    } examples[] = {
        {"abaababaabbb", "A2B2", false, "0 12 3 1 2;"},
        {"abaababaabbb", "A2B2", true, "0 12 3 1 2;"},
        {"ababaaa", "A1B1", false, "0 6 1 1 2;"},
        {"ababaaa", "A1B1", true, "0 5 0 1 2;0 6 1 1 2;"},
        {"aaaaa", "A2", false, "0 5 1 0 2;"},
        {"aaaaa", "A2", true, "0 5 0 1 2;0 5 1 0 2;"},
        {"abbabba", "A1B2", false, "0 7 1 0 2;"},
        {"abba-abba", "A1B1", false, "0 4 0 0 2;5 9 0 0 2;"},
        {"bbbb", "A1B1", false, ""},
        {"", "A1", false, ""},
    };
    run_list runs = {0};
    for (size_t i = 0; i < COUNT_OF(examples); i++) {
        abelrun_vector vector = vector_of(examples[i].vector);
        struct question question = {.vector = &vector, .options = default_options()};
        question.options.letters = "AB";
        question.options.anchored = examples[i].anchored;
        FOR_EACH_ENGINE(engine, ABELRUN_ENGINE_AUTO)
        {
            question.options.engine = engine;
            ask(&question, examples[i].word, strlen(examples[i].word), &runs);
            char text[100] = "";
            for (size_t k = 0; k < runs.count; k++) {
                const abelrun_run *run = &runs.items[k];
                (void)snprintf(text + strlen(text), 30, "%d %d %u %u %d;", (int)run->start,
                               (int)run->end, run->head, run->tail, (int)run->copies);
            }
            assert_string_equal(text, examples[i].runs);
        }
    }
    free(runs.items);
}

static void check_online(struct question question, const char *word, size_t length,
                         const run_list *expected)
{
    run_list got = {0};
    abelrun_detector *detector;
    assert_int_equal(
        abelrun_detector_new(&detector, question.vector, &question.options, collect, &got),
        ABELRUN_OK);
    for (size_t i = 0; i <= length; i++) {
        size_t before = got.count;
        assert_int_equal(i < length ? abelrun_detector_feed(detector, word + i, 1)
                                    : abelrun_detector_finish(detector),
                         ABELRUN_OK);
        for (size_t k = before; k < got.count; k++)
            assert_int_equal(got.items[k].end, i);
    }
    sort_runs(&got);
    assert_same_runs(&got, expected, word, length);
    abelrun_detector_free(detector);
    free(got.items);
}

static void a_run_is_reported_with_the_first_letter_past_it(void **state)
{
    (void)state;
    static const char *const vectors[] = {"A1", "A2", "A1C1", "A2C1", "A3C3", "A4C7"};
    static char word[9000];
    run_list expected = {0};
    for (size_t i = 0; i < 2 * COUNT_OF(vectors); i++) {
        abelrun_vector vector = vector_of(vectors[i / 2]);
        struct question question = {.vector = &vector, .options = default_options()};
        question.options.anchored = i % 2;
        messy_word(word, sizeof word, "AC", 12);
        oracle_answer(word, sizeof word, &question, &expected);
        assert_true(expected.count > 0);
        FOR_EACH_ENGINE(engine, ABELRUN_ENGINE_PAPER)
        {
            question.options.engine = engine;
            check_online(question, word, sizeof word, &expected);
        }
    }
    free(expected.items);
}

static void planted_runs_around_lane_and_counter_widths(void **state)
{
    (void)state;
    static const size_t periods[] = {1,  2,  3,  15, 16,  17,  31,  32,
                                     33, 63, 64, 65, 255, 256, 257, 4097};
    static const char *const alphabets[] = {"ACGT", "AC", "A", ABELRUN_PROTEIN};
    static char word[40000], block[4097];
    for (size_t i = 0; i < COUNT_OF(periods) * COUNT_OF(alphabets); i++) {
        size_t period = periods[i / COUNT_OF(alphabets)];
        const char *letters = alphabets[i % COUNT_OF(alphabets)];
        bool is_protein = strlen(letters) > 4;
        size_t length = period > 300 ? 25000 : 10000;
        if (period > 300 && strlen(letters) < 4)
            continue; /* thousands of long chains are too many for the oracle */
        messy_word(word, length, is_protein ? letters : "ACGT", 20);
        random_word(block, period, letters);
        for (int planted = 0; planted < 6; planted++)
            plant(word + random_below(length - 4 * period), block, period, 2 + random_below(3));
        abelrun_vector vector = vector_of_block(block, period);
        struct question question = {.vector = &vector, .options = default_options()};
        question.options.letters = is_protein ? letters : ABELRUN_DNA;
        question.options.anchored = random_below(2);
        assert_true(assert_engines_match_oracle(question, word, length) > 0);
    }
}

static void periods_around_16_bits(void **state)
{
    (void)state;
    static char word[2 * 65537 + 400], block[65537];
    run_list expected = {0};
    for (size_t period = 65535; period <= 65537; period++) {
        random_word(word, sizeof word, "ACGT");
        random_word(block, period, "ACGT");
        memcpy(word + 200, block, period);
        memcpy(word + 200 + period, block, period);
        for (size_t at = 0; at + 50 <= period; at += 10000)
            plant(word + 200 + period + at, block + at, 50, 1);
        word[50] = word[sizeof word - 50] = 'N';
        abelrun_vector vector = vector_of_block(block, period);
        struct question question = {.vector = &vector, .options = default_options()};
        oracle_answer(word, sizeof word, &question, &expected);
        assert_int_equal(expected.count, 1);
        /* The paper's algorithm has no narrow counters, and takes O(n p). */
        assert_engines_give(&expected, question, ABELRUN_ENGINE_PORTABLE, word, sizeof word);
    }
    free(expected.items);
}

static void filters_and_masking(void **state)
{
    (void)state;
    static char word[6000];
    size_t total = 0;
    for (int round = 0; round < 40; round++) {
        char block[4];
        size_t period = 1 + random_below(4);
        random_word(block, period, "AT");
        messy_word(word, sizeof word, "CATU", 6);
        abelrun_vector vector = vector_of_block(block, period);
        struct question question = {.vector = &vector, .options = default_options()};
        question.options.anchored = random_below(2);
        question.options.skip_masked = random_below(2);
        question.options.background = random_below(3) == 0;
        question.options.min_copies = random_below(6);
        draw_copies_rules(&question.options, 1, 6);
        question.options.min_length = random_below(2) * random_below(30);
        question.options.min_score = (double)(random_below(2) * random_below(150)) / 10;
        total += assert_engines_match_oracle(question, word, sizeof word);
    }
    assert_true(total > 100);
}

/* At O(n p) this would take hours. */
static void a_homopolymer_is_linear_even_letter_by_letter(void **state)
{
    (void)state;
    abelrun_vector vector = vector_of("A1000000");
    run_list runs = {0};
    abelrun_detector *detector;
    assert_int_equal(abelrun_detector_new(&detector, &vector, NULL, collect, &runs), ABELRUN_OK);
    for (int i = 0; i < 3000007; i++)
        assert_int_equal(abelrun_detector_feed(detector, "A", 1), ABELRUN_OK);
    assert_int_equal(abelrun_detector_finish(detector), ABELRUN_OK);
    assert_int_equal(runs.count, 1);
    assert_int_equal(runs.items[0].end, 3000007);
    assert_int_equal(runs.items[0].head, 7);
    assert_int_equal(runs.items[0].copies, 3);
    abelrun_detector_free(detector);
    free(runs.items);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(worked_examples),
        cmocka_unit_test(a_run_is_reported_with_the_first_letter_past_it),
        cmocka_unit_test(planted_runs_around_lane_and_counter_widths),
        cmocka_unit_test(periods_around_16_bits),
        cmocka_unit_test(filters_and_masking),
        cmocka_unit_test(a_homopolymer_is_linear_even_letter_by_letter),
    };
    return cmocka_run_group_tests(tests, announce, NULL);
}
