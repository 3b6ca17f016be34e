/* The interface of families. The program's tests check how well they group. */
#include <string.h>

#include "support.h"

static abelrun_run locus_of(const char *motif, uint64_t copies)
{
    const uint32_t period = (uint32_t)strlen(motif);
    return (abelrun_run){.end = copies * period,
                         .copies = copies,
                         .period = period,
                         .kind = ABELRUN_KIND_TANDEM,
                         .motif = motif};
}

static void assert_joins(abelrun_families *families, const char *motif, uint64_t copies,
                         const char *name, char strand)
{
    const abelrun_run locus = locus_of(motif, copies);
    const abelrun_family *family;
    char found;
    assert_int_equal(abelrun_families_add(families, &locus, &family, &found), ABELRUN_OK);
    assert_string_equal(family->name, name);
    assert_int_equal(found, strand);
}

/* Of the largest family. */
static void assert_consensus(abelrun_families *families, const char *consensus)
{
    const abelrun_family *const *list;
    size_t count;
    assert_int_equal(abelrun_families_list(families, &list, &count), ABELRUN_OK);
    assert_string_equal(list[0]->consensus, consensus);
}

static void test_all_loci_vote_on_the_consensus(void **state)
{
    (void)state;
    abelrun_families *families;
    assert_int_equal(abelrun_families_new(&families, NULL), ABELRUN_OK);
    /* Each differs from CTTAACTAACTTAGGTCTTAA in another letter. */
    assert_joins(families, "CTTCACTAACTTAGGTCTTAA", 4, "21-mer.1", '+');
    assert_joins(families, "GT", 9, "(AC)n", '-');
    assert_joins(families, "AGGTCTTAACTTAACTAGCTT", 3, "21-mer.1", '+');
    assert_joins(families, "TTAAGCCCTAAGTTAGTTAAG", 2, "21-mer.1", '-');

    const abelrun_family *const *list;
    size_t count;
    assert_int_equal(abelrun_families_list(families, &list, &count), ABELRUN_OK);
    assert_int_equal(count, 2);
    assert_string_equal(list[0]->consensus, "CTTAACTAACTTAGGTCTTAA");
    assert_int_equal(list[0]->loci, 3);
    assert_int_equal(list[0]->bases, 189);
    assert_int_equal(list[0]->pair_loci, 1);
    assert_int_equal(list[0]->pair_bases, 42);
    assert_string_equal(list[1]->consensus, "AC");
    assert_int_equal(list[1]->number, 1);
    abelrun_families_free(families);
}

static void test_a_locus_that_dwarfs_a_family_of_another_period_founds_its_own(void **state)
{
    (void)state;
    static const char scrap[] = "ACGGTCATTGCAAGTCCTGATTAGCCGATACGGATTC",
                      unit[] = "ACGGTCATTGCAAGTCCTGATTAGCCGATACGGATTCA";
    abelrun_families *families;
    assert_int_equal(abelrun_families_new(&families, NULL), ABELRUN_OK);
    assert_joins(families, scrap, 2, "37-mer.1", '+');
    assert_joins(families, unit, 10, "37-mer.1", '+');
    assert_joins(families, unit, 200, "38-mer.1", '+');
    assert_joins(families, scrap, 2, "38-mer.1", '+');
    assert_joins(families, unit, 9000, "38-mer.1", '+');
    abelrun_families_free(families);
}

static void test_a_motif_with_indels_votes_in_the_right_columns(void **state)
{
    (void)state;
    static const char unit[] = "ACGGTCATTGCAAGTCCTGATTAGCCGATACGGATTCATGCGTACCTTGGAGTCATCGCA",
                      changed[] = "ACGGTCAATGCAAGTCCTGATTAGCCGATCCGGATTCATGCGTACCATGGAGTCATCGCA",
                      shifted[] = "ACGGTCATTGCAAGTCCTATTAGCCGATACGGATTCAGTGCGTACCTTGGAGTCTCGCA";
    abelrun_families *families;
    assert_int_equal(abelrun_families_new(&families, NULL), ABELRUN_OK);
    assert_joins(families, unit, 3, "60-mer.1", '+');
    assert_joins(families, changed, 4, "60-mer.1", '+');
    assert_joins(families, shifted, 2, "60-mer.1", '+');
    assert_consensus(families, unit);
    abelrun_families_free(families);
}

static void test_a_locus_that_outweighs_its_family_corrects_its_indels(void **state)
{
    (void)state;
    static const char unit[] = "ACGGTCATTGCAAGTCCTGATTAGCCGATACGGATTCATGCGTACCTTGGAGTCATCGCA",
                      scrap[] = "ACGGTCATTGCAAGTCCTATTAGCCGATACGGATTCAGTGCGTACCTTGGAGTCATCGCA";
    abelrun_families *families;
    assert_int_equal(abelrun_families_new(&families, NULL), ABELRUN_OK);
    assert_joins(families, scrap, 3, "60-mer.1", '+');
    assert_joins(families, unit, 4, "60-mer.1", '+');
    assert_consensus(families, unit);
    abelrun_families_free(families);
}

