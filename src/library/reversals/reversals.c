/* The search for reversals. docs/reversals.md defines what it looks for.
 *
 *   seeds     are words that stand turned a little earlier; those near each other form an island
 *   arms      grow from a seed, and their best part is a pair
 *   arrays    look for more copies around those
 *   rivals    say if a tandem locus or composition explains the letters as well
 *   results   describe what is left, and drop what a better one overlaps
 *
 * The two kinds never meet. An island is searched once no later seed can change it, with the
 * letters that usual arms need. If they prove longer, it is searched again with more. Positions
 * here count from PADDING before the record's start. */
#include "library/reversals/island.h"

struct reversal_finder {
    struct finder finder;
    struct model model;
    struct history history;
    uint64_t reach; /* the furthest that a reversal goes from its island */
    uint64_t window;
    uint64_t horizon; /* how far before the cursor a new seed's island can begin */

    struct reversal_seeds seeds[2];
    size_t kinds;
    uint64_t cursor;    /* the words that start before this have been looked at */
    uint64_t blind_end; /* of the reversals that would differ if the record had begun earlier */
    uint64_t settled;
    struct island_search search;
    struct results results;
};

static uint64_t reach_for(const struct reversal_finder *finder, uint64_t arm)
{
    return arm + (uint64_t)REVERSAL.array_reach + finder->horizon;
}

/* Searches every island, or part of a long one, that later seeds cannot change. `end` is the
 * record's, if it is known. */
static bool search_islands(struct reversal_finder *finder, struct reversal_seeds *seeds,
                           struct pair_queue *queue, uint64_t end)
{
    struct islands *islands = &queue->islands;
    const uint64_t longest = (uint64_t)finder->search.scene.longest_unit;
    while (waiting_island(islands)) {
        const uint64_t arm = LESSER(longest, GREATER(queue->arm, (uint64_t)REVERSAL.usual_arm)),
                       reach = reach_for(finder, arm);
        struct island_part part;
        const bool is_settled = abelrun_next_part(
            islands, (struct progress){finder->cursor, finder->horizon + reach, end},
            finder->window, &part);
        if (!part.is_clear)
            finder->blind_end =
                GREATER(finder->blind_end, waiting_island(islands)->to + finder->reach);
        if (!is_settled)
            break;
        struct seeded seeded = {seeds,
                                queue->list.items + queue->front,
                                0,
                                queue == &seeds->queues[OVERLAPPING],
                                GREATER(part.from, PADDING + reach) - reach,
                                LESSER(part.to + reach, end),
                                arm < longest ? (ptrdiff_t)arm : PTRDIFF_MAX};
        while (queue->front + seeded.count < queue->list.count &&
               seeded.pairs[seeded.count].later < part.to)
            seeded.count++;
        bool is_too_short = false;
        if (seeded.count && (part.is_clear || !finder->finder.began_midway) &&
            !abelrun_search_island(&finder->search, &finder->history, &seeded, &finder->results,
                                   &is_too_short))
            return false;
        queue->arm = is_too_short ? arm * (uint64_t)REVERSAL.arm_growth : 0;
        if (!is_too_short) {
            queue->front += seeded.count;
            pass_to(islands, part.to);
        }
    }
    ARRAY_COMPACT(&queue->list, &queue->front);
    return true;
}

/* What overlaps a reversal that may differ has a fate that may differ too. */
static void note_handover(struct reversal_finder *finder, uint64_t first_start)
{
    const uint64_t blind =
        GREATER(finder->blind_end,
                first_clear_position(
                    finder->horizon +
                    LESSER(finder->reach, reach_for(finder, (uint64_t)REVERSAL.usual_arm))) +
                    finder->reach);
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
    finder->finder.steps = finder->search.arms.extender.steps;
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

static abelrun_status init(struct finder *base, const void *question,
                           const abelrun_options *options)
{
    struct reversal_finder *finder = (struct reversal_finder *)base;
    struct island_search *search = &finder->search;
    abelrun_model_init(&finder->model, base->settings);
    const abelrun_status status = abelrun_reversal_describer_init(
        &finder->results.describer, base, &finder->model, question, options);
    if (status != ABELRUN_OK)
        return status;
    for (abelrun_kind kind = ABELRUN_KIND_MIRROR; kind <= ABELRUN_KIND_INVERTED; kind++) {
        if (!is_sought(kind, base->settings, options))
            continue;
        if (!abelrun_reversal_seeds_init(&finder->seeds[finder->kinds++], &finder->model, kind,
                                         options->max_spacer) ||
            !abelrun_array_search_init(&search->arrays[kind == ABELRUN_KIND_INVERTED],
                                       &finder->model, kind))
            return ABELRUN_NO_MEMORY;
    }
    search->scene.longest_unit = longest_reported(&finder->results.describer.reporter);
    search->scene.longest_spacer = options->max_spacer;
    finder->horizon = finder->seeds->reach + (uint64_t)TUNING.margin;
    finder->reach = reach_for(finder, (uint64_t)search->scene.longest_unit);
    finder->window = GREATER((uint64_t)REVERSAL.window,
                             LESSER((uint64_t)REVERSAL.window_spacers * options->max_spacer,
                                    (uint64_t)REVERSAL.longest_window));
    const size_t needed =
        finder->window + 2 * (finder->reach + finder->horizon) + 4 * PADDING + HISTORY_STEP;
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
    return search_of_periods(search, &type, (struct period_question){ranges, count}, options,
                             (struct receiver){callback, context});
}
