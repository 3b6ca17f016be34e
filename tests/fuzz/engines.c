/* Any word and settings: every engine, and the scan, gives the runs of the paper's algorithm. */
#include "abelrun.h"
#include "fuzz.h"

enum {
    PERIOD,
    FLAGS,
    SCORE,
    CHUNK,
    SETTINGS
};

struct answer {
    const abelrun_vector *vector;
    uint64_t digest;
};

static int digest_run(const abelrun_run *run, void *context)
{
    struct answer *answer = context;
    const uint64_t fields[] = {run->start, run->end,    run->head,
                               run->tail,  run->copies, run->score_tenths};
    if (abelrun_vector_compare(&run->vector, answer->vector) == 0)
        for (size_t i = 0; i < COUNT_OF(fields); i++)
            mix(&answer->digest, fields[i]);
    return 0;
}

static uint64_t digest_of(const abelrun_vector *vector, bool scans, const abelrun_options *options,
                          const char *word, size_t length, size_t chunk)
{
    struct answer answer = {vector, 0};
    uint32_t period = (uint32_t)abelrun_vector_period(vector);
    abelrun_search *search;
    REQUIRE((scans ? abelrun_search_new_periods(&search, &(abelrun_period_range){period, period}, 1,
                                                options, digest_run, &answer)
                   : abelrun_search_new_vectors(&search, vector, 1, options, digest_run,
                                                &answer)) == ABELRUN_OK);
    for (size_t done = 0; done < length; done += chunk)
        REQUIRE(abelrun_search_feed(search, word + done, LESSER(chunk, length - done)) ==
                ABELRUN_OK);
    REQUIRE(abelrun_search_finish(search) == ABELRUN_OK);
    abelrun_search_free(search);
    return answer.digest;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char word[2048];
    if (size <= SETTINGS || size > sizeof word)
        return -1;
    size_t length = size - SETTINGS, period = 1 + data[PERIOD] % length;
    abelrun_vector vector = {{0}};
    for (size_t i = 0; i < length; i++) {
        word[i] = "ACGT"[data[SETTINGS + i] % 4];
        vector.counts[word[i] - 'A'] += i >= length - period;
        if (data[SETTINGS + i] >= 0xf8)
            word[i] = 'N';
    }
    abelrun_options options;
    abelrun_options_init(&options);
    options.keep_redundant = true;
    options.anchored = data[FLAGS] & 1;
    options.letters = data[FLAGS] & 2 ? ABELRUN_PROTEIN : ABELRUN_DNA;
    options.min_copies = data[FLAGS] >> 5;
    options.min_score = data[SCORE] / 5.0;
    options.engine = ABELRUN_ENGINE_PAPER;
    uint64_t expected = digest_of(&vector, false, &options, word, length, length);
    while (abelrun_engine_name(++options.engine))
        for (int scans = 0; scans < 2 && abelrun_engine_available(options.engine); scans++)
            REQUIRE(digest_of(&vector, scans, &options, word, length,
                              1 + 3 * (size_t)data[CHUNK]) == expected);
    return 0;
}