static void change_letters(char *motif, size_t from, size_t to)
{
    for (size_t i = from; i < to; i++)
        motif[i] = strchr("ACGTACG", motif[i])[1 + random_below(3)];
}

static void add_strangers_with_pieces_of(abelrun_families *families, const char *unit)
{
    for (size_t from = 0; from < 60; from += 2) {
        char other[301] = "", strand;
        random_word(other, 300, "ACGT");
        for (size_t i = 0; i < 11; i++)
            other[i] = unit[(from + i) % 60];
        const abelrun_run locus = locus_of(other, 2);
        const abelrun_family *family;
        assert_int_equal(abelrun_families_add(families, &locus, &family, &strand), ABELRUN_OK);
    }
}

static void test_a_relative_is_found_among_strangers_that_share_its_words(void **state)
{
    (void)state;
    char unit[61] = "";
    random_word(unit, 60, "ACGT");
    abelrun_families *families;
    assert_int_equal(abelrun_families_new(&families, NULL), ABELRUN_OK);
    add_strangers_with_pieces_of(families, unit);
    assert_joins(families, unit, 5, "60-mer.1", '+');
    add_strangers_with_pieces_of(families, unit);
    change_letters(unit, 30, 31);
    assert_joins(families, unit, 5, "60-mer.1", '+');
    abelrun_families_free(families);
}

static void test_a_motif_between_two_families_joins_the_larger(void **state)
{
    (void)state;
    char unit[401] = "", near[sizeof unit], far[sizeof unit];
    random_word(unit, 400, "ACGT");
    change_letters(memcpy(near, unit, sizeof unit), 0, 140);
    change_letters(memcpy(far, unit, sizeof unit), 200, 360);
    abelrun_families *families;
    assert_int_equal(abelrun_families_new(&families, NULL), ABELRUN_OK);
    assert_joins(families, near, 3, "400-mer.1", '+');
    assert_joins(families, far, 9, "400-mer.2", '+');
    assert_joins(families, unit, 3, "400-mer.2", '+');
    abelrun_families_free(families);
}

static void test_many_weak_likenesses_make_no_multimer(void **state)
{
    (void)state;
    static const char unit[] = "ACGGTCATTGCAAGTCCTGATTAGCCGATACGGATTCATG";
    char longer[20 * 40 + 1] = "";
    for (size_t at = 0; at + 1 < sizeof longer; at++)
        longer[at] = unit[at % 40];
    for (size_t at = 0; at + 1 < sizeof longer; at += 40)
        for (size_t changed = at + 12; changed < at + 40; changed += 3)
            change_letters(longer, changed, changed + 1);
    abelrun_families *families;
    assert_int_equal(abelrun_families_new(&families, NULL), ABELRUN_OK);
    assert_joins(families, unit, 100, "40-mer.1", '+');
    assert_joins(families, longer, 2, "800-mer.1", '+');
    abelrun_families_free(families);
}

static void test_only_tandem_loci_of_the_alphabet_are_taken(void **state)
{
    (void)state;
    abelrun_families *families;
    assert_int_equal(abelrun_families_new(&families, NULL), ABELRUN_OK);
    abelrun_run bad[] = {locus_of("CAN", 3), locus_of("cag", 3), locus_of("CAG", 0),
                         locus_of("CAG", 3), locus_of("CAG", 3), locus_of("CAG", 3)};
    bad[3].kind = ABELRUN_KIND_MIRROR;
    bad[4].period = 2;
    bad[5].period = 4;
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++) {
        const abelrun_family *family;
        char strand;
        assert_int_equal(abelrun_families_add(families, &bad[i], &family, &strand),
                         ABELRUN_BAD_ARGUMENT);
        assert_null(family);
    }
    abelrun_families_free(families);
    abelrun_families_free(NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_all_loci_vote_on_the_consensus),
        cmocka_unit_test(test_a_locus_that_dwarfs_a_family_of_another_period_founds_its_own),
        cmocka_unit_test(test_a_motif_with_indels_votes_in_the_right_columns),
        cmocka_unit_test(test_a_locus_that_outweighs_its_family_corrects_its_indels),
        cmocka_unit_test(test_a_relative_is_found_among_strangers_that_share_its_words),
        cmocka_unit_test(test_a_motif_between_two_families_joins_the_larger),
        cmocka_unit_test(test_many_weak_likenesses_make_no_multimer),
        cmocka_unit_test(test_only_tandem_loci_of_the_alphabet_are_taken),
    };
    return cmocka_run_group_tests(tests, announce, NULL);
}
