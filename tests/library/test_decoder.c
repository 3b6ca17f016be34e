/* The decoder must reach the oracle's best explanation wherever that has no tract. */
#include "support.h"

#include "library/common/words.h"
#include <stdio.h>

static void decode(const abelrun_options *options, const char *word, size_t length, run_list *loci)
{
    abelrun_decoder *decoder;
    assert_int_equal(abelrun_decoder_new(&decoder, options), ABELRUN_OK);
    loci->count = 0;
    assert_int_equal(abelrun_decode(decoder, word, length, collect, loci), ABELRUN_OK);
    abelrun_decoder_free(decoder);
}

/* It is no repeat of a shorter one. */
static void random_motif(char *motif, size_t period, const char *letters)
{
    do
        random_word(motif, period, letters);
    while (abelrun_primitive_length((const uint8_t *)motif, period) < period);
    motif[period] = '\0';
}

/* Copies from any column, with errors at a rate that changes on the way, and a few long indels. */
static void write_copies(char *word, size_t length, const char *motif, const char *letters)
{
    const size_t period = strlen(motif);
    size_t percent = 0;
    for (size_t at = 0, column = random_below(period); at < length; at++, column++) {
        percent = at % 40 ? percent : 8 * random_below(4);
        size_t edit = random_below(100) < percent ? random_below(12) : SIZE_MAX;
        column += edit == 0 ? random_below(period) : edit < 3 ? 1 : edit < 5 ? period - 1 : 0;
        if ((edit < 3 || edit == SIZE_MAX) && strchr(letters, motif[column % period]))
            word[at] = motif[column % period];
    }
}

static void it_gives_the_best_explanation(void **state)
{
    (void)state;
    static const char *const alphabets[] = {"ACGT", "ACGT", "AATTATATCG", "ACGT", ABELRUN_PROTEIN};
    run_list loci = {0};
    size_t lines = 0, long_lines = 0, reached = 0;
    for (size_t round = 0; round < 60; round++, forget_copies()) {
        const size_t which = round % COUNT_OF(alphabets), is_long = round % 6 == 0;
        const size_t length = is_long ? 200 + random_below(100) : 1 + random_below(130);
        const char *letters = alphabets[which];
        char word[300], texts[3][33] = {""};
        const char *const motifs[] = {texts[0], texts[1], texts[2]};
        abelrun_options options = default_options();
        options.letters = which == 4 ? letters : ABELRUN_DNA;
        options.motifs = motifs;
        options.motif_count = is_long ? 2 : 1 + random_below(3);
        for (size_t i = 0; i < options.motif_count; i++)
            random_motif(texts[i], is_long && !i ? 17 + random_below(16) : 1 + random_below(9),
                         which == 3 ? "ACGTACGTRN" : letters);
        random_word(word, length, letters);
        for (size_t at = random_below(20); at < length;) {
            const char *motif = motifs[at < 20 ? 0 : random_below(options.motif_count)];
            size_t some = 10 + random_below(100) + 2 * strlen(motif);
            write_copies(word + at, LESSER(some, length - at), motif, letters);
            at += some + random_below(2) * random_below(20);
        }
        word[random_below(length)] = which == 4 ? 'X' : 'N';

        decode(&options, word, length, &loci);
        struct record record = {word, (long)length, options.letters};
        struct totals totals = oracle_decoded_totals(&record, &options, &loci);
        if (totals.of_lines < totals.without_tracts - 0.03 || totals.of_lines > totals.best + 0.03)
            fail_msg("%s %s %s in %.*s: saves %.2f, not %.2f", texts[0], texts[1], texts[2],
                     (int)length, word, totals.of_lines, totals.without_tracts);
        reached += totals.of_lines > totals.best - 0.03;
        for (size_t i = 0; i < loci.count; i++) {
            assert_path_gives_columns(&loci.items[i], &record);
            long_lines += loci.items[i].period > 16;
        }
        lines += loci.count;
    }
    print_message("%zu of 60 are the best, with tracts too\n", reached);
    assert_true(lines > 40 && long_lines > 3 && reached >= 54);
    free(loci.items);
}

static void assert_locus(const abelrun_run *locus, uint64_t start, uint64_t end, const char *motif,
                         uint64_t copies)
{
    assert_int_equal(locus->start, start);
    assert_int_equal(locus->end, end);
    assert_string_equal(locus->motif, motif);
    assert_int_equal(locus->copies, copies);
}

static void each_locus_names_its_motif_and_strand(void **state)
{
    (void)state;
    const char *const motifs[] = {"CAG", "CCG"};
    const char word[] = "TTTATTcagcagcagcagcagcagcagcagTATTACGGCGGCGGCGGCGGCGGCGGTTATT";
    abelrun_options options = default_options();
    options.motifs = motifs;
    options.motif_count = 2;
    options.both_strands = true;
    run_list loci = {0};
    decode(&options, word, strlen(word), &loci);
    assert_int_equal(loci.count, 2);
    assert_locus(&loci.items[0], 6, 30, "CAG", 8);
    assert_locus(&loci.items[1], 35, 56, "CGG", 7);
    assert_true(loci.items[0].motif_number == 1 && loci.items[0].strand == '+');
    assert_true(loci.items[1].motif_number == 2 && loci.items[1].strand == '-');
    free(loci.items);
}

