/* The search for given vectors: a detector for each, or if they are many, a scan of their periods.
 */
#include "library/common/array.h"
#include "library/common/search.h"
#include "library/common/vector.h"
#include "library/find/detector.h"
#include "library/run_kinds/run_kinds.h"
#include "library/scan/scanner.h"

/* Detectors take turns on pieces this long, which stay in the cache and keep few runs waiting. */
#define DETECTOR_TURN ((size_t)16384)

#define MOST_DETECTORS 12

/* They are distinct, and fit the alphabet. */
struct vectors_question {
    const abelrun_vector *vectors;
    size_t count;
};

struct vectors_finder {
    struct finder finder;
    ARRAY(abelrun_detector *) detectors;
};

static abelrun_status init(struct finder *finder, const void *question,
                           const abelrun_options *options)
{
    struct vectors_finder *self = (struct vectors_finder *)finder;
    const struct vectors_question *asked = question;
    const abelrun_vector *vectors = asked->vectors;
    size_t count = asked->count;
    if (!ARRAY_RESERVE(&self->detectors, count))
        return ABELRUN_NO_MEMORY;
    abelrun_status status = ABELRUN_OK;
    /* The runs of a single vector end in the order in which they start. */
    finder->reports_in_order = count == 1 && !finder->settings->anchored;
    uint64_t longest = 0;
    for (size_t i = 0; i < count && status == ABELRUN_OK; i++) {
        longest = GREATER(longest, abelrun_vector_period(&vectors[i]));
        status = abelrun_detector_new(&self->detectors.items[self->detectors.count++], &vectors[i],
                                      options, finder->receiver.callback, finder->receiver.context);
    }
    finder->longest_period = (uint32_t)longest;
    finder->blind_reach = abelrun_longest_filtered(finder->settings, longest);
    return status;
}

static abelrun_status feed(struct finder *finder, const char *letters, size_t count, size_t *taken)
{
    const struct vectors_finder *self = (struct vectors_finder *)finder;
    *taken = LESSER(count, DETECTOR_TURN);
    finder->steps += self->detectors.count * *taken / 64;
    abelrun_status status = ABELRUN_OK;
    for (size_t i = 0; i < self->detectors.count && status == ABELRUN_OK; i++)
        status = abelrun_detector_feed(self->detectors.items[i], letters, *taken);
    return status;
}

static uint64_t settled(const struct finder *finder)
{
    const struct vectors_finder *self = (const struct vectors_finder *)finder;
    uint64_t earliest = UINT64_MAX;
    for (size_t i = 0; i < self->detectors.count; i++) {
        uint64_t its_own = abelrun_detector_settled(self->detectors.items[i]);
        earliest = LESSER(earliest, its_own);
    }
    return earliest;
}

static abelrun_status finish(struct finder *finder)
{
    const struct vectors_finder *self = (struct vectors_finder *)finder;
    abelrun_status status = ABELRUN_OK;
    for (size_t i = 0; i < self->detectors.count && status == ABELRUN_OK; i++)
        status = abelrun_detector_finish(self->detectors.items[i]);
    return status;
}

static void reset(struct finder *finder)
{
    const struct vectors_finder *self = (struct vectors_finder *)finder;
    for (size_t i = 0; i < self->detectors.count; i++)
        abelrun_detector_reset(self->detectors.items[i]);
}

static void release(struct finder *finder)
{
    struct vectors_finder *self = (struct vectors_finder *)finder;
    for (size_t i = 0; i < self->detectors.count; i++)
        abelrun_detector_free(self->detectors.items[i]);
    free(self->detectors.items);
}

abelrun_status abelrun_search_new_vectors(abelrun_search **search, const abelrun_vector *vectors,
                                          size_t count, const abelrun_options *options,
                                          abelrun_callback callback, void *context)
{
    static const struct finder_type type = {
        sizeof(struct vectors_finder), init, feed, settled, finish, reset, release};
    *search = NULL;
    struct settings settings;
    abelrun_status status = vectors && count && callback ? abelrun_settings_init(&settings, options)
                                                         : ABELRUN_BAD_ARGUMENT;
    if (status != ABELRUN_OK)
        return status;
    abelrun_vector *fitted = calloc(count, sizeof *fitted);
    if (!fitted)
        return ABELRUN_NO_MEMORY;
    memcpy(fitted, vectors, count * sizeof *fitted);
    for (size_t i = 0; i < count && status == ABELRUN_OK; i++)
        status = abelrun_vector_fit(&fitted[i], &settings.alphabet);
    count = abelrun_vectors_distinct(fitted, count);
    struct receiver receiver = {callback, context};
    if (status == ABELRUN_OK)
        status =
            count > MOST_DETECTORS && !settings.use_paper
                ? abelrun_search_new_sieve(search, fitted, count, options, receiver)
                : abelrun_search_new_runs(search, &type, &(struct vectors_question){fitted, count},
                                          options, receiver);
    free(fitted);
    return status;
}
