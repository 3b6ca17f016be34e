/* Searches by period. */
#include "support.h"

#include <math.h>

#include "library/common/search.h"

static struct question every_run(uint32_t first, uint32_t last)
{
    struct question question = {.first = first, .last = last, .options = default_options()};
    question.options.keep_redundant = true;
    return question;
}

static void random_settings_match_the_oracle(void **state)
{
    (void)state;
    static const char *const alphabets[] = {"ACGT", "ACGT", "ACGT", "AB", ABELRUN_PROTEIN};
    static char word[18000]; /* more than a tile */
    size_t total = 0;
    for (size_t round = 0; round < 120; round++) {
        bool is_long = round % 12 == 0;
        const char *letters = alphabets[round % COUNT_OF(alphabets)];
        uint32_t first = 1 + (uint32_t)(random_below(2) * random_below(is_long ? 140 : 20));
        struct question question = every_run(first, first + (uint32_t)random_below(40));
        question.options.letters = strcmp(letters, "ACGT") ? letters : ABELRUN_DNA;
        question.options.anchored = random_below(3) == 0;
        question.options.keep_redundant = random_below(2);
        question.options.skip_masked = random_below(4) == 0;
        question.options.background = random_below(3) == 0;
        question.options.min_copies = random_below(2) * random_below(11);
        draw_copies_rules(&question.options, first, 10);
        question.options.min_length = random_below(3) ? 0 : random_below(100);
        question.options.min_score =
            random_below(4) || is_long ? (double)(50 + random_below(300)) / 10 : 0;
        size_t length = is_long ? sizeof word : random_below(700);
        messy_word(word, length, letters, question.last);
        total += assert_engines_match_oracle(question, word, length);
    }
    assert_true(total > 1000);
}

/* Two or three copies of a block, with the least score set to exactly what they earn: no screen
 * may lose them, whichever counts make the block surprising. */
static void runs_at_the_threshold_are_found(void **state)
{
    (void)state;
    static const char *const mixes[] = {"ACGT",       "AAACGT",   "ACGGGT", "AATTAATTCG",
                                        "CGCGCGCGAT", "AAAGGGCT", "AT",     "C"};
    char word[900], block[140];
    run_list expected = {0}, got = {0};
    for (size_t round = 0; round < 1500; round++) {
        uint32_t period = 1 + (uint32_t)random_below(sizeof block);
        random_word(word, sizeof word, "ACGT");
        random_word(block, period, mixes[round % COUNT_OF(mixes)]);
        plant(word + random_below(2) * random_below(400), block, period, 2 + random_below(2));
        abelrun_vector vector = vector_of_block(block, period);
        struct question question = every_run(period, period), find = question;
        find.vector = &vector;
        ask(&find, word, sizeof word, &expected);
        question.options.min_score = (double)expected.items[0].score_tenths / 10;
        ask(&question, word, sizeof word, &got);
        size_t matches = 0;
        for (size_t i = 0; i < got.count; i++)
            matches += got.items[i].start == expected.items[0].start &&
                       got.items[i].end == expected.items[0].end &&
                       abelrun_vector_compare(&got.items[i].vector, &vector) == 0;
        assert_int_equal(matches, 1);
    }
    free(expected.items);
    free(got.items);
}

/* A long period lengthens the tiles, and short ones are then searched a part of a tile at a time.
 */
static void a_long_period_changes_no_short_one(void **state)
{
    (void)state;
    static char word[90000];
    messy_word(word, sizeof word, "ACGT", 60);
    struct question question = every_run(1, 130);
    question.options.min_score = 20;
    run_list expected = {0}, got = {0};
    ask(&question, word, sizeof word, &expected);
    const abelrun_period_range ranges[] = {{1, 130}, {9001, 9001}};
    abelrun_search *search;
    assert_int_equal(
        abelrun_search_new_periods(&search, ranges, 2, &question.options, collect, &got),
        ABELRUN_OK);
    search_in_chunks(search, word, sizeof word, 10 * sizeof word, &got);
    size_t kept = 0;
    for (size_t i = 0; i < got.count; i++)
        if (got.items[i].period <= 130)
            got.items[kept++] = got.items[i];
    got.count = kept;
    assert_true(kept > 100);
    assert_same_runs(&got, &expected, word, sizeof word);
    abelrun_search_free(search);
    free(expected.items);
    free(got.items);
}

