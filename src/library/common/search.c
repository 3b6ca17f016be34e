/* Results flow one way: finder, sorter, redundancy rule, the caller's callback.
 *
 * On the way the search works out its handover. Had the record begun earlier, some results near the
 * first letter would differ: they all end by `cut_reach`. Under the redundancy rule, so might the
 * fate of any result that overlaps one of those: they all end by `overlap_reach`. That spreads
 * no further, since a result drops others whether or not it is dropped itself. */
#include "library/common/search.h"

#include "library/common/history.h"
#include "library/common/kinds.h"
#include "library/common/redundancy.h"
#include "library/common/sorter.h"

struct abelrun_search {
    struct settings settings;
    const struct finder_type *type;
    struct finder *finder;
    bool drops_redundant;
    struct sorter sorter;
    struct redundancy redundancy;
    struct receiver receiver;

    uint64_t sorted, settled; /* results that start before these have left the sorter, the search */
    uint64_t cut_reach, overlap_reach;
    abelrun_status status;
};

static void keep_first_failure(abelrun_search *search, abelrun_status status)
{
    if (search->status == ABELRUN_OK)
        search->status = status;
}

/* A stage can only stop the one before it, so the reason is kept here. */
static int stop_unless(abelrun_search *search, bool stored)
{
    if (!stored)
        keep_first_failure(search, ABELRUN_NO_MEMORY);
    return !stored;
}

static uint64_t cut_reach(const abelrun_search *search)
{
    return GREATER(search->cut_reach, search->finder->blind_reach);
}

static int take_kept(const abelrun_run *run, void *context)
{
    const abelrun_search *search = context;
    const unsigned shown = search->finder->shown_kinds;
    return (!shown || has_kind(shown, kind_of(run))) &&
           search->receiver.callback(run, search->receiver.context);
}

static int take_sorted(const abelrun_run *run, void *context)
{
    abelrun_search *search = context;
    INVARIANT(run->start >= search->sorted && run->start < run->end);
    if (run->start == 0)
        search->cut_reach = GREATER(search->cut_reach, run->end);
    if (!search->drops_redundant)
        return take_kept(run, search);
    if (run->start < cut_reach(search))
        search->overlap_reach = GREATER(search->overlap_reach, run->end);
    return stop_unless(search, abelrun_redundancy_add(&search->redundancy, run));
}

static int take_found(const abelrun_run *run, void *context)
{
    abelrun_search *search = context;
    if (search->finder->reports_in_order)
        return take_sorted(run, search);
    return stop_unless(search, abelrun_sorter_add(&search->sorter, run));
}

/* Passes on what it can, given that all results starting before `settled` have been found. */
static void release(abelrun_search *search, uint64_t settled)
{
    if (search->status != ABELRUN_OK)
        return;
    keep_first_failure(search, abelrun_sorter_release(&search->sorter, settled,
                                                      &(struct receiver){take_sorted, search}));
    search->sorted = GREATER(search->sorted, settled);
    if (search->drops_redundant && search->status == ABELRUN_OK)
        keep_first_failure(search,
                           abelrun_redundancy_release(&search->redundancy, &settled,
                                                      &(struct receiver){take_kept, search}));
    search->finder->passed_on = search->settled = GREATER(search->settled, settled);
}

abelrun_status abelrun_search_feed(abelrun_search *search, const char *letters, size_t count)
{
    for (size_t done = 0, taken = 0; done < count && search->status == ABELRUN_OK; done += taken) {
        keep_first_failure(
            search, search->type->feed(search->finder, letters + done, count - done, &taken));
        release(search, search->type->settled(search->finder));
    }
    return search->status;
}

uint64_t abelrun_search_settled(const abelrun_search *search)
{
    return search->settled;
}

void abelrun_search_begin_midway(abelrun_search *search)
{
    search->finder->began_midway = true;
}

uint64_t abelrun_search_handover(const abelrun_search *search)
{
    uint64_t cut = cut_reach(search);
    return search->sorted > cut ? GREATER(cut, search->overlap_reach) : NO_HANDOVER;
}

uint64_t abelrun_search_steps(const abelrun_search *search)
{
    return search->finder->steps;
}

abelrun_status abelrun_search_finish(abelrun_search *search)
{
    if (search->status == ABELRUN_OK)
        keep_first_failure(search, search->type->finish(search->finder));
    release(search, UINT64_MAX);
    abelrun_status status = search->status;
    abelrun_search_reset(search);
    return status;
}

void abelrun_search_reset(abelrun_search *search)
{
    search->type->reset(search->finder);
    abelrun_sorter_reset(&search->sorter);
    abelrun_redundancy_reset(&search->redundancy);
    search->sorted = search->settled = search->cut_reach = search->overlap_reach = 0;
    search->finder->passed_on = 0;
    search->finder->began_midway = false;
    search->status = ABELRUN_OK;
}

struct finder *abelrun_finder_new(const struct finder_type *type, const struct settings *settings,
                                  struct receiver receiver)
{
    const size_t size = whole_lines(type->size);
    struct finder *finder = aligned_alloc(CACHE_LINE, size);
    if (finder)
        *(struct finder *)memset(finder, 0, size) =
            (struct finder){.settings = settings, .receiver = receiver};
    return finder;
}

void abelrun_finder_free(const struct finder_type *type, struct finder *finder)
{
    if (finder)
        type->release(finder);
    free(finder);
}

void abelrun_search_free(abelrun_search *search)
{
    if (!search)
        return;
    abelrun_finder_free(search->type, search->finder);
    abelrun_sorter_free(&search->sorter);
    abelrun_redundancy_free(&search->redundancy);
    free(search);
}

static abelrun_status add_finder(abelrun_search *search, const void *question,
                                 const abelrun_options *options)
{
    struct finder *finder = search->finder =
        abelrun_finder_new(search->type, &search->settings, (struct receiver){take_found, search});
    if (!finder)
        return ABELRUN_NO_MEMORY;
    abelrun_options in_full = abelrun_options_in_full(options);
    abelrun_status status = search->type->init(finder, question, &in_full);
    search->drops_redundant = finder->has_redundancy_rule && !search->settings.keep_redundant;
    return status;
}

abelrun_status abelrun_search_new(abelrun_search **search, const struct finder_type *type,
                                  const void *question, const abelrun_options *options,
                                  struct receiver receiver)
{
    *search = NULL;
    if (!question || !receiver.callback)
        return ABELRUN_BAD_ARGUMENT;
    abelrun_search *made = calloc(1, sizeof *made);
    if (!made)
        return ABELRUN_NO_MEMORY;
    made->type = type;
    made->receiver = receiver;
    abelrun_status status = abelrun_settings_init(&made->settings, options);
    if (status == ABELRUN_OK)
        status = add_finder(made, question, options);
    if (status != ABELRUN_OK) {
        abelrun_search_free(made);
        return status;
    }
    abelrun_search_reset(made);
    *search = made;
    return ABELRUN_OK;
}
