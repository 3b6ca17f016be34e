/* Exact repeats against their definition. */
#include "support.h"

#include <ctype.h>

#include "library/common/search.h"
#include "loci_oracle.h"

static bool has_period(const char *word, size_t length, size_t period)
{
    return memcmp(word, word + period, length - period) == 0;
}

static void add_if_asked(const char *word, size_t start, size_t end, uint32_t period,
                         const abelrun_options *options, run_list *repeats)
{
    size_t length = end - start;
    if (length / period < GREATER(2, oracle_least_copies(options, period)) ||
        length < options->min_length)
        return;
    for (size_t shorter = 1; shorter < period; shorter++)
        if (has_period(word + start, length, shorter))
            return;
    char *motif = strndup(word + start, period);
    abelrun_run repeat = {.start = start,
                          .end = end,
                          .copies = length / period,
                          .tail = (uint32_t)(length % period),
                          .period = period,
                          .vector = vector_of_block(motif, period),
                          .kind = ABELRUN_KIND_TANDEM,
                          .motif = lasting_copy(motif),
                          .identity_tenths = 1000,
                          .strand = '.'};
    free(motif);
    assert_true(ARRAY_PUSH(repeats, repeat));
}

/* For each period, the stretches that cannot grow. The word is in upper case, with N outside. */
static void list_repeats(const char *word, size_t length, const struct question *question,
                         run_list *repeats)
{
    repeats->count = 0;
    for (uint32_t period = question->first; period <= question->last; period++) {
        for (size_t start = 0, end; start + period < length; start = end - period + 1) {
            end = start + period;
            while (end < length && word[end] == word[end - period] && word[end] != 'N')
                end++;
            add_if_asked(word, start, end, period, &question->options, repeats);
        }
    }
    sort_runs(repeats);
}

static size_t assert_all_are_found(struct question question, char *word, size_t length)
{
    for (size_t i = 0; i < length; i++)
        word[i] = isalpha(word[i]) ? (char)toupper(word[i]) : 'N';
    run_list expected = {0}, got = {0};
    list_repeats(word, length, &question, &expected);
    ask(&question, word, length, &got);
    for (size_t i = 0; i < LESSER(got.count, expected.count); i++)
        expected.items[i].score_tenths = got.items[i].score_tenths;
    assert_engines_give(&expected, question, ABELRUN_ENGINE_PORTABLE, word, length);
    free(expected.items);
    free(got.items);
    return expected.count;
}

static struct question exact_up_to(uint32_t first, uint32_t last)
{
    return (struct question){NULL, first, last, default_options(), .is_exact = true};
}

static void every_short_word_has_its_repeats(void **state)
{
    (void)state;
    char word[] = "AAAAAAAA";
    size_t total = 0;
    do {
        total += assert_all_are_found(exact_up_to(1, 9), word, sizeof word - 1);
        forget_copies();
    } while (next_word(word, sizeof word - 1, "ACN"));
    assert_true(total > 5000);
}

static void so_has_any_word_with_any_thresholds(void **state)
{
    (void)state;
    static const char *const alphabets[] = {"ACGT", "AC", "AAAAAC"};
    static char word[50000]; /* some tiles */
    size_t total = 0;
    for (size_t round = 0; round < 120; round++, forget_copies()) {
        const char *letters = alphabets[round % COUNT_OF(alphabets)];
        uint32_t first = 1 + (uint32_t)(random_below(2) * random_below(8));
        struct question question = exact_up_to(first, first + (uint32_t)random_below(80));
        question.options.letters = round % 2 ? ABELRUN_DNA : "ACGT";
        question.options.min_copies = random_below(2) * random_below(30);
        question.options.min_length = random_below(2) * random_below(40);
        draw_copies_rules(&question.options, 1, 12);
        size_t length = round % 8 ? random_below(2000) : sizeof word;
        repetitive_word(word, length, letters, question.last);
        total += assert_all_are_found(question, word, length);
    }
    assert_true(total > 10000);
}

/* Some end at each place near a tile's end, and some are longer than all that is held. */
static void repeats_are_followed_across_tiles(void **state)
{
    (void)state;
    static char word[150000];
    for (size_t round = 0; round < 60; round++, forget_copies()) {
        bool is_long = round < 3;
        size_t period = is_long ? (size_t[]){1, 7, 900}[round] : 1 + random_below(12);
        size_t length = is_long ? sizeof word : 17000, copies = 2 + random_below(12);
        size_t end = is_long ? length - 100 : 16384 + round - 20,
               start = is_long ? 100 : end - copies * period;
        random_word(word, length, "ACGT");
        for (size_t at = start + period; at < end; at++)
            word[at] = word[at - period];
        struct question question = exact_up_to((uint32_t)period, (uint32_t)period + 14);
        question.options.min_copies = copies;
        assert_true(assert_all_are_found(question, word, length) > 0 || !is_long);
    }
}

/* Each level is copies of the one before and another letter, so long repeats lie in each other. */
static void nested_word(char *word, size_t length)
{
    size_t unit = 1 + random_below(3);
    random_word(word, length, "ACG");
    while (unit < length) {
        size_t end = unit * (2 + random_below(unit < 10 ? 400 : 8)) + random_below(unit);
        for (size_t at = unit; at < LESSER(end, length); at++)
            word[at] = word[at - unit];
        unit = end + 1;
    }
}