static void all_periods_match_the_oracle(void **state)
{
    (void)state;
    char words[4][150];
    memset(words[0], 'A', sizeof words[0]);
    for (size_t i = 0; i < sizeof words[1]; i++) /* the Fibonacci word */
        words[1][i] =
            "CA"[(int)((double)(i + 2) * 0.6180339887) - (int)((double)(i + 1) * 0.6180339887)];
    messy_word(words[2], sizeof words[2], "ACGT", 30);
    random_word(words[3], sizeof words[3], "AC");
    for (size_t i = 0; i < 4 * COUNT_OF(words); i++) {
        struct question question = every_run(1, ALL_PERIODS);
        question.options.anchored = i & 1;
        question.options.keep_redundant = i & 2;
        assert_true(assert_engines_match_oracle(question, words[i / 4], sizeof *words) > 0);
    }
}

/* Whole tiles of these are passed over, and their runs outlive many windows. */
static void long_exact_arrays_match_the_oracle(void **state)
{
    (void)state;
    static const char *const units[] = {"A", "CA", "AACC", "N", "CATTC"};
    static char word[52000];
    for (size_t i = 0; i < 2 * COUNT_OF(units); i++) {
        const char *unit = units[i / 2];
        messy_word(word, sizeof word, "ACGT", 10);
        for (size_t at = 100 + random_below(100), end = 51000 + random_below(500); at < end; at++)
            word[at] = unit[at % strlen(unit)];
        struct question question = every_run(1, 10);
        question.options.anchored = i % 2;
        question.options.min_score = 12;
        assert_true(assert_engines_match_oracle(question, word, sizeof word) > 0);
    }
}

static void periods_around_counter_widths_match_find(void **state)
{
    (void)state;
    static const uint32_t periods[] = {127,  128,   255,   256,   257,   8191,
                                       8192, 16383, 16384, 65535, 65536, 65537};
    static char word[10 * 65537], block[65537];
    run_list expected = {0};
    for (size_t i = 0; i < COUNT_OF(periods); i++) {
        size_t period = periods[i], length = 10 * period;
        random_word(word, length, "ACGT");
        random_word(block, period, "AAAAAAAAAAAAACGT");
        plant(word + 6 * period + random_below(period), block, period, 3);
        abelrun_vector vector = vector_of_block(block, period);
        struct question question = every_run(periods[i], periods[i]), find = question;
        find.vector = &vector;
        find.options.min_copies = 3; /* by chance, two blocks in another phase may be a run too */
        ask(&find, word, length, &expected);
        assert_int_equal(expected.count, 1);
        question.options.min_score = (double)expected.items[0].score_tenths / 10;
        assert_engines_give(&expected, question, ABELRUN_ENGINE_PORTABLE, word, length);
    }
    free(expected.items);
}

static void a_period_is_the_union_of_its_vectors(void **state)
{
    (void)state;
    static char word[30000];
    static abelrun_vector vectors[300];
    run_list expected = {0};
    messy_word(word, sizeof word, "ACGT", 9);
    for (uint32_t period = 1; period <= 9; period++) {
        size_t count = 0;
        for (uint32_t a = 0; a <= period; a++)
            for (uint32_t c = 0; a + c <= period; c++)
                for (uint32_t g = 0; a + c + g <= period; g++)
                    vectors[count++] = (abelrun_vector){{[0] = a,
                                                         ['C' - 'A'] = c,
                                                         ['G' - 'A'] = g,
                                                         ['T' - 'A'] = period - a - c - g}};
        vectors[count++] = vectors[0]; /* one given twice counts once */
        struct question question = every_run(period, period);
        question.options.anchored = period % 3 == 0;
        abelrun_search *search;
        assert_int_equal(abelrun_search_new_vectors(&search, vectors, count, &question.options,
                                                    collect, &expected),
                         ABELRUN_OK);
        search_in_chunks(search, word, sizeof word, 5000, &expected);
        abelrun_search_free(search);
        assert_true(expected.count > 100);
        assert_engines_give(&expected, question, ABELRUN_ENGINE_PORTABLE, word, sizeof word);
    }
    free(expected.items);
}

