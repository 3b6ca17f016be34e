/* The search for loci. docs/loci-model.md defines what it looks for.
 *
 *   propose    seeds mark the islands that may repeat, and give each its candidates
 *   explain    chooses the parts of those that save most bits, which are the loci
 *   describe   turns each locus's alignment into a result
 *
 * At each seed one copy is taken as a motif, aligned outwards, and revised to the consensus of its
 * copies. Tracts are grown from the places that they explain about as well. The search is not
 * exhaustive:
 *
 *   - A repeat needs a seed in about every 512 letters.
 *   - A unit of 25 to 512 letters is tried only if exact matches cover 40% of a copy, or recur a
 * few copies away.
 *   - Once a letter has been aligned about 32 times, the longer periods are left untried there,
 *     unless they repeat exactly. Given motifs are still tried.
 *   - Given motifs with over 1,024 letters in all share too many words for each to be tried. A word
 *     then leads only to its shortest motif. Repeats of up to 500 letters are also found as if no
 *     motif were given, and named after the nearest one.
 *
 * An island is searched as one window, once no later seed can change it. So nothing depends on how
 * the letters are fed, or on where the record starts. Only a gap, or a limit on memory, cuts an
 * island into several windows. Positions here count from PADDING before the record's start. */
#include "library/loci/loci.h"

#include "library/loci/describe/describer.h"
#include "library/loci/explain/inner.h"
#include "library/loci/explain/verdicts.h"
#include "library/loci/propose/proposer.h"

/* Fewer new letters than this are not worth a look for seeds. */
#define LEAST_STEP 256

struct loci_finder {
    struct finder finder;
    struct model model;
    struct given_motifs given;
    bool reports_candidates;
    struct interest interest;
    uint64_t window_length, lookahead, horizon;

    struct history history;
    struct seeds seeds;
    uint64_t blind_end; /* of the last island that would differ if the record had begun earlier */
    struct window window;
    struct proposer proposer;
    struct explanation explanation;
    struct describer describer;
};

/* How much of a window is reported now. */
struct cut {
    ptrdiff_t position;
    size_t loci;
    bool leaves_open; /* the last of those */
};

/* A locus that lies across the wished position is searched again, with a whole window ahead of it.
 * One that had half of that already stays open. */
static struct cut choose_cut(locus_list *found, ptrdiff_t wished, ptrdiff_t length)
{
    size_t index = abelrun_first_locus_after(found->items, found->count, wished);
    if (index == found->count)
        return (struct cut){wished, index};
    struct candidate *part = &found->items[index].part;
    struct span *span = &part->alignment.span;
    if (span->from > length / 2)
        return (struct cut){LESSER(span->from, wished), index};
    /* A shuffled one goes on from its last whole block. */
    if (part->kind == SHUFFLED)
        span->to -= column_of(span->to + abelrun_last_diagonal(&part->alignment), period_of(part));
    return (struct cut){span->to, index + 1, true};
}

static bool is_variant(const struct loci_finder *loci, const struct candidate *part)
{
    for (size_t i = 0; i < loci->given.list.count && loci->model.settings->variants; i++)
        if (loci->given.list.items[i].motif.period == period_of(part))
            return true;
    return false;
}

/* With given motifs, the others get no line. */
static bool gets_line(const struct loci_finder *loci, const struct candidate *part)
{
    if (loci->seeds.has_long_chains)
        return part->kind == SHUFFLED && period_of(part) > LONGEST_CHAIN_PERIOD;
    return !loci->given.list.count || part->given.motif || part->verdict || is_variant(loci, part);
}

/* Reports the loci from `first` up to the cut. */
static abelrun_status describe(struct loci_finder *loci, size_t first, struct cut cut,
                               uint64_t origin)
{
    abelrun_status status = ABELRUN_OK;
    for (size_t i = first; i < cut.loci && status == ABELRUN_OK; i++) {
        const struct locus *locus = &loci->explanation.loci.items[i];
        if (gets_line(loci, &locus->part))
            status = abelrun_describe(&loci->describer, locus, origin - PADDING,
                                      cut.leaves_open && i + 1 == cut.loci);
    }
    return status;
}

/* The repeats inside those inside a unit are found too, and so on. */
static abelrun_status report_inner_loci(struct loci_finder *loci, const candidate_list *candidates,
                                        uint64_t origin)
{
    struct explanation *explanation = &loci->explanation;
    abelrun_status status = ABELRUN_OK;
    for (size_t first = 0, end; (end = explanation->loci.count) > first && !status; first = end)
        status = abelrun_explain_inside(explanation, first, candidates)
                     ? describe(loci, end, (struct cut){.loci = explanation->loci.count}, origin)
                     : ABELRUN_NO_MEMORY;
    return status;
}

