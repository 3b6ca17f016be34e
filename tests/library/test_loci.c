/* Loci: the rules that hold whatever the input, and the same lines from every engine and chunking.
 */
#include "support.h"

#include "library/common/search.h"

static struct question loci_up_to(uint32_t longest)
{
    return (struct question){
        .first = 1, .last = longest, .options = default_options(), .is_for_loci = true};
}

static void assert_well_formed(const run_list *loci, const struct question *question, size_t length)
{
    bool may_cover = question->options.keep_redundant || question->options.candidates;
    for (size_t i = 0; i < loci->count; i++) {
        const abelrun_run *locus = &loci->items[i], *before = i ? locus - 1 : NULL;
        uint64_t own = locus->end - locus->start;
        assert_true(locus->end <= length && own >= 2 * (uint64_t)locus->period &&
                    locus->copies >= 2);
        assert_true(locus->head < locus->period && locus->tail < locus->period);
        assert_int_equal(abelrun_vector_period(&locus->vector), locus->period);
        assert_true(locus->identity_tenths <= 1000);
        assert_true(locus->identity_tenths < 1000 ||
                    own == locus->head + locus->copies * locus->period + locus->tail);
        assert_true(!before || before->start <= locus->start);
        if (before && !may_cover && before->end > locus->start)
            assert_true(2 * (before->end - locus->start) <
                        LESSER(own, before->end - before->start));
    }
}

/* Returns the number of loci. */
static size_t assert_engines_agree(struct question question, const char *word, size_t length)
{
    run_list expected = {0};
    question.options.engine = ABELRUN_ENGINE_PORTABLE;
    ask(&question, word, length, &expected);
    assert_well_formed(&expected, &question, length);
    assert_engines_give(&expected, question, ABELRUN_ENGINE_PORTABLE, word, length);
    free(expected.items);
    return expected.count;
}

static void engines_and_chunks_change_nothing(void **state)
{
    (void)state;
    static const char *const alphabets[] = {"ACGT", "AATTATATCG", "ACGT", "AC", ABELRUN_PROTEIN};
    static const char *const motifs[] = {"A",   "AC", "CA", "CAC", "AACCA", "AAACCCACACCAAAACAC",
                                         "GCN", "WWS"};
    static const uint32_t longest[] = {500, 500, 100, 30, 7, 1};
    static char word[8000];
    size_t loci = 0;
    for (size_t round = 0; round < 80; round++, forget_copies()) {
        size_t alphabet = round % COUNT_OF(alphabets), length = random_below(sizeof word);
        struct question question = loci_up_to(longest[random_below(COUNT_OF(longest))]);
        question.options.letters = alphabet < 3 ? ABELRUN_DNA : alphabets[alphabet];
        question.options.keep_redundant = random_below(3) == 0;
        question.options.candidates = random_below(8) == 0;
        if (round % 4 == 0) {
            question.options.motifs = motifs;
            question.options.motif_count = COUNT_OF(motifs) - (alphabet < 3 ? 0 : 2);
            question.options.both_strands = alphabet < 3;
        }
        repetitive_word(word, length, alphabets[alphabet], question.last + 2);
        loci += assert_engines_agree(question, word, length);
    }
    assert_true(loci > 200);
}

/* These outgrow the history and a window, and the last has long words. */
static void nor_do_they_in_long_records(void **state)
{
    (void)state;
    static char word[1300000];
    for (int round = 0; round < 2; round++) {
        struct question question = loci_up_to(100);
        question.options.keep_redundant = round;
        const size_t length = round ? 300000 : sizeof word;
        repetitive_word(word, length, "ACGT", 100);
        for (size_t at = 100000; at < length - 100000; at++)
            word[at] = word[round && !random_below(12) ? at - 100000 : 100000 - 37 + at % 37];
        for (size_t at = 100000; at < length - 100000; at += random_below(100))
            random_word(word + at, 1, "ACGT");
        assert_true(assert_engines_agree(question, word, length) > 100);
    }
    repetitive_word(word, 100000, "ACGT", 2500);
    assert_true(assert_engines_agree(loci_up_to(2500), word, 100000) > 5);
}

/* Short words find the lags up to 1,023, and long words the rest. These arrays have both. */
static void nor_where_two_kinds_of_words_meet(void **state)
{
    (void)state;
    enum {
        ARRAY_LETTERS = 7000
    };
    static char word[12 * ARRAY_LETTERS], unit[1100];
    for (char *array = word; array < word + sizeof word; array += ARRAY_LETTERS) {
        const size_t period = 1010 + random_below(60);
        random_word(unit, period, "ACGT");
        for (size_t at = 0, column = 0; at < ARRAY_LETTERS; at++) {
            column += random_below(300) ? 1 : random_below(2) ? 30 : period - 30;
            array[at] = unit[random_below(12) ? column % period : random_below(period)];
        }
    }
    assert_true(assert_engines_agree(loci_up_to(2500), word, sizeof word) > 5);
}

