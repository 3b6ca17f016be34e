/* A locus has one alignment: its letters and all its columns follow from its motif and path. */
#include "support.h"

#include <ctype.h>

#include <math.h>
#include <stdio.h>

static void assert_details_follow(const abelrun_run *locus, const struct record *record,
                                  abelrun_inspector *inspector)
{
    const abelrun_details *details;
    assert_int_equal(abelrun_inspect(inspector, locus, record->letters + locus->start, &details),
                     ABELRUN_OK);
    const char *fault = oracle_details_fault(record, locus, details);
    if (fault)
        fail_msg("%s: %.*s", fault, (int)(locus->end - locus->start),
                 record->letters + locus->start);
}

static void each_column_follows_from_the_path(void **state)
{
    (void)state;
    static const char *const alphabets[] = {"ACGT", "AATTATATCG", "ACGT", "ACD", ABELRUN_PROTEIN};
    static const char *const motifs[] = {"A", "AC", "CAC", "AACCA", "AAACCCACACCAAAACAC", "GCN"};
    static char word[10000];
    size_t operations[128] = {0}, kinds[3] = {0};
    run_list loci = {0};
    for (size_t round = 0; round < 150; round++, forget_copies()) {
        const size_t which = round % COUNT_OF(alphabets);
        struct question question = {NULL, 1, 200, default_options(), true, round % 11 == 0};
        abelrun_options *options = &question.options;
        options->alignments = true;
        options->letters = which < 3 ? ABELRUN_DNA : alphabets[which];
        options->keep_redundant = round % 3 == 0;
        options->motifs = motifs;
        options->motif_count = round % 4 ? 0 : COUNT_OF(motifs) - (which >= 3);
        repetitive_word(word, sizeof word, alphabets[which], round % 2 ? 30 : 150);
        /* A piece that comes twice takes a jump backwards. */
        for (size_t at = 100; at + 40 < sizeof word; at += 200 + random_below(400))
            memmove(word + at + 20, word + at, sizeof word - at - 20);
        for (size_t i = 0; which < 3 && i < 30; i++)
            memcpy(word + 3 * i, (char[]){'G', 'C', "ACGT"[random_below(4)]}, 3);
        for (size_t i = 0; i < sizeof word; i++)
            word[i] = (char)toupper(word[i]);
        ask(&question, word, sizeof word, &loci);

        const struct record record = {word, sizeof word, options->letters};
        abelrun_inspector *inspector;
        assert_int_equal(abelrun_inspector_new(&inspector, 500, options), ABELRUN_OK);
        for (const abelrun_run *locus = loci.items; locus < loci.items + loci.count; locus++) {
            assert_path_gives_columns(locus, &record);
            assert_details_follow(locus, &record, inspector);
            if (!options->motif_count && !question.is_exact)
                assert_float_equal((double)locus->score_tenths / 10,
                                   fmax(0, oracle_path_bits(&record, locus)), 0.06);
            for (size_t i = 0; i < locus->alignment->step_count; i++)
                operations[(int)locus->alignment->steps[i].operation]++;
            kinds[locus->kind]++;
        }
        abelrun_inspector_free(inspector);
    }
    for (const char *operation = "=VXMIDB"; *operation; operation++)
        assert_true(operations[(int)*operation] > 0);
    assert_true(kinds[ABELRUN_KIND_TANDEM] > 1000 && kinds[ABELRUN_KIND_SHUFFLED] > 30);
    free(loci.items);
}

/* It is longer than a window, so its path is put together from several. */
static void a_long_array_is_one_line_from_any_start_and_strand(void **state)
{
    (void)state;
    enum {
        LENGTH = 2300000
    };
    char *word = test_malloc(LENGTH), *other = test_malloc(LENGTH), unit[23];
    random_word(unit, sizeof unit, "ACGT");
    for (size_t at = 0, column = 0; at < LENGTH; at++, column++) {
        const bool is_near_end = at % 1000 < 50 || at % 1000 > 950;
        const size_t edit = is_near_end ? SIZE_MAX : random_below(200);
        column += (size_t)(edit == 0) - (size_t)(edit == 1);
        word[at] = unit[(column + (edit > 1 && edit < 10)) % sizeof unit];
        other[LENGTH - 1 - at] = "TGCA"[strcspn("ACGT", (char[]){word[at], 0})];
    }
    struct question question = {NULL, 1, 500, default_options(), true};
    question.options.alignments = true;
    run_list loci = {0};
    for (int strand = 0; strand < 2; strand++) {
        const size_t start = 1000 * random_below(1000);
        const struct record record = {(strand ? other : word) + start, (long)(LENGTH - start)};
        ask(&question, record.letters, LENGTH - start, &loci);
        assert_int_equal(loci.count, 1);
        assert_true(loci.items->start == 0 && loci.items->end == LENGTH - start);
        assert_int_equal(loci.items->period, sizeof unit);
        assert_path_gives_columns(loci.items, &record);
    }
    free(loci.items);
    test_free(word);
    test_free(other);
}

/* The first window ends within a few letters of its nominal length. */
static void a_deletion_between_two_windows_is_in_the_path(void **state)
{
    (void)state;
    enum {
        WINDOW = 1 << 18,
        LENGTH = WINDOW + 20000
    };
    char *word = test_malloc(LENGTH);
    const char unit[] = "TAATCTACTCATAGATGTGCCGC";
    struct question question = {NULL, 1, 30, default_options(), true};
    question.options.alignments = true;
    run_list loci = {0};
    for (size_t place = WINDOW - 6; place < WINDOW + 2; place++) {
        for (size_t at = 0; at < LENGTH; at++)
            word[at] = unit[(at + (at >= place)) % strlen(unit)];
        ask(&question, word, LENGTH, &loci);
        assert_int_equal(loci.count, 1);
        assert_path_gives_columns(loci.items, &(struct record){word, LENGTH});
    }
    free(loci.items);
    test_free(word);
}

static void alignments_are_given_only_if_asked_for(void **state)
{
    (void)state;
    const char word[] = "TTATTCAGCAGCAGCAGCTGCAGCAGCAGCAGGCAGCAGCAGCAGTTATT";
    struct question question = {NULL, 1, 500, default_options(), true};
    run_list loci = {0};
    ask(&question, word, strlen(word), &loci);
    assert_true(loci.count == 1 && !loci.items->alignment);
    question.options.alignments = true;
    ask(&question, word, strlen(word), &loci);
    const abelrun_alignment *alignment = loci.items->alignment;
    char text[50] = "";
    for (size_t i = 0; i < alignment->step_count; i++)
        (void)snprintf(text + strlen(text), sizeof text - strlen(text), "%u%c",
                       alignment->steps[i].length, alignment->steps[i].operation);
    assert_string_equal(text, "13=1X12=1I13=");
    assert_string_equal(alignment->letters, "TG");
    free(loci.items);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_column_follows_from_the_path),
        cmocka_unit_test(a_long_array_is_one_line_from_any_start_and_strand),
        cmocka_unit_test(a_deletion_between_two_windows_is_in_the_path),
        cmocka_unit_test(alignments_are_given_only_if_asked_for),
    };
    return cmocka_run_group_tests(tests, announce, NULL);
}