static abelrun_status report_candidates(struct loci_finder *loci, const candidate_list *candidates,
                                        uint64_t origin, ptrdiff_t before)
{
    locus_list *found = &loci->explanation.loci;
    const size_t chosen = found->count;
    abelrun_status status = ABELRUN_OK;
    for (uint32_t i = 0; i < candidates->count && status == ABELRUN_OK; i++) {
        if (!abelrun_explain_alone(&loci->explanation, candidates, i, loci->given.list.count))
            return ABELRUN_NO_MEMORY;
        struct cut cut = {before, chosen};
        while (cut.loci < found->count && locus_span(&found->items[cut.loci]).from < before)
            cut.loci++;
        status = describe(loci, chosen, cut, origin);
        found->count = chosen;
    }
    return status;
}

/* Explains the letters from `from` to `to`. It reports up to about `*end`, and moves that there. */
static abelrun_status search_window(struct loci_finder *loci, uint64_t from, uint64_t to,
                                    uint64_t *end)
{
    struct explanation *explanation = &loci->explanation;
    const candidate_list *candidates = NULL;
    abelrun_explanation_clear(explanation);
    if (abelrun_window_set(&loci->window, &loci->model, history_at(&loci->history, from),
                           to - from))
        candidates = abelrun_propose(&loci->proposer, &loci->seeds, &loci->window, from,
                                     loci->describer.is_open ? &loci->describer.open : NULL);
    loci->finder.steps = proposer_steps(&loci->proposer);
    if (!candidates || !abelrun_explain(explanation, candidates->items, candidates->count))
        return ABELRUN_NO_MEMORY;

    locus_list *found = &explanation->loci;
    struct cut cut = choose_cut(found, (ptrdiff_t)(*end - from), (ptrdiff_t)(to - from));
    *end = from + (uint64_t)cut.position;
    if (loci->reports_candidates)
        return report_candidates(loci, candidates, from, cut.position);
    abelrun_status status = found->count && found->items->part.continues
                                ? ABELRUN_OK
                                : abelrun_close_line(&loci->describer);
    status = status ? status : describe(loci, 0, cut, from);
    explanation->loci.count = cut.loci;
    return status || !loci->model.settings->keep_redundant || loci->seeds.has_long_chains
               ? status
               : report_inner_loci(loci, candidates, from);
}

static uint64_t first_open_position(const struct loci_finder *loci)
{
    return abelrun_first_open_position(&loci->seeds.islands, loci->seeds.cursor, loci->horizon);
}

/* Searches the first window of an island's part. Sets `*done` to where the next one starts. */
static abelrun_status search_part(struct loci_finder *loci, struct island_part part, uint64_t *done)
{
    const struct span letters =
        abelrun_until_gap(history_at(&loci->history, part.from), (ptrdiff_t)(part.to - part.from));
    /* A window has its whole length, so the letters after a gap wait for the next call. */
    *done = part.from + (loci->describer.is_open ? 0 : (uint64_t)letters.from);
    if (*done > part.from)
        return ABELRUN_OK;
    if (letters.from >= GAP_LENGTH || letters.from == letters.to)
        return abelrun_close_line(&loci->describer);
    uint64_t end = *done = part.from + (uint64_t)letters.to;
    /* An array goes on across a window's end, but a repeat inside its unit would be cut in two. */
    if (!part.is_last && end == part.to)
        *done = (end = abelrun_locus_seeds_lull(&loci->seeds, end)) - loci->lookahead;
    return search_window(loci, part.from, end, done);
}

/* A part that the next one goes on from is searched for the sake of that. */
static bool is_worth_searching(const struct loci_finder *loci, struct island_part part)
{
    const struct interest *interest = &loci->interest;
    return part.from < part.to && (part.is_clear || !loci->finder.began_midway) &&
           (!interest->covers || !part.is_last || loci->describer.is_open ||
            interest->covers(interest->context, GREATER(part.from, PADDING) - PADDING,
                             GREATER(part.to, PADDING) - PADDING));
}

/* Searches every window that the seeds so far have settled. `end` is the record's, if it is known.
 */
