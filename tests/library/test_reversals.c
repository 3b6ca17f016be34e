/* Reversals, against their definition. */
#include "support.h"

#include "library/common/kinds.h"
#include "library/common/search.h"
#include "library/kernels/kernels.h"
#include "reversal_oracle.h"

static struct question reversals_up_to(uint32_t longest)
{
    struct question question = {NULL, 6, longest, default_options(), .is_for_reversals = true};
    question.options.alignments = true;
    return question;
}

static void assert_sound(const run_list *found, const struct question *question, const char *word,
                         size_t length)
{
    const struct record record = {word, (long)length, question->options.letters};
    for (const abelrun_run *each = found->items; each < found->items + found->count; each++) {
        const char *fault = oracle_reversal_fault(&record, each);
        if (fault)
            fail_msg("%s: %s in %.*s", fault, each->motif,
                     (int)LESSER(each->end - each->start, 500), word + each->start);
        assert_in_range(each->period, question->first, question->last);
        assert_true(longest_spacer(each) <= question->options.max_spacer);
        /* Only the spacer of a pair with a wide one may have a gap. */
        const uint64_t left_end = each->start + each->copy_list[0].end,
                       right_start = each->start + each->copy_list[1].start;
        for (uint64_t at = each->start; at + 10 <= each->end; at++)
            if (each->copies > 2 || each->end - each->start <= 1000 || at + 10 <= left_end ||
                at >= right_start)
                assert_memory_not_equal(word + at, "NNNNNNNNNN", 10);
    }
}

static void each_follows_from_its_path_with_any_engine_and_chunks(void **state)
{
    (void)state;
    static const char *const alphabets[] = {ABELRUN_DNA, ABELRUN_DNA, "ACGT", ABELRUN_DNA, "ACG"};
    static char word[30000];
    size_t counts[ABELRUN_KIND_INVERTED + 1] = {0}, arrays = 0;
    run_list found = {0};
    for (size_t round = 0; round < 30; round++, forget_copies()) {
        struct question question =
            reversals_up_to(round % 3 ? 5000 : 20 + (uint32_t)random_below(60));
        const char *letters = question.options.letters = alphabets[round % COUNT_OF(alphabets)];
        question.options.keep_redundant = random_below(2);
        question.options.max_spacer = (uint32_t[]){0, 20, 100, 3000}[random_below(4)];
        const size_t length = round % 4 ? 1 + random_below(4000) : sizeof word;
        turning_word(word, length, letters ? letters : "ACGT");
        ask(&question, word, length, &found);
        assert_sound(&found, &question, word, length);
        assert_engines_give(&found, question, ABELRUN_ENGINE_PORTABLE, word, length);
        for (size_t i = 0; i < found.count; i++) {
            counts[found.items[i].kind]++;
            arrays += found.items[i].copies > 2;
        }
    }
    assert_true(counts[ABELRUN_KIND_MIRROR] > 30 && counts[ABELRUN_KIND_INVERTED] > 15 &&
                arrays > 15);
    free(found.items);
}

static void the_other_strand_has_the_same_reversals(void **state)
{
    (void)state;
    static char word[40000], other[sizeof word];
    run_list found = {0}, mirrored = {0};
    size_t total = 0;
    for (size_t round = 0; round < 8; round++, forget_copies()) {
        const struct question question = reversals_up_to(round % 2 ? 5000 : 200);
        turning_word(word, sizeof word, "ACGT");
        turn_letters(memcpy(other, word, sizeof word), sizeof word, true);
        ask(&question, word, sizeof word, &found);
        ask(&question, other, sizeof word, &mirrored);
        size_t same = 0;
        for (const abelrun_run *one = found.items; one < found.items + found.count; one++)
            for (const abelrun_run *each = mirrored.items; each < mirrored.items + mirrored.count;
                 each++)
                same += each->start == sizeof word - one->end &&
                        each->end == sizeof word - one->start && each->kind == one->kind &&
                        each->period == one->period && each->copies == one->copies &&
                        each->score_tenths == one->score_tenths;
        assert_int_equal(same, found.count);
        assert_int_equal(same, mirrored.count);
        total += same;
    }
    assert_true(total > 100);
    free(found.items);
    free(mirrored.items);
}

