/* A search joins the stages: detectors or a scanner, then ordering, then the redundancy rule. */
#include "library/common/redundancy.h"
#include "library/common/sorter.h"
#include "library/common/vector.h"
#include "library/find/detector.h"
#include "library/scan/scanner.h"

/* Detectors take turns on pieces this long, which stay in the cache and keep few runs waiting. */
#define DETECTOR_TURN ((size_t)16384)

struct abelrun_search {
    struct settings settings;
    struct receiver receiver;
    ARRAY(abelrun_detector *) detectors;
    struct scanner *scanner;
    struct sorter sorter;
    struct redundancy redundancy;
    struct rival champion;
    uint64_t settled;
    abelrun_status status;
};

/* A stage can only stop the one before it, so the reason is kept here. */
static int stop_unless(abelrun_search *search, bool stored)
{
    if (!stored)
        search->status = ABELRUN_NO_MEMORY;
    return !stored;
}

static void note(abelrun_search *search, abelrun_status status)
{
    if (search->status == ABELRUN_OK)
        search->status = status;
}

static bool thins(const abelrun_search *search)
{
    return search->scanner && !search->settings.keep_redundant;
}

static int to_order(const abelrun_run *run, void *context)
{
    abelrun_search *search = context;
    if (thins(search) && champion_hides(&search->champion, run))
        return 0;
    return stop_unless(search, abelrun_sorter_add(&search->sorter, run));
}

static int to_redundancy(const abelrun_run *run, void *context)
{
    abelrun_search *search = context;
    return stop_unless(search, abelrun_redundancy_add(&search->redundancy, run));
}

static void release(abelrun_search *search, uint64_t settled)
{
    if (search->status != ABELRUN_OK)
        return;
    struct receiver next =
        thins(search) ? (struct receiver){to_redundancy, search} : search->receiver;
    note(search, abelrun_sorter_release(&search->sorter, settled, &next));
    if (thins(search) && search->status == ABELRUN_OK)
        note(search, abelrun_redundancy_release(&search->redundancy, &settled, &search->receiver));
    search->settled = GREATER(search->settled, settled);
}

abelrun_status abelrun_search_feed(abelrun_search *search, const char *letters, size_t count)
{
    for (size_t done = 0, taken; done < count && search->status == ABELRUN_OK; done += taken) {
        uint64_t settled = UINT64_MAX;
        taken = LESSER(count - done, DETECTOR_TURN);
        if (search->scanner) {
            note(search,
                 abelrun_scanner_feed(search->scanner, letters + done, count - done, &taken));
            settled = abelrun_scanner_settled(search->scanner);
        }
        for (size_t i = 0; i < search->detectors.count && search->status == ABELRUN_OK; i++) {
            note(search, abelrun_detector_feed(search->detectors.items[i], letters + done, taken));
            uint64_t its_own = abelrun_detector_settled(search->detectors.items[i]);
            settled = LESSER(settled, its_own);
        }
        release(search, settled);
    }
    return search->status;
}

uint64_t abelrun_search_settled(const abelrun_search *search)
{
    return search->settled;
}

abelrun_status abelrun_search_finish(abelrun_search *search)
{
    if (search->scanner && search->status == ABELRUN_OK)
        note(search, abelrun_scanner_finish(search->scanner));
    for (size_t i = 0; i < search->detectors.count && search->status == ABELRUN_OK; i++)
        note(search, abelrun_detector_finish(search->detectors.items[i]));
    release(search, UINT64_MAX);
    abelrun_status status = search->status;
    abelrun_search_reset(search);
    return status;
}

void abelrun_search_reset(abelrun_search *search)
{
    if (search->scanner)
        abelrun_scanner_reset(search->scanner);
    for (size_t i = 0; i < search->detectors.count; i++)
        abelrun_detector_reset(search->detectors.items[i]);
    abelrun_sorter_reset(&search->sorter);
    abelrun_redundancy_reset(&search->redundancy);
    search->champion = (struct rival){0};
    search->settled = 0;
    search->status = ABELRUN_OK;
}

