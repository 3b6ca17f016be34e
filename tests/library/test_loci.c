/* Loci: every engine against the oracle, and the rules that hold whatever the model. */
#include "support.h"

#include "library/common/search.h"

static struct question loci_up_to(uint32_t longest)
{
    return (struct question){
        .first = 1, .last = longest, .options = default_options(), .is_for_loci = true};
}

static void random_settings_match_the_oracle(void **state)
{
    (void)state;
    static const char *const alphabets[] = {"ACGT", "AATTATATCG", "ACGT", "AC", ABELRUN_PROTEIN};
    static const uint32_t longest[] = {500, 500, 100, 30, 7, 1};
    static char word[8000];
    size_t loci = 0;
    for (size_t round = 0; round < 120; round++, forget_copies()) {
        size_t alphabet = round % COUNT_OF(alphabets), length = random_below(sizeof word);
        struct question question = loci_up_to(longest[random_below(COUNT_OF(longest))]);
        question.options.letters = alphabet < 3 ? ABELRUN_DNA : alphabets[alphabet];
        question.options.keep_redundant = round % 2;
        if (round % 4 == 0) {
            question.first = 1 + (uint32_t)random_below(LESSER(question.last, 5));
            question.options.min_score = (double)random_below(30);
            question.options.min_copies = random_below(6);
            question.options.min_length = random_below(50);
            question.options.min_identity = (double)random_below(100);
            question.options.kind = (abelrun_kind)random_below(3);
        }
        repetitive_word(word, length, alphabets[alphabet], question.last + 2);
        loci += assert_engines_match_oracle(question, word, length);
    }
    assert_true(loci > 500);
}

/* These outgrow the history, and the second has long words. */
static void long_records_match_the_oracle(void **state)
{
    (void)state;
    static char word[200000];
    repetitive_word(word, sizeof word, "ACGT", 100);
    assert_true(assert_engines_match_oracle(loci_up_to(100), word, sizeof word) > 100);
    repetitive_word(word, 30000, "ACGT", 2500);
    assert_true(assert_engines_match_oracle(loci_up_to(2500), word, 30000) > 5);
}

static void no_locus_holds_a_gap(void **state)
{
    (void)state;
    static char word[100000];
    repetitive_word(word, sizeof word, "ACGT", 200);
    for (size_t at = 0; at < sizeof word - 10; at += random_below(1000))
        memset(word + at, 'N', 10);
    run_list loci = {0};
    struct question question = loci_up_to(500);
    ask(&question, word, sizeof word, &loci);
    assert_true(loci.count > 100);
    for (size_t i = 0; i < loci.count; i++)
        for (uint64_t at = loci.items[i].start; at + 10 <= loci.items[i].end; at++)
            assert_memory_not_equal(word + at, "NNNNNNNNNN", 10);
    free(loci.items);
}

/* Every multiple of the unit matches in an array, and none but the unit may be aligned. */
static void an_array_is_aligned_about_once(void **state)
{
    (void)state;
    static const size_t periods[] = {1, 2, 5, 14, 171, 480};
    static char word[400000];
    run_list loci = {0};
    struct question question = loci_up_to(500);
    for (size_t i = 0; i < COUNT_OF(periods); i++) {
        random_word(word, periods[i], "ACGT");
        for (size_t at = periods[i]; at < sizeof word; at++)
            word[at] = word[at - periods[i]];
        for (size_t at = 0; at < sizeof word; at += random_below(30))
            random_word(word + at, 1, "ACGT");
        abelrun_search *search = search_for(&question, &loci);
        search_in_chunks(search, word, sizeof word, 100000, &loci);
        assert_in_range(abelrun_search_steps(search), sizeof word - 1000, 3 * sizeof word / 2);
        assert_int_equal(loci.count, 1);
        abelrun_search_free(search);
    }
    free(loci.items);
}

static abelrun_status status_with(abelrun_options options)
{
    abelrun_search *search;
    abelrun_status status =
        abelrun_search_new_loci(&search, &(abelrun_period_range){1, 9}, 1, &options, collect, NULL);
    assert_int_equal(search == NULL, status != ABELRUN_OK);
    abelrun_search_free(search);
    return status;
}

#define STATUS_WITH(...) status_with((abelrun_options){sizeof(abelrun_options), __VA_ARGS__})

static void bad_options_are_refused(void **state)
{
    (void)state;
    const char *const motifs[] = {"GCN", "CAE", NULL};
    assert_int_equal(STATUS_WITH(.motifs = motifs, .motif_count = 1), ABELRUN_OK);
    assert_int_equal(STATUS_WITH(.motifs = motifs, .motif_count = 2), ABELRUN_NOT_IN_ALPHABET);
    assert_int_equal(STATUS_WITH(.motifs = motifs + 2, .motif_count = 1), ABELRUN_BAD_ARGUMENT);
    assert_int_equal(STATUS_WITH(.motif_count = 1), ABELRUN_BAD_ARGUMENT);
    assert_int_equal(STATUS_WITH(.letters = "AB", .both_strands = true), ABELRUN_BAD_ARGUMENT);
    assert_int_equal(STATUS_WITH(.min_identity = 100.1), ABELRUN_BAD_ARGUMENT);
    assert_int_equal(STATUS_WITH(.kind = (abelrun_kind)3), ABELRUN_BAD_ARGUMENT);
    assert_int_equal(STATUS_WITH(.anchored = true), ABELRUN_BAD_ARGUMENT);
    assert_int_equal(STATUS_WITH(.engine = ABELRUN_ENGINE_PAPER), ABELRUN_BAD_ARGUMENT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_settings_match_the_oracle),
        cmocka_unit_test(long_records_match_the_oracle),
        cmocka_unit_test(no_locus_holds_a_gap),
        cmocka_unit_test(an_array_is_aligned_about_once),
        cmocka_unit_test(bad_options_are_refused),
    };
    return cmocka_run_group_tests(tests, announce, NULL);
}