static void filters_only_select_and_all_only_adds(void **state)
{
    (void)state;
    static char word[40000];
    run_list plain = {0}, got = {0};
    for (size_t round = 0; round < 8; round++, forget_copies()) {
        struct question question = reversals_up_to(500);
        turning_word(word, sizeof word, "ACGT");
        ask(&question, word, sizeof word, &plain);
        question.options.keep_redundant = true;
        ask(&question, word, sizeof word, &got);
        size_t kept = 0;
        for (size_t i = 0; i < got.count && kept < plain.count; i++)
            kept += got.items[i].start == plain.items[kept].start &&
                    got.items[i].end == plain.items[kept].end &&
                    got.items[i].score_tenths == plain.items[kept].score_tenths;
        assert_true(kept == plain.count && got.count > plain.count);

        abelrun_options *options = &question.options;
        options->keep_redundant = false;
        options->kind = ABELRUN_KIND_MIRROR + (abelrun_kind)round % 2;
        options->min_score = (double)random_below(80);
        options->min_copies = 2 + random_below(2);
        options->min_identity = 90;
        kept = 0;
        for (const abelrun_run *each = plain.items; each < plain.items + plain.count; each++)
            if (each->kind == options->kind && each->copies >= options->min_copies &&
                (double)each->score_tenths >= 10 * options->min_score &&
                each->identity_tenths >= 900)
                plain.items[kept++] = *each;
        plain.count = kept;
        ask(&question, word, sizeof word, &got);
        assert_same_runs(&got, &plain, word, sizeof word);
    }
    free(plain.items);
    free(got.items);
}

/* The search takes one arm as the motif, and the oracle whichever is cheaper. */
static void the_search_nearly_always_reaches_the_best_pair(void **state)
{
    (void)state;
    char word[56];
    const struct record record = {word, sizeof word};
    run_list found = {0};
    size_t cases = 0, reached = 0;
    for (size_t round = 0; round < 150; round++, forget_copies()) {
        struct question question = reversals_up_to(100);
        const abelrun_kind kind = question.options.kind =
            ABELRUN_KIND_MIRROR + (abelrun_kind)round % 2;
        question.options.keep_redundant = true;
        const size_t arm = 14 + random_below(10), right = 2 + arm + random_below(7);
        random_word(word, sizeof word, "ACGT");
        turn_letters(memcpy(word + right, word + 2, arm), arm, kind == ABELRUN_KIND_INVERTED);
        for (size_t errors = random_below(3); errors > 0; errors--)
            random_word(word + random_below(sizeof word), 1, "ACGT");
        ask(&question, word, sizeof word, &found);
        const double best = oracle_best_pair(&record, kind);
        double own = 0;
        for (const abelrun_run *each = found.items; each < found.items + found.count; each++) {
            assert_true(each->copies > 2 || (double)each->score_tenths / 10 < best + 0.06);
            own = GREATER(own, (double)each->score_tenths / 10);
        }
        cases += best >= 22;
        reached += best >= 22 && own > best - 0.5;
    }
    print_message("reached %zu of %zu\n", reached, cases);
    assert_true(cases > 70 && 100 * reached >= 95 * cases);
    free(found.items);
}

static void long_indels_are_in_the_path_and_its_score(void **state)
{
    (void)state;
    char word[3000];
    run_list found = {0};
    double other_edits = 0;
    for (size_t round = 0; round < 40; round++, forget_copies()) {
        const size_t arm = 1000, indel = 8 + random_below(193), at = 200 + random_below(400);
        random_word(word, sizeof word, "ACGT");
        memcpy(word + arm, word, at);
        memcpy(word + arm + at + (round % 2 ? indel : 0), word + at + (round % 2 ? 0 : indel),
               arm - at - (round % 2 ? 0 : indel));
        const size_t other = round % 2 ? arm + indel : arm - indel;
        turn_letters(word + arm, other, round % 4 < 2);
        const struct question question = reversals_up_to(ABELRUN_MAX_REVERSAL_UNIT);
        ask(&question, word, arm + other, &found);
        assert_sound(&found, &question, word, arm + other);
        assert_true(found.count > 0 && found.items->start == 0 && found.items->end == arm + other);
        const size_t columns = GREATER(arm + other, 2 * (size_t)found.items->period);
        const double edits = (1 - found.items->identity_tenths / 1000.0) * (double)columns;
        assert_true(edits > (double)indel - 3);
        other_edits += edits - (double)indel;
    }
    /* Rounding adds up to two a round. */
    print_message("%.0f other edits\n", other_edits);
    assert_true(other_edits < 2 * 40);
    free(found.items);
}