static void repeats_in_repeats_are_found_at_long_periods(void **state)
{
    (void)state;
    static char word[36000];
    size_t total = 0;
    for (size_t round = 0; round < 10; round++, forget_copies()) {
        nested_word(word, sizeof word);
        struct question question = exact_up_to(round % 2 ? 1 : 200, 1500);
        question.options.min_copies = 2 + random_below(3);
        question.options.min_length = 30;
        total += assert_all_are_found(question, word, sizeof word);
    }
    assert_true(total > 20);
}

static void long_periods_take_no_quadratic_work_in_an_array(void **state)
{
    (void)state;
    static char word[200000];
    for (size_t round = 0; round < 4; round++, forget_copies()) {
        for (size_t at = 0; at < sizeof word; at++)
            word[at] = "AC"[round == 1 ? at % 2 : round == 2 && at % 30000 == 0];
        struct question question = exact_up_to(round == 3 ? 120000 : 1, 1000000);
        run_list repeats = {0};
        abelrun_search *search = search_for(&question, &repeats);
        assert_int_equal(abelrun_search_feed(search, word, sizeof word), ABELRUN_OK);
        assert_int_equal(abelrun_search_finish(search), ABELRUN_OK);
        assert_in_range(abelrun_search_steps(search), 1, 400 * sizeof word);
        assert_int_equal(repeats.count, ((size_t[]){1, 1, 8, 0})[round]);
        abelrun_search_free(search);
        free(repeats.items);
    }
}

/* Letters are dearest among those of the other class, where a short repeat scores most. */
static void a_least_score_only_selects(void **state)
{
    (void)state;
    static char word[40000];
    for (size_t round = 0; round < 12; round++, forget_copies()) {
        random_word(word, sizeof word, round % 2 ? "AT" : "ACGT");
        for (size_t at = 0; at + 20 < sizeof word; at += 300)
            for (size_t i = 0, period = 1 + random_below(4), end = random_below(20); i < end; i++)
                word[at + i] = *(i < period ? &"CG"[random_below(2)] : &word[at + i - period]);
        struct question question = exact_up_to(1, 20);
        question.options.min_copies = 2;
        question.options.min_length = 5;
        run_list all = {0};
        ask(&question, word, sizeof word, &all);
        question.options.min_score = (double)(10 + random_below(25));
        size_t kept = 0;
        for (size_t i = 0; i < all.count; i++)
            if ((double)all.items[i].score_tenths >= 10 * question.options.min_score)
                all.items[kept++] = all.items[i];
        assert_true(kept > 0 && kept < all.count);
        all.count = kept;
        assert_engines_give(&all, question, ABELRUN_ENGINE_PORTABLE, word, sizeof word);
        free(all.items);
    }
}

static void each_scores_as_a_locus_does(void **state)
{
    (void)state;
    static char word[40000];
    random_word(word, sizeof word, "AACGTT");
    for (size_t at = 16000; at < 17000; at++)
        word[at] = "CAG"[at % 3];
    struct question question = exact_up_to(1, 6);
    question.options.min_copies = 4;
    run_list repeats = {0};
    ask(&question, word, sizeof word, &repeats);
    assert_true(repeats.count > 300);
    for (const abelrun_run *each = repeats.items; each < repeats.items + repeats.count; each++)
        assert_float_equal((double)each->score_tenths / 10,
                           GREATER(0, oracle_locus_bits(&(struct record){word, sizeof word}, each)),
                           0.06);
    free(repeats.items);
    forget_copies();
}

static void bad_rules_are_refused(void **state)
{
    (void)state;
    static const abelrun_copies_rule pairs[][2] = {{{{1, 3}, 5}, {{3, 6}, 4}},
                                                   {{{5, 5}, 5}, {{1, 9}, 4}},
                                                   {{{0, 3}, 5}, {{4, 6}, 4}},
                                                   {{{1, 3}, 5}, {{6, 4}, 4}}};
    abelrun_options options = default_options();
    options.copies_rule_count = 2;
    for (size_t i = 0; i <= COUNT_OF(pairs); i++) {
        abelrun_search *search;
        options.copies_rules = i < COUNT_OF(pairs) ? pairs[i] : NULL;
        assert_int_equal(abelrun_search_new_exact_repeats(&search, &(abelrun_period_range){1, 6}, 1,
                                                          &options, collect, NULL),
                         ABELRUN_BAD_ARGUMENT);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_short_word_has_its_repeats),
        cmocka_unit_test(so_has_any_word_with_any_thresholds),
        cmocka_unit_test(repeats_are_followed_across_tiles),
        cmocka_unit_test(repeats_in_repeats_are_found_at_long_periods),
        cmocka_unit_test(long_periods_take_no_quadratic_work_in_an_array),
        cmocka_unit_test(a_least_score_only_selects),
        cmocka_unit_test(each_scores_as_a_locus_does),
        cmocka_unit_test(bad_rules_are_refused),
    };
    return cmocka_run_group_tests(tests, announce, NULL);
}