static void a_part_of_one_copy_is_a_locus_and_a_gap_ends_one(void **state)
{
    (void)state;
    const char *const motif = "GATTACAGGCTTGACTGCATCGGATCCTATTTGACCGTAAGCTTACGGATATCGTGAACT";
    char word[200];
    int length = snprintf(word, sizeof word, "%.45sNNNNNNNNNN%s%s", motif + 5, motif, motif);
    abelrun_options options = default_options();
    options.motifs = &motif;
    options.motif_count = 1;
    run_list loci = {0};
    decode(&options, word, (size_t)length, &loci);
    assert_int_equal(loci.count, 2);
    assert_locus(&loci.items[0], 0, 45, motif, 0);
    assert_int_equal(loci.items[0].alignment->first_column, 5);
    assert_locus(&loci.items[1], 55, 175, motif, 2);
    decode(&options, NULL, 0, &loci);
    assert_int_equal(loci.count, 0);
    free(loci.items);
}

/* A deletion may pass the motif's end, and costs no more there. */
static void a_lost_letter_is_one_deletion_in_every_column(void **state)
{
    (void)state;
    const char *const motif = "GATCAGT";
    const size_t period = strlen(motif);
    abelrun_options options = default_options();
    options.motifs = &motif;
    options.motif_count = 1;
    run_list loci = {0};
    for (size_t lost = 6 * period; lost < 7 * period; lost++, forget_copies()) {
        char word[90];
        for (size_t i = 0; i < sizeof word; i++)
            word[i] = motif[(i + (i >= lost)) % period];
        decode(&options, word, sizeof word, &loci);
        assert_int_equal(loci.count, 1);
        assert_locus(loci.items, 0, sizeof word, motif, 13);
        const abelrun_alignment *path = loci.items->alignment;
        assert_int_equal(path->step_count, 3);
        assert_int_equal(path->steps[0].length, lost);
        assert_int_equal(path->steps[1].operation, ABELRUN_DELETION);
        assert_int_equal(path->steps[1].length, 1);
    }
    free(loci.items);
}

static int stop(const abelrun_run *run, void *context)
{
    (void)run;
    (void)context;
    return 1;
}

static void bad_arguments_are_refused(void **state)
{
    (void)state;
    const char *const motifs[] = {"A", "CAE"}, word[] = "CGAAAAAAAAAAAAAAAAAAAAAAAAACG";
    abelrun_options options = default_options();
    abelrun_decoder *decoder;
    assert_int_equal(abelrun_decoder_new(&decoder, NULL), ABELRUN_BAD_ARGUMENT);
    options.motifs = motifs;
    options.motif_count = 2;
    assert_int_equal(abelrun_decoder_new(&decoder, &options), ABELRUN_NOT_IN_ALPHABET);
    assert_null(decoder);
    options.motif_count = 1;
    assert_int_equal(abelrun_decoder_new(&decoder, &options), ABELRUN_OK);
    assert_int_equal(abelrun_decode(decoder, NULL, 1, stop, NULL), ABELRUN_BAD_ARGUMENT);
    assert_int_equal(abelrun_decode(decoder, word, 1, NULL, NULL), ABELRUN_BAD_ARGUMENT);
    assert_int_equal(abelrun_decode(decoder, word, ABELRUN_MAX_DECODED_LENGTH + 1, stop, NULL),
                     ABELRUN_BAD_ARGUMENT);
    assert_int_equal(abelrun_decode(decoder, word, strlen(word), stop, NULL), ABELRUN_STOPPED);
    abelrun_decoder_free(decoder);
}

static int count_down(void *context)
{
    return --*(int *)context < 0;
}

static int count_result(const abelrun_run *run, void *context)
{
    (void)run;
    ++*(int *)context;
    return 0;
}

/* It is asked both while the rows are worked out and while they are traced back. */
static void it_can_be_stopped_at_any_time_and_used_again(void **state)
{
    (void)state;
    char motif[101] = "", word[1500];
    random_word(motif, 100, "ACGT");
    for (size_t i = 0; i < sizeof word; i++)
        word[i] = motif[i % 100];
    abelrun_options options = default_options();
    options.motifs = (const char *[]){motif};
    options.motif_count = 1;
    abelrun_decoder *decoder;
    assert_int_equal(abelrun_decoder_new(&decoder, &options), ABELRUN_OK);
    int allowed = 0, results = 0;
    for (abelrun_status status = ABELRUN_STOPPED; status == ABELRUN_STOPPED; allowed++) {
        int left = allowed;
        abelrun_decoder_set_stop(decoder, count_down, &left);
        status = abelrun_decode(decoder, word, sizeof word, count_result, &results);
        assert_int_equal(status, left < 0 ? ABELRUN_STOPPED : ABELRUN_OK);
        assert_int_equal(results, status == ABELRUN_OK);
    }
    assert_true(allowed > 6);
    abelrun_decoder_free(decoder);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_gives_the_best_explanation),
        cmocka_unit_test(each_locus_names_its_motif_and_strand),
        cmocka_unit_test(a_part_of_one_copy_is_a_locus_and_a_gap_ends_one),
        cmocka_unit_test(a_lost_letter_is_one_deletion_in_every_column),
        cmocka_unit_test(it_can_be_stopped_at_any_time_and_used_again),
        cmocka_unit_test(bad_arguments_are_refused),
    };
    return cmocka_run_group_tests(tests, announce, NULL);
}
