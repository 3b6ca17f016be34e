/* The public interface's edges: vectors as text, bad arguments, stopping, and growth. */
#include "support.h"

#include <math.h>

static void vectors_as_text(void **state)
{
    (void)state;
    static const struct {
        const char *text, *formatted;
        abelrun_status status;
    } cases[] = {
        {"A2C1G1", "A2C1G1", ABELRUN_OK},
        {"g=1,a=20,c=0", "A20G1", ABELRUN_OK},
        {"Z999999A1", "A1Z999999", ABELRUN_OK},
        {"", NULL, ABELRUN_BAD_VECTOR},
        {"CAG", NULL, ABELRUN_BAD_VECTOR},
        {"A0", NULL, ABELRUN_BAD_VECTOR},
        {"A1A2", NULL, ABELRUN_BAD_VECTOR},
        {"A1,", NULL, ABELRUN_BAD_VECTOR},
        {"A-1", NULL, ABELRUN_BAD_VECTOR},
        {"2A", NULL, ABELRUN_BAD_VECTOR},
        {"A1000000C1", NULL, ABELRUN_PERIOD_TOO_LARGE},
        {"A18446744073709551617", NULL, ABELRUN_PERIOD_TOO_LARGE},
    };
    abelrun_vector vector;
    char text[ABELRUN_VECTOR_TEXT_SIZE];
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_int_equal(abelrun_vector_parse(&vector, cases[i].text), cases[i].status);
        if (cases[i].formatted) {
            assert_int_equal(abelrun_vector_format(&vector, text), strlen(cases[i].formatted));
            assert_string_equal(text, cases[i].formatted);
        }
    }
    assert_int_equal(abelrun_vector_from_motif(&vector, "C-G"), ABELRUN_BAD_VECTOR);
    assert_int_equal(abelrun_vector_from_motif(&vector, "uUTag"), ABELRUN_OK);
    assert_int_equal(abelrun_vector_normalize(&vector, NULL), ABELRUN_OK);
    vector = abelrun_vector_complement(&vector);
    abelrun_vector_format(&vector, text);
    assert_string_equal(text, "A3C1T1");

    memset(&vector, 0xff, sizeof vector);
    assert_in_range(abelrun_vector_format(&vector, text), 1, sizeof text - 1);
}

static void assert_refused(abelrun_options options, const char *text, abelrun_status status)
{
    abelrun_vector vector = vector_of(text);
    abelrun_detector *detector;
    abelrun_search *search;
    assert_int_equal(abelrun_detector_new(&detector, &vector, &options, collect, NULL), status);
    assert_int_equal(abelrun_search_new_vectors(&search, &vector, 1, &options, collect, NULL),
                     status);
    assert_null(detector);
    assert_null(search);
}

static void bad_arguments_are_refused(void **state)
{
    (void)state;
    abelrun_options options = default_options();
    assert_refused(options, "N1", ABELRUN_NOT_IN_ALPHABET);
    assert_refused((abelrun_options){0}, "A1", ABELRUN_BAD_ARGUMENT);
    options.letters = "A1";
    assert_refused(options, "A1", ABELRUN_BAD_ARGUMENT);
    options = default_options();
    options.min_score = NAN;
    assert_refused(options, "A1", ABELRUN_BAD_ARGUMENT);
    options = default_options();
    options.engine =
        abelrun_engine_available(ABELRUN_ENGINE_NEON) ? ABELRUN_ENGINE_AVX2 : ABELRUN_ENGINE_NEON;
    assert_refused(options, "A1", ABELRUN_ENGINE_UNAVAILABLE);

    abelrun_search *search;
    abelrun_period_range ranges[] = {{0, 5}, {6, 5}, {1, ABELRUN_MAX_PERIOD + 1}};
    for (size_t i = 0; i < COUNT_OF(ranges); i++)
        assert_int_equal(abelrun_search_new_periods(&search, &ranges[i], 1, NULL, collect, NULL),
                         i < 2 ? ABELRUN_BAD_ARGUMENT : ABELRUN_PERIOD_TOO_LARGE);
    options.engine = ABELRUN_ENGINE_PAPER;
    assert_int_equal(abelrun_search_new_all_periods(&search, &options, collect, NULL),
                     ABELRUN_BAD_ARGUMENT);
}