static bool has_pair(const run_list *found, abelrun_kind kind, long left, long right, long length)
{
    for (const abelrun_run *each = found->items; each < found->items + found->count; each++)
        if (each->kind == kind && each->period == length && (long)each->start == left - length &&
            (long)each->end == right + length)
            return true;
    return false;
}

static void exact_pairs_are_those_of_brute_force(void **state)
{
    (void)state;
    static const char *const alphabets[] = {ABELRUN_DNA, ABELRUN_DNA, "ACG", ABELRUN_DNA,
                                            ABELRUN_PROTEIN};
    char word[700];
    run_list found = {0};
    size_t total = 0;
    for (size_t round = 0; round < 100; round++, forget_copies()) {
        const size_t length = 1 + random_below(sizeof word), period = 1 + random_below(6),
                     start = random_below(length), end = start + random_below(200);
        struct question question = reversals_up_to(round % 3 ? 1000 : 45);
        const char *letters = question.options.letters = alphabets[round % COUNT_OF(alphabets)];
        question.is_exact = true;
        question.first = (uint32_t[]){3, 6, 10, 40}[random_below(4)];
        question.options.max_spacer = (uint32_t[]){0, 1, 2, 30, 63, 100}[random_below(6)];
        turning_word(word, length,
                     round % 4 ? letters ? letters : "ACGT"
                     : letters ? "ACA"
                               : "ATA");
        for (size_t i = start + period; i < LESSER(length, end); i++)
            word[i] = word[i - period];
        word[random_below(length)] = '-';
        ask(&question, word, length, &found);
        const struct record record = {word, (long)length, letters};
        size_t expected = 0;
        for (abelrun_kind kind = ABELRUN_KIND_MIRROR;
             kind <= ABELRUN_KIND_INVERTED - (letters != NULL); kind++)
            for (long left = 0; left < record.length; left++)
                for (long right = left; right <= left + question.options.max_spacer; right++) {
                    const long arm = oracle_perfect_arms(&record, kind, left, right);
                    expected += arm >= question.first;
                    assert_true(arm < question.first ||
                                has_pair(&found, kind, left, right, LESSER(arm, question.last)));
                }
        assert_int_equal(found.count, expected);
        for (size_t i = 0; i < found.count; i += 1 + found.count / 20)
            assert_null(found.items[i].score_tenths
                            ? oracle_reversal_fault(&record, &found.items[i])
                            : NULL);
        assert_engines_give(&found, question, ABELRUN_ENGINE_PORTABLE, word, length);
        total += expected;
    }
    assert_true(total > 2000);
    free(found.items);
}

static void exact_pairs_take_linear_work_in_an_array(void **state)
{
    (void)state;
    static char word[200000];
    for (size_t i = 0; i < sizeof word; i++)
        word[i] = "AT"[i % 2];
    struct question question = reversals_up_to(ABELRUN_MAX_REVERSAL_UNIT);
    question.is_exact = true;
    question.first = sizeof word / 2 - 1;
    question.options.max_spacer = ABELRUN_MAX_SPACER;
    run_list found = {0};
    abelrun_search *search = search_for(&question, &found);
    assert_int_equal(abelrun_search_feed(search, word, sizeof word), ABELRUN_OK);
    assert_int_equal(abelrun_search_finish(search), ABELRUN_OK);
    assert_int_equal(found.count, 5);
    assert_true(abelrun_search_steps(search) < 20 * sizeof word);
    abelrun_search_free(search);
    free(found.items);
}

static bool is_same_word(const uint8_t *one, const uint8_t *other, int complement)
{
    bool is_turned = true;
    for (size_t i = 0; i < TURNED_WORD; i++)
        is_turned &=
            __builtin_ctz(one[i]) == (__builtin_ctz(other[TURNED_WORD - 1 - i]) ^ complement);
    return is_turned || memcmp(one, other, TURNED_WORD) == 0;
}