static abelrun_status search_islands(struct loci_finder *loci, uint64_t end)
{
    struct islands *islands = &loci->seeds.islands;
    const struct progress progress = {loci->seeds.cursor, loci->horizon, end};
    abelrun_status status = ABELRUN_OK;
    for (struct island_part part;
         status == ABELRUN_OK &&
         abelrun_next_part(islands, progress, loci->window_length, &part);) {
        uint64_t done = part.to;
        if (is_worth_searching(loci, part))
            status = search_part(loci, part, &done);
        loci->blind_end = part.is_clear ? loci->blind_end : done;
        abelrun_locus_seeds_drop(&loci->seeds, done);
        if (pass_to(islands, done) && status == ABELRUN_OK)
            status = abelrun_close_line(&loci->describer);
    }
    const struct island *waiting = waiting_island(islands);
    const uint64_t clear = first_clear_position(loci->horizon);
    if ((!waiting || waiting->from >= clear) && first_open_position(loci) >= clear)
        loci->finder.blind_reach = GREATER(loci->blind_end, clear) - PADDING;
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
    const uint64_t needed = LESSER(first_open_position(loci),
                                   GREATER(loci->seeds.cursor, loci->horizon) - loci->horizon);
    if (!(*taken = abelrun_take_letters(&loci->history, GREATER(needed, 2 * PADDING) - 2 * PADDING,
                                        letters, count)))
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
    return loci->describer.is_open ? loci->describer.open_line.start
                                   : GREATER(first_open_position(loci), PADDING) - PADDING;
}

bool abelrun_open_locus(const struct finder *finder, abelrun_run *locus)
{
    const struct describer *describer = &((const struct loci_finder *)finder)->describer;
    if (!describer->is_open)
        return false;
    *locus = abelrun_line_run(&describer->open_line);
    /* Only the price of its last copy can still rise, and no letter costs a byte. */
    return locus->copies > 2 &&
           locus->score_tenths >= finder->settings->min_score_tenths + 80 * (uint64_t)locus->period;
}

static void reset(struct finder *finder)
{
    struct loci_finder *loci = (struct loci_finder *)finder;
    finder->blind_reach = NO_HANDOVER;
    history_restart(&loci->history, 0);
    abelrun_locus_seeds_reset(&loci->seeds);
    loci->blind_end = 0;
    loci->describer.is_open = false;
    abelrun_reporter_forget(&loci->describer.reporter, UINT64_MAX);
}

/* With given motifs, the only others that matter are short competitors and long relatives. */
static uint32_t longest_period(const struct loci_finder *loci)
{
    uint32_t given = loci->given.longest_period;
    return given ? GREATER((uint32_t)TUNING.short_motif, longest_relative(given))
                 : longest_reported(&loci->describer.reporter);
}

static abelrun_status init(struct finder *finder, const void *question,
                           const abelrun_options *options)
{
    struct loci_finder *loci = (struct loci_finder *)finder;
    const struct loci_question *asked = question;
    abelrun_model_init(&loci->model, finder->settings);
    loci->interest = asked->interest;
    loci->seeds.has_long_chains = asked->is_for_long_shuffled;
    abelrun_describer_init(&loci->describer, &loci->model, options->alignments);
    abelrun_status status = abelrun_reporter_init(&loci->describer.reporter, finder,
                                                  &asked->periods, options, ABELRUN_KIND_TANDEM);
    if (status == ABELRUN_OK)
        status = abelrun_given_init(&loci->given, &loci->model, options);
    if (status != ABELRUN_OK)
        return status;
    loci->reports_candidates = options->candidates;
    loci->model.longest_period = longest_period(loci);
    if (!abelrun_locus_seeds_init(&loci->seeds, &loci->model, &loci->history, &loci->given))
        return ABELRUN_NO_MEMORY;

    /* Past the cut there must be room for two copies of any unit. */
    loci->lookahead =
        5 * (uint64_t)GREATER(loci->model.longest_period, (uint32_t)TUNING.sample_letters) / 2;
    loci->window_length = GREATER((uint64_t)TUNING.window, 3 * loci->lookahead);
    loci->horizon = abelrun_locus_seeds_horizon(&loci->seeds);
    size_t needed = loci->window_length + loci->horizon + LEAST_STEP + 4 * PADDING;
    abelrun_history_init(&loci->history, finder->settings, needed, HISTORY_STEP);
    /* Letters are mostly forgotten long before they fill it. */
    loci->history.limit = whole_lines(needed + needed / 4);
    loci->history.holds_sets = true;
    return ABELRUN_OK;
}

static void release(struct finder *finder)
{
    struct loci_finder *loci = (struct loci_finder *)finder;
    abelrun_given_free(&loci->given);
    abelrun_history_free(&loci->history);
    abelrun_locus_seeds_free(&loci->seeds);
    free(loci->window.reversed.items);
    abelrun_proposer_free(&loci->proposer);
    abelrun_explanation_free(&loci->explanation);
    abelrun_describer_free(&loci->describer);
}

const struct finder_type abelrun_loci_finder = {
    sizeof(struct loci_finder), init, feed, settled, finish, reset, release};
