/* The search for reversals. docs/reversals.md defines what it looks for.
 *
 *   seeds     are words that stand turned a little earlier; those near each other form an island
 *   pairs     grow a seed into two arms
 *   arrays    look for more copies around those
 *   rivals    say if a tandem locus or composition explains the letters as well
 *   results   describe what is left, and drop what a better one overlaps
 *
 * The two kinds never meet. An island is searched once no later seed can change it, with the
 * letters within `reach` of it. Positions here count from PADDING before the record's start. */
#include "library/reversals/island.h"

struct reversal_finder {
    struct finder finder;
    struct model model;
    struct history history;
    uint64_t reach;
    uint64_t horizon; /* how far before the cursor a new seed's island can begin */

    struct reversal_seeds seeds[2];
    size_t kinds;
    uint64_t cursor;    /* the words that start before this have been looked at */
    uint64_t blind_end; /* of the reversals that would differ if the record had begun earlier */
    uint64_t settled;
    struct island_search search;
    struct results results;
};

/* Searches every island, or part of a long one, that later seeds cannot change. `end` is the
 * record's, if it is known. */
static bool search_islands(struct reversal_finder *finder, struct reversal_seeds *seeds,
                           struct pair_queue *queue, uint64_t end)
{
    struct islands *islands = &queue->islands;
    const struct progress progress = {finder->cursor, finder->horizon + finder->reach, end};
    for (struct island_part part; waiting_island(islands); pass_to(islands, part.to)) {
        const bool is_settled =
            abelrun_next_part(islands, progress, (uint64_t)REVERSAL.window, &part);
        if (!part.is_clear)
            finder->blind_end =
                GREATER(finder->blind_end, waiting_island(islands)->to + finder->reach);
        if (!is_settled)
            break;
        struct seeded seeded = {seeds,
                                queue->list.items + queue->front,
                                0,
                                queue == &seeds->queues[OVERLAPPING],
                                GREATER(part.from, PADDING + finder->reach) - finder->reach,
                                LESSER(part.to + finder->reach, end)};
        for (; queue->front < queue->list.count && queue->list.items[queue->front].later < part.to;
             queue->front++)
            seeded.count++;
        if (seeded.count && (part.is_clear || !finder->finder.began_midway) &&
            !abelrun_search_island(&finder->search, &finder->history, &seeded, &finder->results))
            return false;
    }
    ARRAY_COMPACT(&queue->list, &queue->front);
    return true;
}

/* What overlaps a reversal that may differ has a fate that may differ too. */
static void note_handover(struct reversal_finder *finder, uint64_t first_start)
{
    const uint64_t blind = GREATER(
        finder->blind_end, first_clear_position(finder->horizon + finder->reach) + finder->reach);
    const run_list *waiting = &finder->results.waiting;
    if (finder->finder.blind_reach != NO_HANDOVER || first_start < blind)
        return;
    finder->finder.blind_reach = blind - PADDING;
    for (size_t i = 0; i < waiting->count; i++)
        if (waiting->items[i].start < blind - PADDING)
            finder->finder.blind_reach = GREATER(finder->finder.blind_reach, waiting->items[i].end);
}

/* Looks for the seeds before `limit`, and searches what they settle. */
static abelrun_status advance(struct reversal_finder *finder, uint64_t limit, uint64_t end)
{
    struct reversal_seeds *const last = finder->seeds + finder->kinds;
    for (size_t count; finder->cursor < limit; finder->cursor += count) {
        count = LESSER(limit - finder->cursor, SEED_TILE);
        for (struct reversal_seeds *seeds = finder->seeds; seeds < last; seeds++)
            if (!abelrun_find_word_pairs(seeds, &finder->history, finder->cursor, count))
                return ABELRUN_NO_MEMORY;
    }
    uint64_t open = UINT64_MAX;
    for (struct reversal_seeds *seeds = finder->seeds; seeds < last; seeds++) {
        for (struct pair_queue *queue = seeds->queues; queue < seeds->queues + PAIR_QUEUES;
             queue++) {
            if (!search_islands(finder, seeds, queue, end))
                return ABELRUN_NO_MEMORY;
            open = LESSER(open, abelrun_first_open_position(&queue->islands, finder->cursor,
                                                            finder->horizon));
        }
    }
    finder->finder.steps = finder->search.extender.steps;
    const uint64_t first_start = GREATER(open, PADDING + finder->reach) - finder->reach;
    note_handover(finder, first_start);
    finder->settled = end == UINT64_MAX ? first_start - PADDING : UINT64_MAX;
    const abelrun_status status = abelrun_results_release(&finder->results, finder->settled);
    for (size_t i = 0; i < finder->results.waiting.count; i++)
        finder->settled = LESSER(finder->settled, finder->results.waiting.items[i].start);
    return status;
}

