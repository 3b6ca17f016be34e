/* The details of results, and the shuffled controls, against their definitions. */
#include "support.h"

#include <ctype.h>
#include <math.h>

static uint64_t most_copies_in_a_row(const abelrun_run *locus, const char *letters)
{
    uint64_t most = 0, length = locus->end - locus->start;
    for (uint64_t start = 0; start < length; start++) {
        uint64_t end = start;
        while (end < length && letters[end] == locus->motif[(end - start) % locus->period])
            end++;
        most = GREATER(most, (end - start) / locus->period);
    }
    return most;
}

static uint64_t different_blocks(const abelrun_details *details, const char *letters)
{
    const uint64_t *at = details->boundaries;
    uint64_t count = 0;
    for (size_t i = 0; i < details->block_count; i++) {
        size_t earlier = 0, size = at[i + 1] - at[i];
        while (at[earlier + 1] - at[earlier] != size ||
               memcmp(letters + at[earlier], letters + at[i], size) != 0)
            earlier++;
        count += earlier == i;
    }
    return count;
}

/* Between the letters and so many columns of the motif, from the line's phase on. */
static uint64_t edit_distance(const abelrun_run *locus, const char *letters, size_t columns)
{
    uint64_t *row = test_calloc(columns + 1, sizeof *row);
    for (size_t j = 0; j <= columns; j++)
        row[j] = j;
    for (size_t i = 0; i < locus->end - locus->start; i++) {
        uint64_t diagonal = row[0]++;
        for (size_t j = 1; j <= columns; j++) {
            char column = locus->motif[(j - 1 + locus->period - locus->head) % locus->period];
            uint64_t best =
                LESSER(diagonal + (letters[i] != column), 1 + LESSER(row[j], row[j - 1]));
            diagonal = row[j];
            row[j] = best;
        }
    }
    uint64_t distance = row[columns];
    test_free(row);
    return distance;
}

/* Returns whether the edits are the fewest there are. */
static bool assert_details_hold(const abelrun_run *result, const char *letters,
                                const abelrun_details *details)
{
    uint64_t length = result->end - result->start;
    assert_int_equal(details->block_count, result->copies);
    assert_int_equal(details->boundaries[0], result->head);
    assert_int_equal(details->boundaries[details->block_count], length - result->tail);
    for (size_t i = 0; i < details->block_count; i++)
        assert_true(details->boundaries[i] < details->boundaries[i + 1]);
    assert_int_equal(details->distinct, different_blocks(details, letters));
    uint64_t edits = details->substitutions + details->insertions + details->deletions;
    assert_int_equal(edits == 0, !result->kind || result->identity_tenths == 1000);
    if (!result->motif)
        return true;
    assert_int_equal(details->pure, most_copies_in_a_row(result, letters));
    uint64_t fewest =
        edit_distance(result, letters, length - details->insertions + details->deletions);
    assert_true(edits >= fewest);
    return edits == fewest;
}

static void details_are_those_of_the_letters(void **state)
{
    (void)state;
    static char word[20000];
    run_list results = {0};
    abelrun_inspector *inspector;
    abelrun_options options = default_options();
    options.alignments = true;
    options.min_score = 20;
    assert_int_equal(abelrun_inspector_new(&inspector, 500, &options), ABELRUN_OK);
    size_t loci = 0, fewest = 0;
    for (size_t round = 0; round < 40; round++, forget_copies()) {
        struct question question = {NULL, 1, 60, options, round > 0};
        repetitive_word(word, sizeof word, "ACGT", 40);
        for (size_t i = 0; i < sizeof word; i++)
            word[i] = (char)toupper(word[i]);
        ask(&question, word, sizeof word, &results);
        for (const abelrun_run *each = results.items; each < results.items + results.count;
             each++) {
            const abelrun_details *details;
            assert_int_equal(abelrun_inspect(inspector, each, word + each->start, &details),
                             ABELRUN_OK);
            fewest += assert_details_hold(each, word + each->start, details) && each->motif;
            loci += each->motif != NULL;
        }
    }
    print_message("%zu of %zu tandem loci have the fewest edits\n", fewest, loci);
    assert_true(loci > 200 && 100 * fewest >= 95 * loci);
    abelrun_inspector_free(inspector);
    free(results.items);
}