static void a_record_too_long_for_all_periods_is_refused(void **state)
{
    (void)state;
    static char word[ABELRUN_MAX_ALL_PERIODS_LENGTH];
    abelrun_search *search;
    assert_int_equal(abelrun_search_new_all_periods(&search, NULL, collect, NULL), ABELRUN_OK);
    assert_int_equal(abelrun_search_feed(search, word, sizeof word), ABELRUN_OK);
    assert_int_equal(abelrun_search_feed(search, word, 1), ABELRUN_RECORD_TOO_LONG);
    assert_int_equal(abelrun_search_finish(search), ABELRUN_RECORD_TOO_LONG);
    assert_int_equal(abelrun_search_finish(search), ABELRUN_OK);
    abelrun_search_free(search);
}

static int stop_at_once(const abelrun_run *run, void *calls)
{
    (void)run;
    return ++*(int *)calls;
}

static void a_callback_stops_the_record_and_no_more(void **state)
{
    (void)state;
    abelrun_vector vectors[] = {vector_of("A1"), vector_of("C1")};
    abelrun_period_range range = {1, 1};
    abelrun_search *searches[3];
    int calls = 0;
    assert_int_equal(
        abelrun_search_new_vectors(&searches[0], vectors, 1, NULL, stop_at_once, &calls),
        ABELRUN_OK);
    assert_int_equal(
        abelrun_search_new_vectors(&searches[1], vectors, 2, NULL, stop_at_once, &calls),
        ABELRUN_OK);
    assert_int_equal(
        abelrun_search_new_periods(&searches[2], &range, 1, NULL, stop_at_once, &calls),
        ABELRUN_OK);
    const char *word =
        "AAGCCGAAGTGTGTGTGTGTGTGTGTGTGTGTGTGTGTGTGTGTGTGTGTGTGTGTGTGTGTGTGTGTGTGTGTGTGTGT";
    for (size_t i = 0; i < COUNT_OF(searches); i++) {
        for (int record = 0; record < 2; record++) {
            int before = calls;
            assert_int_equal(abelrun_search_feed(searches[i], word, strlen(word)), ABELRUN_STOPPED);
            assert_int_equal(abelrun_search_feed(searches[i], word, strlen(word)), ABELRUN_STOPPED);
            assert_int_equal(calls, before + 1);
            abelrun_search_reset(searches[i]);
        }
        abelrun_search_free(searches[i]);
    }
}

/* Programs compiled against a release rely on these. */
static void released_layouts_stay(void **state)
{
    (void)state;
    assert_int_equal(offsetof(abelrun_run, score_tenths), 24);
    assert_int_equal(offsetof(abelrun_run, period), 40);
    assert_int_equal(offsetof(abelrun_run, vector), 44);
    assert_int_equal(offsetof(abelrun_options, engine), 2 * sizeof(void *));
    assert_int_equal(offsetof(abelrun_options, min_length), 2 * sizeof(void *) + 24);

    struct {
        abelrun_options known;
        uint64_t from_a_later_release;
    } larger = {.from_a_later_release = 1};
    abelrun_options_init_sized(&larger.known, sizeof larger);
    assert_int_equal(larger.from_a_later_release, 0);
    abelrun_vector vector = vector_of("A1");
    assert_int_equal(abelrun_vector_normalize(&vector, &larger.known), ABELRUN_OK);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(vectors_as_text),
        cmocka_unit_test(bad_arguments_are_refused),
        cmocka_unit_test(a_record_too_long_for_all_periods_is_refused),
        cmocka_unit_test(a_callback_stops_the_record_and_no_more),
        cmocka_unit_test(released_layouts_stay),
    };
    return cmocka_run_group_tests(tests, announce, NULL);
}