static void the_reverse_complement_mirrors_the_runs(void **state)
{
    (void)state;
    static char word[50000], mirrored[sizeof word];
    messy_word(word, sizeof word, "ACGT", 100);
    for (size_t i = 0; i < sizeof word; i++) {
        const char *letters = "ACGTacgt-";
        mirrored[sizeof word - 1 - i] = "TGCAtgca-"[strchr(letters, word[i]) - letters];
    }
    struct question question = every_run(1, 100);
    question.options.min_score = 10;
    run_list forward = {0}, backward = {0};
    ask(&question, word, sizeof word, &forward);
    ask(&question, mirrored, sizeof word, &backward);
    assert_true(forward.count > 1000);
    assert_int_equal(forward.count, backward.count);
    for (size_t i = 0; i < forward.count; i++) {
        abelrun_run *run = &backward.items[i];
        uint64_t start = sizeof word - run->end;
        run->end = sizeof word - run->start;
        run->start = start;
        run->vector = abelrun_vector_complement(&run->vector);
        /* The shortest tail is not a symmetric choice. */
        run->head = run->tail = forward.items[i].head = forward.items[i].tail = 0;
    }
    sort_runs(&backward);
    assert_same_runs(&backward, &forward, word, sizeof word);
    free(forward.items);
    free(backward.items);
}

static void chance_runs_stay_under_the_bound(void **state)
{
    (void)state;
    static const char *const pools[] = {"AAAATTTTCG", "ACGT", "CCCCGGGGAT"};
    static char word[1000000];
    run_list runs = {0};
    for (size_t i = 0; i < COUNT_OF(pools); i++) {
        random_word(word, sizeof word, pools[i]);
        struct question question = every_run(1, 100);
        question.options.min_score = 10;
        ask(&question, word, sizeof word, &runs);
        assert_true(runs.count > 0);
        for (int bits = 10; bits <= 19; bits += 3) {
            size_t by_period[101] = {0};
            for (size_t k = 0; k < runs.count; k++)
                by_period[runs.items[k].period] +=
                    runs.items[k].score_tenths >= 10 * (uint64_t)bits;
            /* The bound is on the mean; one sample may lie a few deviations above that. */
            double mean = ldexp(sizeof word, -bits);
            for (size_t period = 1; period <= 100; period++)
                assert_true((double)by_period[period] <= mean + 4 * sqrt(mean));
        }
    }
    free(runs.items);
}

/* Every position of an exact array is a seed at every multiple of the unit. */
static void a_longer_exact_array_takes_no_more_work(void **state)
{
    (void)state;
    static char word[400000];
    memset(word, 'A', sizeof word);
    struct question question = {.first = 1, .last = 100, .options = default_options()};
    question.options.min_score = 25;
    run_list runs = {0};
    uint64_t steps[2];
    for (size_t i = 0; i < 2; i++) {
        abelrun_search *search = search_for(&question, &runs);
        assert_int_equal(abelrun_search_feed(search, word, i ? sizeof word : sizeof word / 10),
                         ABELRUN_OK);
        steps[i] = abelrun_search_steps(search);
        abelrun_search_free(search);
    }
    assert_in_range(steps[1], 1, 2 * steps[0]);
    free(runs.items);
}

static void fill_with_array(char *word, size_t length, const char *unit, const char *letters,
                            size_t permille)
{
    for (size_t i = 0, column = 0; i < length; i++, column++) {
        word[i] = unit[column % strlen(unit)];
        if (random_below(1000) >= permille)
            continue;
        random_word(word + i, 1, random_below(9) ? letters : "N");
        column += random_below(5) == 0;
    }
}