static void what_is_no_result_is_refused(void **state)
{
    (void)state;
    const abelrun_alignment alignment = {&(abelrun_step){6, ABELRUN_MATCH}, 1, 0, ""};
    const abelrun_run sound = {0,
                               6,
                               2,
                               .period = 3,
                               .vector = vector_of("A1C1G1"),
                               .kind = ABELRUN_KIND_TANDEM,
                               .motif = "CAG",
                               .alignment = &alignment};
    abelrun_run broken[] = {sound, sound, sound, sound, sound, sound, sound};
    broken[0].end = 0;
    broken[1].period = 0;
    broken[2].motif = "CA";
    broken[3].vector = vector_of("A1C1Q1");
    broken[4].head = 3;
    broken[5].copies = 7;
    broken[6].kind = ABELRUN_KIND_SHUFFLED;
    broken[6].copies = 5;
    abelrun_inspector *inspector;
    const abelrun_details *details;
    abelrun_options options = default_options();
    assert_int_equal(abelrun_inspector_new(&inspector, 0, &options), ABELRUN_OK);
    assert_int_equal(abelrun_inspect(inspector, &sound, "CAGCAG", &details), ABELRUN_NO_ALIGNMENT);
    abelrun_inspector_free(inspector);
    options.alignments = true;
    assert_int_equal(abelrun_inspector_new(&inspector, 0, &options), ABELRUN_OK);
    assert_int_equal(abelrun_inspect(inspector, &sound, "CAGcag", &details), ABELRUN_OK);
    assert_int_equal(details->pure, 2);
    for (size_t i = 0; i < COUNT_OF(broken); i++)
        assert_int_equal(abelrun_inspect(inspector, &broken[i], "CAGCAG", &details),
                         ABELRUN_BAD_ARGUMENT);
    abelrun_inspector_free(inspector);
}

static bool have_same_pairs(const char *one, const char *other, size_t length)
{
    int surplus['Z' + 1]['Z' + 1] = {{0}}, differences = 0;
    for (size_t i = 1; i < length; i++) {
        differences += surplus[(int)one[i - 1]][(int)one[i]]++ >= 0 ? 1 : -1;
        differences += surplus[(int)other[i - 1]][(int)other[i]]-- <= 0 ? 1 : -1;
    }
    return differences == 0 && one[0] == other[0];
}

static void a_shuffle_can_keep_its_pairs(void **state)
{
    (void)state;
    char word[500], shuffled[sizeof word];
    for (size_t round = 0; round < 200; round++) {
        size_t length = 200 + random_below(sizeof word - 200);
        abelrun_options options = default_options();
        options.letters = round % 3 ? ABELRUN_DNA : "ACDEFGHIK";
        random_word(word, length, round % 3 ? "AAAACCCGGTTTAAAACCCGGTTTN" : "ACDEFGHIK");
        memcpy(shuffled, word, length);
        assert_int_equal(abelrun_shuffle(shuffled, length, random_below(1000), true, &options),
                         ABELRUN_OK);
        assert_true(have_same_pairs(word, shuffled, length) && memcmp(word, shuffled, length) != 0);
        for (size_t i = 0; i < length; i++)
            assert_int_equal(word[i] == 'N', shuffled[i] == 'N');
    }
}

/* By the chi-square test, at a level that chance passes once in many millions. */
static void and_draws_evenly_among_such_orders(void **state)
{
    (void)state;
    enum {
        LENGTH = 11,
        MOST_ORDERS = 19683, /* with both ends given */
        DRAWS = 100
    };
    for (size_t tried = 0; tried < 3;) {
        char word[LENGTH], other[LENGTH];
        static struct order {
            char letters[LENGTH];
            size_t seen;
        } orders[MOST_ORDERS];
        size_t count = 0;
        random_word(word, LENGTH, "ACG");
        memset(other, 'A', LENGTH);
        do {
            if (other[0] == word[0] && other[LENGTH - 1] == word[LENGTH - 1] &&
                have_same_pairs(word, other, LENGTH)) {
                memcpy(orders[count].letters, other, LENGTH);
                orders[count++].seen = 0;
            }
        } while (next_word(other, LENGTH, "ACG"));
        for (size_t draw = 0, first = random_below(1 << 30); draw < DRAWS * count; draw++) {
            assert_int_equal(
                abelrun_shuffle(memcpy(other, word, LENGTH), LENGTH, first + draw, true, NULL),
                ABELRUN_OK);
            size_t i = 0;
            while (memcmp(orders[i].letters, other, LENGTH) != 0)
                assert_true(++i < count);
            orders[i].seen++;
        }
        double chi_square = 0;
        for (size_t i = 0; i < count; i++)
            chi_square += pow((double)orders[i].seen - DRAWS, 2) / DRAWS;
        assert_true(chi_square < (double)count + 8 * sqrt((double)count) + 32);
        tried += count >= 20;
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(details_are_those_of_the_letters),
        cmocka_unit_test(what_is_no_result_is_refused),
        cmocka_unit_test(a_shuffle_can_keep_its_pairs),
        cmocka_unit_test(and_draws_evenly_among_such_orders),
    };
    return cmocka_run_group_tests(tests, announce, NULL);
}
