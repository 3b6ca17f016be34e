/* Published facts about abelian repetitions. */
#include "support.h"

static struct question every_run_over(const char *letters)
{
    struct question question = {.first = 1, .last = ALL_PERIODS, .options = default_options()};
    question.options.letters = letters;
    question.options.keep_redundant = question.options.anchored = true;
    return question;
}

/* Figure 2 of Fici et al., and `baab` at period 2, centre 2, which the figure leaves out. */
static void squares_of_the_papers_example(void **state)
{
    (void)state;
    static const char *const figure[] = {"..1....1.11.", "..1.11.1....", "..1.11......",
                                         "......1.....", "....1.......", "............"};
    char squares[6][13] = {{0}};
    for (size_t i = 0; i < 6; i++)
        memset(squares[i], '.', 12);
    struct question question = every_run_over("AB");
    run_list runs = {0};
    ask(&question, "abaababaabbb", 12, &runs);
    for (size_t i = 0; i < runs.count; i++) {
        const abelrun_run *run = &runs.items[i];
        for (uint64_t block = 1; block < run->copies; block++)
            squares[run->period - 1][run->start + run->head + block * run->period - 1] = '1';
    }
    for (size_t i = 0; i < 6; i++)
        assert_string_equal(squares[i], figure[i]);
    free(runs.items);
}

/* The start of the fixed point of a morphism on A, B, ... whose first image starts with A. */
static void fixed_point(char *word, size_t length, const char *const *images)
{
    word[0] = 'A';
    for (size_t read = 0, written = 0; written < length; read++)
        for (const char *letter = images[word[read] - 'A']; *letter && written < length; letter++)
            word[written++] = *letter;
}

static void assert_avoids(const char *letters, const char *const *images, uint64_t copies)
{
    static char word[7225];
    fixed_point(word, sizeof word, images);
    struct question question = every_run_over(letters);
    question.options.min_copies = copies;
    run_list runs = {0};
    assert_engines_give(&runs, question, ABELRUN_ENGINE_PORTABLE, word, sizeof word);
    memset(word + 5000, 'B', copies); /* and the search was able to find one */
    ask(&question, word, sizeof word, &runs);
    assert_true(runs.count > 0);
    free(runs.items);
}

static void keranens_word_has_no_run(void **state)
{
    (void)state;
    const char *first =
        "abcacdcbcdcadcdbdabacabadbabcbdbcbacbcdcacbabdabacadcbcdcacdbcbacbcdcacdcbdcdadbdcbca";
    char images[4][86] = {{0}};
    for (size_t shift = 0; shift < 4; shift++)
        for (size_t i = 0; first[i]; i++)
            images[shift][i] = "ABCD"[((size_t)(first[i] - 'a') + shift) % 4];
    assert_avoids("ABCD", (const char *[]){images[0], images[1], images[2], images[3]}, 2);
}

static void dekkings_words_have_no_high_powers(void **state)
{
    (void)state;
    assert_avoids("ABC", (const char *[]){"AABC", "BBC", "ACC"}, 3);
    assert_avoids("AB", (const char *[]){"ABB", "AAAB"}, 4);
}

static size_t count_words_with_a_run(const struct question *question, size_t length)
{
    run_list runs = {0};
    abelrun_search *search = search_for(question, &runs);
    char word[] = "AAAAAAAAAA";
    size_t count = 0;
    do {
        search_in_chunks(search, word, length, 100, &runs);
        count += runs.count > 0;
    } while (next_word(word, length, question->options.letters));
    abelrun_search_free(search);
    free(runs.items);
    return count;
}

static void oeis_a002895_counts_abelian_squares(void **state)
{
    (void)state;
    static const size_t squares[] = {4, 28, 256, 2716, 31504};
    struct question question = every_run_over("ABCD");
    for (uint32_t half = 1; half <= COUNT_OF(squares); half++) {
        question.first = question.last = half;
        assert_int_equal(count_words_with_a_run(&question, 2 * (size_t)half), squares[half - 1]);
    }
}

static void oeis_a096168_counts_words_without_a_cube(void **state)
{
    (void)state;
    static const size_t free_of_cubes[] = {1, 3, 9, 24, 66, 180, 468, 1206};
    struct question question = every_run_over("ABC");
    question.options.min_copies = 3;
    for (size_t length = 0, words = 1; length < COUNT_OF(free_of_cubes); length++, words *= 3)
        assert_int_equal(words - count_words_with_a_run(&question, length), free_of_cubes[length]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(squares_of_the_papers_example),
        cmocka_unit_test(keranens_word_has_no_run),
        cmocka_unit_test(dekkings_words_have_no_high_powers),
        cmocka_unit_test(oeis_a002895_counts_abelian_squares),
        cmocka_unit_test(oeis_a096168_counts_words_without_a_cube),
    };
    return cmocka_run_group_tests(tests, announce, NULL);
}