static void every_engine_finds_turned_words(void **state)
{
    (void)state;
    uint8_t sets[1500 + 2 * KERNEL_SLACK + TURNED_WORD];
    struct recurrence found[1500];
    FOR_EACH_ENGINE(engine, ABELRUN_ENGINE_PORTABLE)
    {
        for (uint8_t round = 0; round < 20; round++) {
            const uint32_t count = 1 + (uint32_t)random_below(1500),
                           reach = 1 + (uint32_t)random_below(300);
            const uint8_t complement = round % 2 * 3;
            uint32_t last[1 << 2 * TURNED_WORD] = {0};
            for (size_t i = 0; i < sizeof sets; i++)
                sets[i] = (uint8_t)(1U << (round % 4 < 2 ? random_below(4) : 3 * random_below(2)));
            const struct recurrence *next = found,
                                    *end = found + abelrun_kernels(engine)->find_turned_words(
                                                       sets, count, complement, reach + 1, reach,
                                                       last, found);
            for (uint32_t at = 0; at < count; at++) {
                uint32_t distance = 1;
                while (distance <= at && !is_same_word(sets + at, sets + at - distance, complement))
                    distance++;
                if (distance > LESSER(at, reach))
                    continue;
                assert_true(next < end);
                assert_int_equal(next->offset, at);
                assert_int_equal(next++->distance, distance);
            }
            assert_ptr_equal(next, end);
        }
    }
}

static abelrun_status status_with(abelrun_options options, uint32_t longest)
{
    abelrun_search *search;
    const abelrun_status status = abelrun_search_new_reversals(
        &search, &(abelrun_period_range){6, longest}, 1, &options, collect, NULL);
    abelrun_search_free(search);
    return status;
}

static void bad_options_are_refused(void **state)
{
    (void)state;
    abelrun_options good = default_options(), bad[5] = {good, good, good, good, good};
    good.max_spacer = ABELRUN_MAX_SPACER;
    assert_int_equal(status_with(good, ABELRUN_MAX_REVERSAL_UNIT), ABELRUN_OK);
    assert_int_equal(status_with(good, ABELRUN_MAX_REVERSAL_UNIT + 1), ABELRUN_PERIOD_TOO_LARGE);
    bad[0].max_spacer = ABELRUN_MAX_SPACER + 1;
    bad[1].kind = ABELRUN_KIND_TANDEM;
    bad[2].kind = ABELRUN_KIND_INVERTED;
    bad[2].letters = ABELRUN_PROTEIN;
    bad[3].both_strands = true;
    bad[4].background = ABELRUN_BACKGROUND_OWN;
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_int_equal(status_with(bad[i], 100), ABELRUN_BAD_ARGUMENT);
}

static void copies_that_overlap_are_no_reversal(void **state)
{
    (void)state;
    abelrun_copy copies[] = {{0, 4}, {4, 8}};
    const abelrun_step steps[] = {{.operation = '=', .length = 8}};
    const abelrun_alignment alignment = {.steps = steps, .step_count = 1};
    abelrun_run reversal = {.end = 8,
                            .copies = 2,
                            .period = 4,
                            .vector = vector_of("A2C1G1"),
                            .kind = ABELRUN_KIND_MIRROR,
                            .motif = "AACG",
                            .copy_list = copies,
                            .alignment = &alignment};
    abelrun_inspector *inspector;
    const abelrun_details *details;
    abelrun_options options = default_options();
    options.alignments = true;
    assert_int_equal(abelrun_inspector_new(&inspector, 0, &options), ABELRUN_OK);
    assert_int_equal(abelrun_inspect(inspector, &reversal, "AACGAACG", &details), ABELRUN_OK);
    copies[1] = (abelrun_copy){3, 7};
    reversal.end = 7;
    assert_int_equal(abelrun_inspect(inspector, &reversal, "AACGACG", &details),
                     ABELRUN_BAD_ARGUMENT);
    abelrun_inspector_free(inspector);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_follows_from_its_path_with_any_engine_and_chunks),
        cmocka_unit_test(the_other_strand_has_the_same_reversals),
        cmocka_unit_test(filters_only_select_and_all_only_adds),
        cmocka_unit_test(the_search_nearly_always_reaches_the_best_pair),
        cmocka_unit_test(long_indels_are_in_the_path_and_its_score),
        cmocka_unit_test(exact_pairs_are_those_of_brute_force),
        cmocka_unit_test(exact_pairs_take_linear_work_in_an_array),
        cmocka_unit_test(every_engine_finds_turned_words),
        cmocka_unit_test(bad_options_are_refused),
        cmocka_unit_test(copies_that_overlap_are_no_reversal),
    };
    return cmocka_run_group_tests(tests, announce, NULL);
}