static void mutated_arrays_match_the_oracle(void **state)
{
    (void)state;
    static const char *const alphabets[] = {"ACGT", "AAAG", "AAAAAAACGT", "ACDEFG"};
    char word[500], unit[10];
    size_t total = 0;
    for (size_t round = 0; round < 250; round++) {
        const char *letters = alphabets[round % COUNT_OF(alphabets)];
        uint32_t first = 1 + (uint32_t)(random_below(2) * random_below(120));
        struct question question = every_run(first, first + (uint32_t)random_below(16));
        question.options.letters = round % 4 == 3 ? letters : ABELRUN_DNA;
        question.options.keep_redundant = random_below(5) == 0;
        question.options.anchored = random_below(5) == 0;
        question.options.background = random_below(3) == 0;
        question.options.min_copies = random_below(2) * random_below(6);
        draw_copies_rules(&question.options, first, 40);
        question.options.min_score = (double)random_below(40);
        memset(unit, 0, sizeof unit);
        random_word(unit, 1 + random_below(sizeof unit - 1), letters);
        fill_with_array(word, sizeof word, unit, letters, random_below(40));
        total += assert_engines_match_oracle(question, word, sizeof word);
    }
    assert_true(total > 1000);
}

/* Two blocks score too little here, so a chain's seed comes a long period after its start, often in
 * the next tile. */
static void late_seeds_in_arrays_survive_any_chunks(void **state)
{
    (void)state;
    static char word[20000];
    run_list expected = {0};
    for (size_t round = 0; round < 10; round++) {
        fill_with_array(word, sizeof word, round % 2 ? "CAG" : "CCGT", "ACGT", 3);
        struct question question = every_run(100, 127);
        question.options.min_score = 35;
        ask(&question, word, sizeof word, &expected);
        assert_true(expected.count > 100);
        assert_engines_give(&expected, question, ABELRUN_ENGINE_PORTABLE, word, sizeof word);
    }
    free(expected.items);
}

static uint64_t steps_of(abelrun_search *search, const char *word, size_t length, run_list *runs)
{
    search_in_chunks(search, word, length, 100 * length, runs);
    uint64_t steps = abelrun_search_steps(search);
    abelrun_search_free(search);
    return steps;
}

/* Ten chains begin at each letter, at periods that are no multiples of the unit too. Building each
 * would break the first bound, and trying each on its own the second. */
static void few_chains_of_an_array_are_built(void **state)
{
    (void)state;
    static const char *const units[] = {"A", "CA", "AAGAG", "TTAGGG", "AAAAAAAAAAAAAG"};
    static char word[50000];
    struct question question = {.first = 1, .last = 100, .options = default_options()};
    question.options.min_score = 25;
    run_list runs = {0};
    uint64_t total = 0, letters = 0;
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        for (size_t permille = 0; permille <= 20; permille += 1 + 3 * permille) {
            fill_with_array(word, sizeof word, units[i], "ACGT", permille);
            uint64_t steps = steps_of(search_for(&question, &runs), word, sizeof word, &runs);
            assert_in_range(steps, 1, 35 * sizeof word);
            total += steps;
            letters += sizeof word;
        }
    }
    assert_in_range(total, 1, 12 * letters);
    free(runs.items);
}

/* The scout's squares must not be trusted once a long period has used their room. */
static void a_long_period_between_scout_and_search_changes_nothing(void **state)
{
    (void)state;
    static char word[60000];
    fill_with_array(word, sizeof word, "CA", "ACGT", 10);
    for (char *gap; (gap = memchr(word, 'N', sizeof word));)
        *gap = 'C';
    run_list got = {0}, expected = {0};
    struct question question = {.first = 60, .last = 60, .options = default_options()};
    question.options.min_copies = 3; /* which the long period never has */
    ask(&question, word, sizeof word, &expected);
    abelrun_search *search;
    const abelrun_period_range ranges[] = {{60, 60}, {7001, 7001}};
    assert_int_equal(
        abelrun_search_new_periods(&search, ranges, 2, &question.options, collect, &got),
        ABELRUN_OK);
    steps_of(search, word, sizeof word, &got);
    assert_same_runs(&got, &expected, word, sizeof word);
    free(got.items);
    free(expected.items);
}