static void filters_only_leave_lines_out(void **state)
{
    (void)state;
    static char word[40000];
    run_list all = {0}, got = {0};
    size_t kept = 0;
    for (size_t round = 0; round < 20; round++, forget_copies()) {
        struct question question = loci_up_to(100);
        abelrun_options *options = &question.options;
        repetitive_word(word, sizeof word, "ACGT", 100);
        ask(&question, word, sizeof word, &all);
        question.first = 1 + (uint32_t)random_below(5);
        options->min_score = (double)random_below(60);
        options->min_copies = random_below(8);
        draw_copies_rules(options, 1, 12);
        options->min_length = random_below(50);
        options->min_identity = (double)random_below(100);
        options->kind = (abelrun_kind)random_below(3);
        ask(&question, word, sizeof word, &got);
        size_t count = 0;
        for (const abelrun_run *each = all.items; each < all.items + all.count; each++)
            if (each->period >= question.first &&
                (double)each->score_tenths >= 10 * options->min_score &&
                each->copies >= oracle_least_copies(options, each->period) &&
                each->end - each->start >= options->min_length &&
                each->identity_tenths >= 10 * options->min_identity &&
                (!options->kind || each->kind == options->kind))
                all.items[count++] = *each;
        kept += all.count = count;
        assert_same_runs(&got, &all, word, sizeof word);
    }
    assert_true(kept > 100);
    free(all.items);
    free(got.items);
}

static void the_other_strand_has_the_same_lines(void **state)
{
    (void)state;
    static char word[20000], other[sizeof word];
    struct question question = loci_up_to(500);
    run_list one = {0}, two = {0};
    size_t lines = 0, same = 0;
    for (size_t round = 0; round < 30; round++, forget_copies()) {
        repetitive_word(word, sizeof word, round % 2 ? "ACGT" : "AATTATATCG", 200);
        for (size_t i = 0; i < sizeof word; i++)
            other[sizeof word - 1 - i] = "TGCANN"[strcspn("ACGTN", (char[]){word[i], 0})];
        ask(&question, word, sizeof word, &one);
        ask(&question, other, sizeof other, &two);
        lines += one.count;
        for (const abelrun_run *line = one.items; line < one.items + one.count; line++)
            for (const abelrun_run *twin = two.items; twin < two.items + two.count; twin++)
                same += line->start + twin->end == sizeof word &&
                        line->end + twin->start == sizeof word && line->period == twin->period &&
                        line->kind == twin->kind && line->score_tenths == twin->score_tenths;
    }
    print_message("%zu of %zu lines are the same on the other strand\n", same, lines);
    assert_true(lines > 500 && 100 * same >= 96 * lines);
    free(one.items);
    free(two.items);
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

/* Every multiple of the unit matches in an array, and most lags near it do somewhere. */
static void an_array_is_one_line_and_is_aligned_only_a_few_times(void **state)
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
        for (size_t at = 0; at < sizeof word; at += 4 + random_below(30))
            random_word(word + at, 1, "ACGT");
        abelrun_search *search = search_for(&question, &loci);
        search_in_chunks(search, word, sizeof word, 100000, &loci);
        assert_in_range(abelrun_search_steps(search), sizeof word - 1000, 8 * sizeof word);
        assert_int_equal(loci.count, 1);
        abelrun_search_free(search);
    }
    free(loci.items);
}

/* Every monomer would align to the whole array. Each has a stretch of its own copies. */
static void related_motifs_are_each_aligned_only_where_they_fit_best(void **state)
{
    (void)state;
    enum {
        MONOMERS = 60,
        PERIOD = 171,
        STRETCH = 10 * PERIOD
    };
    static char monomers[MONOMERS + 1][PERIOD + 1], word[MONOMERS * STRETCH];
    const char *motifs[MONOMERS];
    random_word(monomers[MONOMERS], PERIOD, "ACGT");
    for (size_t i = 0; i < MONOMERS; i++) {
        motifs[i] = memcpy(monomers[i], monomers[MONOMERS], PERIOD);
        for (size_t at = random_below(8); at < PERIOD; at += 1 + random_below(14))
            random_word(monomers[i] + at, 1, "ACGT");
        for (size_t at = 0; at < STRETCH; at++)
            word[i * STRETCH + at] = monomers[i][at % PERIOD];
    }
    for (size_t at = 0; at < sizeof word; at += 1 + random_below(100))
        random_word(word + at, 1, "ACGT");
    struct question question = loci_up_to(500);
    question.options.motifs = motifs;
    question.options.motif_count = MONOMERS;
    run_list loci = {0};
    abelrun_search *search = search_for(&question, &loci);
    search_in_chunks(search, word, sizeof word, 100000, &loci);
    assert_in_range(abelrun_search_steps(search), sizeof word, 10 * sizeof word);
    assert_int_equal(loci.count, MONOMERS);
    for (size_t i = 0; i < MONOMERS; i++)
        assert_int_equal(loci.items[i].motif_number, i + 1);
    abelrun_search_free(search);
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
        cmocka_unit_test(engines_and_chunks_change_nothing),
        cmocka_unit_test(nor_do_they_in_long_records),
        cmocka_unit_test(nor_where_two_kinds_of_words_meet),
        cmocka_unit_test(filters_only_leave_lines_out),
        cmocka_unit_test(the_other_strand_has_the_same_lines),
        cmocka_unit_test(no_locus_holds_a_gap),
        cmocka_unit_test(an_array_is_one_line_and_is_aligned_only_a_few_times),
        cmocka_unit_test(related_motifs_are_each_aligned_only_where_they_fit_best),
        cmocka_unit_test(bad_options_are_refused),
    };
    return cmocka_run_group_tests(tests, announce, NULL);
}