void abelrun_search_free(abelrun_search *search)
{
    if (!search)
        return;
    abelrun_scanner_free(search->scanner);
    for (size_t i = 0; i < search->detectors.count; i++)
        abelrun_detector_free(search->detectors.items[i]);
    free(search->detectors.items);
    abelrun_sorter_free(&search->sorter);
    abelrun_redundancy_free(&search->redundancy);
    free(search);
}

static abelrun_status begin(abelrun_search **search, bool valid, const abelrun_options *options,
                            struct receiver receiver)
{
    *search = NULL;
    if (!valid || !receiver.callback)
        return ABELRUN_BAD_ARGUMENT;
    *search = calloc(1, sizeof **search);
    if (!*search)
        return ABELRUN_NO_MEMORY;
    (*search)->receiver = receiver;
    return abelrun_settings_init(&(*search)->settings, options);
}

static abelrun_status conclude(abelrun_search **search, abelrun_status status)
{
    if (status != ABELRUN_OK) {
        abelrun_search_free(*search);
        *search = NULL;
    }
    return status;
}

static abelrun_status add_detectors(abelrun_search *search, const abelrun_vector *given,
                                    size_t count, const abelrun_options *options)
{
    abelrun_vector *vectors = calloc(count, sizeof *vectors);
    if (!vectors || !ARRAY_RESERVE(&search->detectors, count)) {
        free(vectors);
        return ABELRUN_NO_MEMORY;
    }
    memcpy(vectors, given, count * sizeof *vectors);
    abelrun_status status = ABELRUN_OK;
    for (size_t i = 0; i < count && status == ABELRUN_OK; i++)
        status = abelrun_vector_fit(&vectors[i], &search->settings.alphabet);
    count = abelrun_vectors_distinct(vectors, count);
    /* The runs of a single vector end in the order in which they start. */
    bool sorted = count == 1 && !search->settings.anchored;
    struct receiver next = sorted ? search->receiver : (struct receiver){to_order, search};
    for (size_t i = 0; i < count && status == ABELRUN_OK; i++)
        status = abelrun_detector_new(&search->detectors.items[search->detectors.count++],
                                      &vectors[i], options, next.callback, next.context);
    free(vectors);
    return status;
}

abelrun_status abelrun_search_new_vectors(abelrun_search **search, const abelrun_vector *vectors,
                                          size_t count, const abelrun_options *options,
                                          abelrun_callback callback, void *context)
{
    abelrun_status status =
        begin(search, vectors && count, options, (struct receiver){callback, context});
    if (status == ABELRUN_OK)
        status = add_detectors(*search, vectors, count, options);
    return conclude(search, status);
}

static abelrun_status add_scanner(abelrun_search *search, const abelrun_period_range *ranges,
                                  size_t count)
{
    if (search->settings.use_paper)
        return ABELRUN_BAD_ARGUMENT;
    return abelrun_scanner_new(&search->scanner, ranges, count, &search->settings,
                               (struct receiver){to_order, search});
}

abelrun_status abelrun_search_new_periods(abelrun_search **search,
                                          const abelrun_period_range *ranges, size_t count,
                                          const abelrun_options *options, abelrun_callback callback,
                                          void *context)
{
    abelrun_status status =
        begin(search, ranges && count, options, (struct receiver){callback, context});
    return conclude(search, status == ABELRUN_OK ? add_scanner(*search, ranges, count) : status);
}

abelrun_status abelrun_search_new_all_periods(abelrun_search **search,
                                              const abelrun_options *options,
                                              abelrun_callback callback, void *context)
{
    abelrun_status status = begin(search, true, options, (struct receiver){callback, context});
    return conclude(search, status == ABELRUN_OK ? add_scanner(*search, NULL, 0) : status);
}
