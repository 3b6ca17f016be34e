/* A search that begins in mid-record is right from its handover on. Threads and regions need it. */
#include "support.h"

#include "library/common/search.h"

static void keep_ending_after(const run_list *all, uint64_t shift, uint64_t position,
                              run_list *kept)
{
    kept->count = 0;
    for (size_t i = 0; i < all->count; i++) {
        abelrun_run run = all->items[i];
        run.start += shift;
        run.end += shift;
        if (run.end > position)
            assert_true(ARRAY_PUSH(kept, run));
    }
}

/* Returns how many of the cuts, which lie before `limit`, had a handover. */
static size_t assert_handovers_before(const struct question *question, const char *word,
                                      size_t length, size_t cuts, size_t limit)
{
    run_list whole = {0}, part = {0}, expected = {0}, got = {0};
    ask(question, word, length, &whole);
    abelrun_search *search = search_for(question, &part);
    size_t handovers = 0;
    while (cuts--) {
        size_t cut = random_below(limit);
        part.count = 0;
        if (cuts % 2)
            abelrun_search_begin_midway(search);
        uint64_t handover = NO_HANDOVER; /* the first that it gives must hold */
        for (size_t done = cut, count; done < length; done += count) {
            count = handover == NO_HANDOVER ? 1 + random_below(length / 100) : length;
            count = LESSER(count, length - done);
            assert_int_equal(abelrun_search_feed(search, word + done, count), ABELRUN_OK);
            handover = handover == NO_HANDOVER ? abelrun_search_handover(search) : handover;
        }
        assert_int_equal(abelrun_search_finish(search), ABELRUN_OK);
        if (handover == NO_HANDOVER)
            continue;
        handovers++;
        keep_ending_after(&whole, 0, cut + handover, &expected);
        keep_ending_after(&part, cut, cut + handover, &got);
        assert_same_runs(&got, &expected, word, length);
    }
    abelrun_search_free(search);
    free(whole.items);
    free(part.items);
    free(expected.items);
    free(got.items);
    return handovers;
}

static size_t assert_handovers_hold(const struct question *question, const char *word,
                                    size_t length, size_t cuts)
{
    return assert_handovers_before(question, word, length, cuts, length / 2);
}

static void any_search_is_right_after_its_handover(void **state)
{
    (void)state;
    static const char *const alphabets[] = {"ACGT", "AC", "AAAC"};
    static char word[4000];
    size_t handovers = 0;
    for (size_t round = 0; round < 150; round++) {
        const char *letters = alphabets[round % COUNT_OF(alphabets)];
        struct question question = {
            .first = 1, .last = 1 + (uint32_t)random_below(12), .options = default_options()};
        abelrun_vector vector = vector_of(round % 2 ? "A1C1" : "A3C1");
        question.vector = round % 5 ? NULL : &vector;
        question.options.letters = random_below(3) ? ABELRUN_DNA : letters;
        question.options.anchored = random_below(4) == 0;
        question.options.background = random_below(3) == 0;
        question.options.keep_redundant = random_below(4) == 0;
        question.options.min_score = (double)(random_below(2) * random_below(30));
        question.options.min_copies = random_below(2) * random_below(12);
        draw_copies_rules(&question.options, 1, 12);
        question.options.min_length = random_below(2) * random_below(90);
        messy_word(word, sizeof word, letters, question.last);
        handovers += assert_handovers_hold(&question, word, sizeof word, 20);
    }
    assert_true(handovers > 2000);
}

static void so_is_the_search_for_loci(void **state)
{
    (void)state;
    static char word[60000];
    size_t handovers = 0;
    for (size_t round = 0; round < 20; round++, forget_copies()) {
        struct question question = {NULL, 1, round % 2 ? 500 : 20, default_options(), true};
        question.options.keep_redundant = round % 4 == 1;
        repetitive_word(word, sizeof word, "ACGT", question.last);
        for (size_t at = 0; question.options.keep_redundant && at + 1000 < sizeof word;
             at += 5000) {
            char block[80];
            random_word(block, sizeof block, "ACGT");
            plant(word + at, block, 25 + random_below(55), 12);
        }
        handovers += assert_handovers_hold(&question, word, sizeof word, 20);
    }
    assert_true(handovers > 200);
}

static void and_that_for_reversals(void **state)
{
    (void)state;
    static char word[100000];
    size_t handovers = 0;
    for (size_t round = 0; round < 7; round++, forget_copies()) {
        struct question question = {NULL, 6, 300, default_options(), .is_for_reversals = true};
        question.options.keep_redundant = round % 2;
        question.is_exact = round > 4;
        question.last = round == 4 ? 12000 : question.last;
        turning_word(word, sizeof word, "ACGT");
        handovers += assert_handovers_hold(&question, word, sizeof word, 10);
    }
    assert_true(handovers > 40);
}

