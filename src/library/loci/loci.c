/* The search for loci. docs/loci-model.md defines what it looks for.
 *
 *   seeds         mark the places that may repeat, and the islands around them
 *   window        is one island, or a part of a long one
 *   gather        turns its seeds into candidates: motifs and vectors, each with its alignment
 *   explanation   is the parse of the window among those candidates that saves most bits
 *   lines         turns that into results
 *
 * A window waits until no later seed can change it, so nothing depends on how the letters are fed.
 * Positions here count from PADDING before the record's start. */
#include "library/loci/gather.h"
#include "library/loci/lines.h"

/* Fewer new letters than this are not worth a look for seeds. */
#define LEAST_STEP 256

struct loci_finder {
    struct finder finder;
    struct model model;
    struct wanted wanted;
    uint64_t window_length, lookahead, horizon;

    struct history history;
    struct seeds seeds;
    uint64_t done;      /* the last window of a long island was cut here */
    uint64_t doubt_end; /* of the last island that would differ if the record had begun earlier */
    struct gatherer gatherer;
    struct candidates candidates;
    struct explanation explanation;
    struct lines lines;
    struct outlet outlet;
};

/* Explains the letters from `from` to `to`, and reports up to about `*cut`. */
static abelrun_status search_window(struct loci_finder *loci, uint64_t from, uint64_t to,
                                    bool is_whole, ptrdiff_t *cut)
{
    struct candidates *all = &loci->candidates;
    /* Wanted motifs are for one strand, and an open locus could not be followed on the other. */
    if (!abelrun_window_set(&all->window, history_at(&loci->history, from), to - from,
                            is_whole && !loci->wanted.motifs.count) ||
        !abelrun_candidates_begin(all))
        return ABELRUN_NO_MEMORY;
    struct carry carry;
    bool is_carried = abelrun_lines_carry(&loci->lines, all, &carry);
    abelrun_gather(&loci->gatherer, all, &loci->seeds, from);
    abelrun_explain(&loci->explanation, all, is_carried ? &carry : NULL);
    loci->finder.steps += all->steps;
    if (all->is_out_of_memory)
        return ABELRUN_NO_MEMORY;
    return abelrun_lines_report(&loci->lines, &loci->explanation, all, from, cut);
}

/* Had the record begun earlier, the seeds and islands before this position might differ. */
static uint64_t first_clear_position(const struct loci_finder *loci)
{
    return 2 * PADDING + loci->horizon;
}

/* No island that is still to come, or still to be searched, starts before this position. */
static uint64_t first_open_position(const struct loci_finder *loci)
{
    const struct islands *islands = &loci->seeds.islands;
    uint64_t position = GREATER(loci->seeds.cursor, loci->horizon) - loci->horizon;
    if (islands->front < islands->list.count)
        position = LESSER(position, islands->list.items[islands->front].from);
    return GREATER(position, loci->done);
}

/* Searches every window that the seeds so far have settled. `end` is the record's, if it is known.
 */
static abelrun_status search_islands(struct loci_finder *loci, uint64_t end)
{
    struct islands *islands = &loci->seeds.islands;
    struct finder *finder = &loci->finder;
    abelrun_status status = ABELRUN_OK;
    while (status == ABELRUN_OK && islands->front < islands->list.count) {
        struct island island = islands->list.items[islands->front];
        island.to = LESSER(island.to, end);
        uint64_t from = GREATER(island.from, loci->done),
                 to = LESSER(island.to, from + loci->window_length);
        if (end == UINT64_MAX && to + loci->horizon >= loci->seeds.cursor)
            break;
        bool is_last = to == island.to, is_clear = island.from >= first_clear_position(loci);
        ptrdiff_t cut = (ptrdiff_t)(to - from - (is_last ? 0 : loci->lookahead));
        if (is_clear || !finder->began_midway)
            status = search_window(loci, from, to, is_last && from == island.from, &cut);
        loci->done = from + (uint64_t)cut;
        loci->doubt_end = is_clear ? loci->doubt_end : loci->done;
        abelrun_locus_seeds_drop(&loci->seeds, loci->done);
        islands->front += is_last;
    }
    ARRAY_COMPACT(&islands->list, &islands->front);
    bool has_doubts = islands->front < islands->list.count &&
                      islands->list.items[islands->front].from < first_clear_position(loci);
    if (!has_doubts && first_open_position(loci) >= first_clear_position(loci))
        finder->blind_reach = GREATER(loci->doubt_end, first_clear_position(loci)) - PADDING;
    return status;
}

/* Looks for the seeds before `limit`. */
static abelrun_status advance(struct loci_finder *loci, uint64_t limit)
{
    abelrun_status status = ABELRUN_OK;
    while (status == ABELRUN_OK && loci->seeds.cursor < limit)
        status = abelrun_locus_seeds_advance(&loci->seeds, limit) ? search_islands(loci, UINT64_MAX)
                                                                  : ABELRUN_NO_MEMORY;
    return status;
}