static void periods_that_fit_no_record_cost_nothing(void **state)
{
    (void)state;
    static char reads[1000 * 151];
    random_word(reads, sizeof reads, "ACGT");
    for (size_t end = 150; end < sizeof reads; end += 151)
        reads[end] = '\n';
    run_list runs = {0};
    struct question fitting = every_run(70, 75), all = every_run(70, 10000);
    uint64_t steps = steps_of(search_for(&fitting, &runs), reads, sizeof reads, &runs);
    assert_in_range(steps_of(search_for(&all, &runs), reads, sizeof reads, &runs), 1,
                    11 * steps / 10);
    free(runs.items);
}

static void many_vectors_give_the_runs_of_each_at_the_cost_of_their_periods(void **state)
{
    (void)state;
    static char word[40000];
    abelrun_vector vectors[400];
    run_list got = {0}, expected = {0};
    for (size_t round = 0; round < 6; round++) {
        const char *letters = round < 4 ? "ACGT" : ABELRUN_PROTEIN;
        abelrun_options options = default_options();
        options.letters = round < 4 ? ABELRUN_DNA : letters;
        options.anchored = round % 2;
        options.min_copies = 2 + round / 3;
        messy_word(word, sizeof word, letters, 30);
        for (size_t i = 0; i < COUNT_OF(vectors); i++) {
            char block[31] = "";
            strncat(block, word + random_below(sizeof word - 30), 1 + random_below(30));
            assert_int_equal(
                abelrun_vector_from_motif(&vectors[i], strchr(block, '-') ? "A" : block),
                ABELRUN_OK);
        }
        vectors[0] = vector_of(round == 2 ? "A20000C1" : "A1"); /* which widens the counts */
        abelrun_search *search;
        assert_int_equal(abelrun_search_new_vectors(&search, vectors, COUNT_OF(vectors), &options,
                                                    collect, &got),
                         ABELRUN_OK);
        steps_of(search, word, sizeof word, &got);
        options.engine = ABELRUN_ENGINE_PAPER;
        assert_int_equal(abelrun_search_new_vectors(&search, vectors, COUNT_OF(vectors), &options,
                                                    collect, &expected),
                         ABELRUN_OK);
        steps_of(search, word, sizeof word, &expected);
        assert_same_runs(&got, &expected, word, sizeof word);
        assert_true(got.count > 100);
    }
    random_word(word, sizeof word, "ACGT");
    for (uint32_t i = 0; i < COUNT_OF(vectors); i++)
        vectors[i] =
            (abelrun_vector){{[0] = i % 20, [2] = 30 - i % 20, [6] = i / 20, [19] = 30 - i / 20}};
    abelrun_search *search;
    assert_int_equal(
        abelrun_search_new_vectors(&search, vectors, COUNT_OF(vectors), NULL, collect, &got),
        ABELRUN_OK);
    assert_in_range(steps_of(search, word, sizeof word, &got), 1, sizeof word / 10);
    free(got.items);
    free(expected.items);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_settings_match_the_oracle),
        cmocka_unit_test(runs_at_the_threshold_are_found),
        cmocka_unit_test(a_long_period_changes_no_short_one),
        cmocka_unit_test(all_periods_match_the_oracle),
        cmocka_unit_test(long_exact_arrays_match_the_oracle),
        cmocka_unit_test(a_longer_exact_array_takes_no_more_work),
        cmocka_unit_test(mutated_arrays_match_the_oracle),
        cmocka_unit_test(late_seeds_in_arrays_survive_any_chunks),
        cmocka_unit_test(few_chains_of_an_array_are_built),
        cmocka_unit_test(a_long_period_between_scout_and_search_changes_nothing),
        cmocka_unit_test(periods_that_fit_no_record_cost_nothing),
        cmocka_unit_test(many_vectors_give_the_runs_of_each_at_the_cost_of_their_periods),
        cmocka_unit_test(periods_around_counter_widths_match_find),
        cmocka_unit_test(a_period_is_the_union_of_its_vectors),
        cmocka_unit_test(the_reverse_complement_mirrors_the_runs),
        cmocka_unit_test(chance_runs_stay_under_the_bound),
    };
    return cmocka_run_group_tests(tests, announce, NULL);
}