static abelrun_status feed(struct finder *base, const char *letters, size_t count, size_t *taken)
{
    struct reversal_finder *finder = (struct reversal_finder *)base;
    struct history *history = &finder->history;
    /* The padding before the first letter that is still needed starts at `settled`. */
    if (!(*taken = abelrun_take_letters(history, finder->settled, letters, count)))
        return ABELRUN_NO_MEMORY;
    return history_end(history) >= finder->cursor + 2 * PADDING
               ? advance(finder, history_end(history) - PADDING, UINT64_MAX)
               : ABELRUN_OK;
}

static abelrun_status finish(struct finder *base)
{
    struct reversal_finder *finder = (struct reversal_finder *)base;
    const uint64_t end = history_end(&finder->history);
    return !end                            ? ABELRUN_OK
           : abelrun_pad(&finder->history) ? advance(finder, end, end)
                                           : ABELRUN_NO_MEMORY;
}

static uint64_t settled(const struct finder *base)
{
    return ((const struct reversal_finder *)base)->settled;
}

static void reset(struct finder *base)
{
    struct reversal_finder *finder = (struct reversal_finder *)base;
    base->blind_reach = NO_HANDOVER;
    for (size_t i = 0; i < finder->kinds; i++)
        abelrun_reversal_seeds_reset(&finder->seeds[i], finder->cursor);
    history_restart(&finder->history, 0);
    finder->cursor = PADDING;
    finder->blind_end = finder->settled = 0;
    abelrun_results_clear(&finder->results);
}

static bool is_possible(const struct reversal_finder *finder, const abelrun_options *options)
{
    return longest_reported(&finder->results.reporter) <= ABELRUN_MAX_REVERSAL_UNIT &&
           options->max_spacer <= ABELRUN_MAX_SPACER && !options->motif_count &&
           !options->both_strands && !options->candidates &&
           (options->kind != ABELRUN_KIND_INVERTED || finder->model.settings->alphabet.is_dna);
}

static abelrun_status init(struct finder *base, const void *question,
                           const abelrun_options *options)
{
    struct reversal_finder *finder = (struct reversal_finder *)base;
    struct island_search *search = &finder->search;
    abelrun_model_init(&finder->model, base->settings);
    finder->results.line = (struct line){&finder->model, options->alignments};
    abelrun_status status = abelrun_reporter_init(&finder->results.reporter, base, question,
                                                  options, ABELRUN_KIND_MIRROR);
    if (status != ABELRUN_OK || !is_possible(finder, options))
        return status ? status : ABELRUN_BAD_ARGUMENT;
    for (abelrun_kind kind = ABELRUN_KIND_MIRROR; kind <= ABELRUN_KIND_INVERTED; kind++) {
        const bool is_inverted = kind == ABELRUN_KIND_INVERTED;
        if ((options->kind && options->kind != kind) ||
            (is_inverted && !base->settings->alphabet.is_dna))
            continue;
        if (!abelrun_reversal_seeds_init(&finder->seeds[finder->kinds++], &finder->model, kind,
                                         options->max_spacer) ||
            !abelrun_array_search_init(&search->arrays[is_inverted], &finder->model, kind))
            return ABELRUN_NO_MEMORY;
    }
    search->scene.longest_unit = longest_reported(&finder->results.reporter);
    search->scene.longest_spacer = options->max_spacer;
    finder->horizon = finder->seeds->reach + (uint64_t)TUNING.margin;
    finder->reach = (uint64_t)(search->scene.longest_unit + REVERSAL.array_reach) + finder->horizon;
    const size_t needed = (size_t)REVERSAL.window + 2 * (finder->reach + finder->horizon) +
                          4 * PADDING + HISTORY_STEP;
    abelrun_history_init(&finder->history, base->settings, needed, HISTORY_STEP);
    finder->history.holds_sets = true;
    return abelrun_rivals_init(&search->rivals, options);
}

static void release(struct finder *base)
{
    struct reversal_finder *finder = (struct reversal_finder *)base;
    abelrun_history_free(&finder->history);
    for (size_t i = 0; i < finder->kinds; i++)
        abelrun_reversal_seeds_free(&finder->seeds[i]);
    abelrun_island_search_free(&finder->search);
    abelrun_results_free(&finder->results);
}

abelrun_status abelrun_search_new_reversals(abelrun_search **search,
                                            const abelrun_period_range *ranges, size_t count,
                                            const abelrun_options *options,
                                            abelrun_callback callback, void *context)
{
    static const struct finder_type type = {
        sizeof(struct reversal_finder), init, feed, settled, finish, reset, release};
    struct period_question question = {ranges, count};
    return abelrun_search_new(search, &type, ranges && count ? &question : NULL, options,
                              (struct receiver){callback, context});
}
