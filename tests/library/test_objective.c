/* The search for loci against the objective: no score is too high, and most are the best there is.
 */
#include "support.h"

#include <ctype.h>

#include "loci_oracle.h"

/* Scores are printed in tenths. */
#define ROUNDING 0.06

static void ask_in_upper_case(char *word, size_t length, const char *alphabet, uint32_t longest,
                              run_list *lines)
{
    for (size_t i = 0; i < length; i++)
        word[i] = (char)toupper(word[i]);
    struct question question = {NULL, 1, longest, default_options(), true};
    question.options.letters = alphabet;
    ask(&question, word, length, lines);
}

static void each_score_is_that_of_its_letters_and_motif(void **state)
{
    (void)state;
    static const char *const letters[] = {"ACGT", "AATTATATCG", "ACGT", "ACD", ABELRUN_PROTEIN};
    static char word[3000];
    size_t checked[3] = {0}, best[3] = {0};
    run_list lines = {0};
    for (size_t round = 0; round < 100; round++, forget_copies()) {
        size_t which = round % COUNT_OF(letters);
        struct record record = {word, sizeof word, which < 3 ? NULL : letters[which]};
        repetitive_word(word, sizeof word, letters[which], 30);
        ask_in_upper_case(word, sizeof word, record.alphabet, 500, &lines);
        for (size_t i = 0; i < lines.count; i++) {
            const abelrun_run *line = &lines.items[i];
            uint64_t period = line->period,
                     states = line->motif ? period * period * period : period;
            if ((line->end - line->start) * states > 300000)
                continue;
            double printed = (double)line->score_tenths / 10,
                   due = oracle_locus_bits(&record, line);
            if (printed > due + ROUNDING)
                fail_msg("%s of period %u scores %.1f, not %.1f: %.*s",
                         line->motif ? line->motif : "a vector", line->period, due, printed,
                         (int)(line->end - line->start), word + line->start);
            checked[line->kind]++;
            best[line->kind] += printed > due - ROUNDING;
        }
    }
    print_message(
        "the best score of their line: %zu of %zu tandem loci, %zu of %zu shuffled ones\n",
        best[ABELRUN_KIND_TANDEM], checked[ABELRUN_KIND_TANDEM], best[ABELRUN_KIND_SHUFFLED],
        checked[ABELRUN_KIND_SHUFFLED]);
    assert_true(checked[ABELRUN_KIND_TANDEM] > 300 && checked[ABELRUN_KIND_SHUFFLED] > 15);
    assert_true(100 * best[ABELRUN_KIND_TANDEM] >= 97 * checked[ABELRUN_KIND_TANDEM]);
    assert_true(100 * best[ABELRUN_KIND_SHUFFLED] >= 80 * checked[ABELRUN_KIND_SHUFFLED]);
    free(lines.items);
}

/* A motif past 100 letters pays more, which the short periods above never show. */
static void a_long_motif_is_priced_as_the_page_says(void **state)
{
    (void)state;
    char word[400];
    random_word(word, sizeof word, "ACGT");
    memcpy(word + 200, word + 90, 110);
    run_list lines = {0};
    ask_in_upper_case(word + 90, 220, NULL, 500, &lines);
    assert_int_equal(lines.count, 1);
    double due = oracle_locus_bits(&(struct record){word + 90, 220}, &lines.items[0]);
    assert_float_equal((double)lines.items[0].score_tenths / 10, due, ROUNDING);
    free(lines.items);
}

/* Far from any outside position, prices come from a table. */
static void an_exact_repeat_in_long_flanks_has_its_score(void **state)
{
    (void)state;
    static const char *const flanks[] = {"ACGT", "AATTATATCG", "CCGGCGAT"};
    run_list lines = {0};
    for (size_t round = 0; round < 12; round++, forget_copies()) {
        char word[3000];
        random_word(word, sizeof word, flanks[round % COUNT_OF(flanks)]);
        for (size_t i = 0; i < 60; i++)
            word[1500 + i] = "CAG"[i % 3];
        /* So that chance cannot carry the repeat on. */
        memset(word + 1494, 'T', 6);
        memset(word + 1560, 'T', 6);
        ask_in_upper_case(word, sizeof word, NULL, 3, &lines);
        const abelrun_run *line = lines.items;
        while (line < lines.items + lines.count && line->end <= 1530)
            line++;
        assert_true(line < lines.items + lines.count && line->start <= 1500 && line->period == 3);
        assert_float_equal((double)line->score_tenths / 10,
                           oracle_locus_bits(&(struct record){word, sizeof word}, line), ROUNDING);
    }
    free(lines.items);
}

/* One to three repeats of up to four letters side by side, with up to 15% of substitutions and
 * indels. */
static void short_word(char *word, size_t length)
{
    random_word(word, length, "ACGT");
    size_t percent = 5 * random_below(4);
    for (size_t at = random_below(10), repeats = 1 + random_below(3); repeats--;) {
        char unit[4];
        size_t period = 1 + random_below(sizeof unit), end = at + 12 + random_below(30);
        random_word(unit, period, "ACGT");
        for (size_t column = 0; at < LESSER(end, length); at++, column++) {
            size_t edit = random_below(100) < percent ? random_below(10) : SIZE_MAX;
            column += (size_t)(edit == 0) - (size_t)(edit == 1);
            if (edit == 0 || edit == SIZE_MAX)
                word[at] = unit[column % period];
        }
    }
}

static void the_search_mostly_reaches_the_best_explanation(void **state)
{
    (void)state;
    const size_t rounds = 100;
    size_t reached = 0, near = 0;
    double best = 0, found = 0;
    run_list lines = {0};
    for (size_t round = 0; round < rounds; round++, forget_copies()) {
        char word[48];
        short_word(word, sizeof word);
        ask_in_upper_case(word, sizeof word, NULL, 4, &lines);
        struct totals totals = oracle_totals(&(struct record){word, sizeof word}, 4, &lines);
        reached += totals.of_lines > totals.best - ROUNDING;
        near += totals.of_lines > totals.best - 6;
        best += totals.best;
        found += totals.of_lines;
    }
    print_message(
        "of %zu short inputs, the search reaches the best in %zu, and comes within 6 bits in %zu; "
        "it saves %.1f%% of the best's bits\n",
        rounds, reached, near, 100 * found / best);
    /* These are four standard deviations under the means, so that any seed passes. */
    assert_true(reached >= 75 && near >= 88 && best > 10 * (double)rounds);
    free(lines.items);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_score_is_that_of_its_letters_and_motif),
        cmocka_unit_test(a_long_motif_is_priced_as_the_page_says),
        cmocka_unit_test(an_exact_repeat_in_long_flanks_has_its_score),
        cmocka_unit_test(the_search_mostly_reaches_the_best_explanation),
    };
    return cmocka_run_group_tests(tests, announce, NULL);
}