static abelrun_status feed(struct finder *finder, const char *letters, size_t count, size_t *taken)
{
    struct loci_finder *loci = (struct loci_finder *)finder;
    if ((!history_end(&loci->history) && !abelrun_pad(&loci->history)) ||
        !(*taken = abelrun_history_append(&loci->history, letters, count)))
        return ABELRUN_NO_MEMORY;
    uint64_t limit = history_end(&loci->history) - SEED_LOOKAHEAD;
    return limit > loci->seeds.cursor + LEAST_STEP ? advance(loci, limit) : ABELRUN_OK;
}

static abelrun_status finish(struct finder *finder)
{
    struct loci_finder *loci = (struct loci_finder *)finder;
    uint64_t end = history_end(&loci->history);
    if (!end)
        return ABELRUN_OK;
    abelrun_status status =
        abelrun_pad(&loci->history) ? advance(loci, end + 1) : ABELRUN_NO_MEMORY;
    return status == ABELRUN_OK ? search_islands(loci, end) : status;
}

static uint64_t settled(const struct finder *finder)
{
    const struct loci_finder *loci = (const struct loci_finder *)finder;
    const struct lines *lines = &loci->lines;
    uint64_t start =
        lines->is_open ? lines->open.start - lines->open.head : first_open_position(loci);
    return start - LESSER(start, PADDING);
}

static void reset(struct finder *finder)
{
    struct loci_finder *loci = (struct loci_finder *)finder;
    finder->blind_reach = NO_HANDOVER;
    history_restart(&loci->history, 0);
    abelrun_locus_seeds_reset(&loci->seeds);
    loci->done = loci->doubt_end = loci->lines.inner_end = 0;
    loci->lines.is_open = false;
    abelrun_outlet_forget(&loci->outlet, UINT64_MAX);
}

/* With wanted motifs, the only others that matter are their short rivals and their long kin. */
static uint32_t longest_period(const struct loci_finder *loci)
{
    uint32_t wanted = loci->wanted.longest_period;
    if (wanted)
        return GREATER((uint32_t)TUNING.short_motif, wanted + lag_slack(wanted));
    return outlet_longest_period(&loci->outlet);
}

static abelrun_status init(struct finder *finder, const void *question,
                           const abelrun_options *options)
{
    struct loci_finder *loci = (struct loci_finder *)finder;
    const struct settings *settings = finder->settings;
    abelrun_model_init(&loci->model, settings);
    abelrun_status status =
        abelrun_outlet_init(&loci->outlet, finder, &loci->model, question, options);
    if (status == ABELRUN_OK)
        status = abelrun_wanted_motifs_init(&loci->wanted, &loci->model, options);
    if (status != ABELRUN_OK)
        return status;
    loci->lines.outlet = &loci->outlet;
    loci->lines.reports_candidates = options->candidates;
    loci->model.longest_period = longest_period(loci);
    loci->candidates.window.model = &loci->model;
    loci->candidates.wanted = &loci->wanted;
    if (!abelrun_locus_seeds_init(&loci->seeds, &loci->model, &loci->history, &loci->wanted))
        return ABELRUN_NO_MEMORY;

    /* Past the cut there must be room for two copies of any unit. */
    loci->lookahead =
        GREATER((uint64_t)TUNING.window / 8, 5 * (uint64_t)loci->model.longest_period / 2);
    loci->window_length = GREATER((uint64_t)TUNING.window, 3 * loci->lookahead);
    loci->horizon = abelrun_locus_seeds_horizon(&loci->seeds);
    abelrun_history_init(&loci->history, settings,
                         loci->window_length + loci->horizon + LEAST_STEP + 4 * PADDING,
                         4 * (size_t)TUNING.window);
    loci->history.holds_sets = true;
    return ABELRUN_OK;
}

static void release(struct finder *finder)
{
    struct loci_finder *loci = (struct loci_finder *)finder;
    abelrun_wanted_motifs_free(&loci->wanted);
    abelrun_history_free(&loci->history);
    abelrun_locus_seeds_free(&loci->seeds);
    free(loci->gatherer.matches.items);
    free(loci->gatherer.by_octave.items);
    abelrun_candidates_free(&loci->candidates);
    abelrun_explanation_free(&loci->explanation);
    abelrun_lines_free(&loci->lines);
    abelrun_outlet_free(&loci->outlet);
}

abelrun_status abelrun_search_new_loci(abelrun_search **search, const abelrun_period_range *ranges,
                                       size_t count, const abelrun_options *options,
                                       abelrun_callback callback, void *context)
{
    static const struct finder_type type = {
        sizeof(struct loci_finder), init, feed, settled, finish, reset, release};
    struct period_question question = {ranges, count};
    return abelrun_search_new(search, &type, ranges && count ? &question : NULL, options,
                              (struct receiver){callback, context});
}