/* The first pair drops the second, which shares an arm with it and ends far beyond its reach. */
static void a_reversal_that_a_cut_one_drops_lies_before_the_handover(void **state)
{
    (void)state;
    static char word[30000];
    random_word(word, sizeof word, "ACGT");
    turn_letters(memcpy(word + 5100, word + 2100, 3000), 3000, true);
    turn_letters(memcpy(word + 9100, word + 6300, 2800), 2800, true);
    const struct question question = {NULL, 6, 3000, default_options(), .is_for_reversals = true};
    assert_true(assert_handovers_before(&question, word, sizeof word, 8, 1000) > 0);
    forget_copies();
}

static void and_that_for_exact_repeats(void **state)
{
    (void)state;
    static char word[120000];
    size_t handovers = 0;
    for (size_t round = 0; round < 10; round++, forget_copies()) {
        struct question question = {NULL, 1, 30, default_options(), .is_exact = true};
        question.options.min_copies = round % 2 ? 4 : 3000;
        question.options.min_score = round % 3 ? 0 : 25;
        repetitive_word(word, sizeof word, "ACGT", question.last);
        for (size_t at = 10000; at < 55000; at++)
            word[at] = "GGAAT"[at % (at < 30000 ? 5 : 3)];
        handovers += assert_handovers_hold(&question, word, sizeof word, 20);
    }
    assert_true(handovers > 150);
}

static void no_locus_is_tried_while_only_the_handover_is_sought(void **state)
{
    (void)state;
    static char word[60000];
    for (size_t i = 0; i < sizeof word; i++)
        word[i] = "GGAAT"[i % 5];
    run_list runs = {0};
    abelrun_search *search =
        search_for(&(struct question){NULL, 1, 500, default_options(), true}, &runs);
    abelrun_search_begin_midway(search);
    assert_int_equal(abelrun_search_feed(search, word, sizeof word), ABELRUN_OK);
    assert_true(abelrun_search_handover(search) == NO_HANDOVER);
    assert_int_equal(abelrun_search_steps(search), 0);
    abelrun_search_free(search);
}

/* Each array reaches into the next, so whether one is dropped depends on runs far to its left. */
static void so_is_a_scan_of_overlapping_runs(void **state)
{
    (void)state;
    static char word[6000];
    size_t handovers = 0;
    for (size_t round = 0; round < 60; round++) {
        struct question question = {NULL, 1, 3 + (uint32_t)random_below(6), default_options()};
        question.options.min_score = (double)(round % 2 * random_below(200));
        repetitive_word(word, sizeof word, round % 3 ? "AC" : "AAAAC", 6);
        handovers += assert_handovers_hold(&question, word, sizeof word, 30);
    }
    assert_true(handovers > 1000);
}

/* Such a run earns few bits for each letter, so a long part of it can be too weak to be seen. */
static void so_is_a_scan_that_begins_in_a_long_weak_run(void **state)
{
    (void)state;
    static char word[12000];
    char block[60];
    for (size_t i = 0; i < sizeof block; i++)
        block[i] = "ACGT"[i % 4];
    random_word(word, sizeof word, "ACGT");
    plant(word, block, sizeof block, 80);
    struct question question = {NULL, 60, 60, default_options()};
    question.options.min_score = 500;
    assert_true(assert_handovers_hold(&question, word, sizeof word, 150) > 30);
}

/* The loci that make this run tandem are known, or passed over, long before the run ends. */
static void a_run_that_outlasts_its_loci_keeps_its_kind(void **state)
{
    (void)state;
    static char word[25000];
    const size_t start = 300, period = 40, exact = 200, shuffled = 150;
    char block[40];
    for (size_t i = 0; i < period; i++)
        block[i] = "ACGT"[i % 4];
    random_word(word, sizeof word, "ACGT");
    plant(word + start, block, period, exact + shuffled);
    for (size_t at = start + period; at < start + exact * period; at++)
        word[at] = word[at - period];
    struct question question = {NULL, (uint32_t)period, (uint32_t)period, default_options()};
    question.options.run_kinds = ABELRUN_ALL_RUN_KINDS;
    question.options.keep_redundant = question.options.anchored = true;
    question.options.min_copies = exact + shuffled;
    run_list runs = {0};
    abelrun_search *search = search_for(&question, &runs);
    search_in_chunks(search, word, sizeof word, 100, &runs);
    abelrun_search_free(search);
    assert_true(runs.count > 0);
    for (size_t i = 0; i < runs.count; i++)
        assert_int_equal(runs.items[i].run_kind, ABELRUN_KIND_TANDEM);
    free(runs.items);
    assert_true(assert_handovers_before(&question, word, sizeof word, 10, start) > 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_search_is_right_after_its_handover),
        cmocka_unit_test(so_is_the_search_for_loci),
        cmocka_unit_test(and_that_for_reversals),
        cmocka_unit_test(a_reversal_that_a_cut_one_drops_lies_before_the_handover),
        cmocka_unit_test(and_that_for_exact_repeats),
        cmocka_unit_test(no_locus_is_tried_while_only_the_handover_is_sought),
        cmocka_unit_test(so_is_a_scan_that_begins_in_a_long_weak_run),
        cmocka_unit_test(so_is_a_scan_of_overlapping_runs),
        cmocka_unit_test(a_run_that_outlasts_its_loci_keeps_its_kind),
    };
    return cmocka_run_group_tests(tests, announce, NULL);
}
