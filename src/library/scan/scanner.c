/* The search by period: the runs of every vector whose period is in a set.
 *
 * There are too many vectors to follow one by one, but every run holds a chain of equal blocks, and
 * whether neighbouring blocks are equal can be asked without knowing their vector. So the work is
 * by period. The record is taken in tiles that fit the cache, with enough older letters kept before
 * each tile to see a chain's first blocks. For each tile and period:
 *
 *   1. The chains that the last tile left open are followed on (chains.c).
 *   2. Kernels list the few places where a new chain could pass the filters (seeds.c).
 *   3. A chain is begun at each, unless a better run hides it (admission.c, covers.h).
 *
 * The chains that ended in the tile are then reported.
 *
 * An open chain is a few numbers, so a run of any length needs no more memory than a short one. A
 * search of all periods has no bound on how far to look back: it holds the record as one tile. */
#include "library/scan/scanner.h"

#include "library/common/invariant.h"
#include "library/common/periods.h"
#include "library/common/search.h"
#include "library/run_kinds/run_kinds.h"
#include "library/scan/admission.h"

/* Every block of a gap looks like its neighbour, so gaps of this many bytes are stepped over. */
#define GAP ((size_t)32)

/* A seed, a word of marks or a try of the covers is one step. */
#define CHAIN_STEPS 16
#define BUSY_TILE 128 /* chains */

struct periods_question {
    const abelrun_period_range *ranges;
    size_t count;
    bool holds_record;
    const abelrun_vector *vectors; /* if given, only these */
    size_t vector_count;
};

struct scanner {
    struct finder finder;
    period_list ranges;
    bool holds_record;
    struct prefix_counts prefix;
    struct chains chains;
    chain_list open, still_open; /* by falling period */
    uint64_t open_start;         /* the earliest among them */
    uint32_t scout;              /* a period, or 0 */
    struct seeds seeds;
    struct seed_list list;
    struct known_blocks known;
};

/* From a seed, back to the block before a chain that is one block longer than needed. */
static size_t lookback(const struct scanner *scanner, size_t period)
{
    return (seeds_blocks(&scanner->seeds, period) + 2) * period;
}

/* Where letters repeat exactly at this period, every chain is already open and none ends. */
static bool repeats_exactly(const struct scanner *scanner, size_t period, size_t tile)
{
    const struct history *history = &scanner->prefix.history;
    size_t back = lookback(scanner, period);
    if (tile < back || scanner->chains.record_ends)
        return false;
    const uint8_t *from = history->letters + tile - back;
    /* The first comparison is inlined, and nearly always fails. */
    return memcmp(from, from + period, sizeof(uint64_t)) == 0 &&
           memcmp(from, from + period, history->length - (tile - back) - period) == 0;
}

static bool pass_over(struct scanner *scanner, const struct chain *open, size_t count)
{
    if (!ARRAY_RESERVE(&scanner->still_open, scanner->still_open.count + count))
        return false;
    uint64_t end = history_end(&scanner->prefix.history);
    for (size_t i = 0; i < count; i++) {
        struct chain *chain = &scanner->still_open.items[scanner->still_open.count++];
        *chain = open[i];
        chain->boundary = end - (uint32_t)(end - chain->boundary) % chain->period;
        if (i == 0)
            abelrun_chains_cover(&scanner->chains, chain);
    }
    return true;
}

/* Moves `*next` past the period's open chains. False if out of memory. */
static bool scan_period(struct scanner *scanner, uint32_t period, size_t tile, size_t *next)
{
    const chain_list *open = &scanner->open;
    while (*next < open->count && open->items[*next].period > period)
        ++*next;
    size_t first_open = *next;
    while (*next < open->count && open->items[*next].period == period)
        ++*next;
    if (repeats_exactly(scanner, period, tile))
        return *next == first_open ||
               pass_over(scanner, &open->items[first_open], *next - first_open);
    for (size_t i = first_open; i < *next; i++)
        if (!abelrun_chains_resume(&scanner->chains, &open->items[i]))
            return false;

    struct seed_list *list = &scanner->list;
    for (size_t first = seeds_first_place(period, tile); first <= scanner->prefix.history.length;
         first += KERNEL_MAX_POSITIONS) {
        if (!abelrun_seeds_find(&scanner->seeds, &scanner->prefix, period, first, list) ||
            ((list->count || list->exact) &&
             !abelrun_admit_seeds(&scanner->chains, &scanner->known, list)))
            return false;
        scanner->finder.steps += (list->to - list->from) / 64 + list->count;
    }
    return !scanner->chains.current.count ||
           abelrun_chains_settle(&scanner->chains, &scanner->still_open);
}

/* Covers help only the chains that come after them. Longer periods tend to give the better ones,
 * and so come first. In an array, the period that did best in the last tile has a trial run before
 * all. */
static bool scan_periods(struct scanner *scanner, size_t tile, size_t longest)
{
    if (scanner->scout && scanner->scout <= longest &&
        !scan_period(scanner, scanner->scout, tile, &(size_t){0}))
        return false;
    scanner->still_open.count = scanner->chains.finished.count = 0;
    size_t next = 0;
    for (size_t i = scanner->ranges.count; i-- > 0;) {
        abelrun_period_range range = scanner->ranges.items[i];
        for (uint32_t period = (uint32_t)LESSER(range.last, longest); period >= range.first;
             period--)
            if (!scan_period(scanner, period, tile, &next))
                return false;
    }
    INVARIANT(next == scanner->open.count);
    return true;
}

/* Searches the history's letters from place `tile` on. */
static abelrun_status scan_tile(struct scanner *scanner, size_t tile, bool record_ends)
{
    struct chains *chains = &scanner->chains;
    size_t length = scanner->prefix.history.length;
    if (length < 2)
        return ABELRUN_OK;
    if (!abelrun_prefix_counts_update(&scanner->prefix) ||
        !abelrun_covers_begin_tile(&chains->covers, length) ||
        !abelrun_seeds_begin_tile(&scanner->seeds, &scanner->prefix, tile))
        return ABELRUN_NO_MEMORY;
    chains->record_ends = record_ends;
    chains->tried = chains->built = 0;
    struct stretches stretches = abelrun_stretches(&scanner->prefix);
    scanner->still_open.count = 0;
    if (!scan_periods(scanner, tile, stretches.longest / 2))
        return ABELRUN_NO_MEMORY;
    scanner->scout = chains->built >= BUSY_TILE ? chains->covers.best_period : 0;
    scanner->finder.steps += chains->tried + CHAIN_STEPS * chains->built;

    chain_list open = scanner->still_open;
    scanner->still_open = scanner->open;
    scanner->open = open;
    scanner->open_start = UINT64_MAX;
    for (size_t i = 0; i < open.count; i++)
        scanner->open_start = LESSER(scanner->open_start, open.items[i].start);
    abelrun_status status = abelrun_chains_report(chains);
    /* No run crosses an outside byte, so short records keep the history short at any period. */
    abelrun_history_drop(&scanner->prefix.history, stretches.last / CACHE_LINE * CACHE_LINE);
    return status;
}

static size_t outside_span(const struct scanner *scanner, const char *letters, size_t count)
{
    const uint8_t *inside = scanner->finder.settings->alphabet.membership.of;
    const struct settings *settings = scanner->finder.settings;
    size_t span = 0;
    while (span + 8 * GAP <= count &&
           !settings->kernels->total_weight((const uint8_t *)letters + span, 8 * GAP,
                                            &settings->alphabet.membership))
        span += 8 * GAP;
    while (span < count && !inside[(uint8_t)letters[span]])
        span++;
    return span;
}

/* Returns `count` if there is none. It may miss the first few bytes of a gap, or a short one. */
static size_t find_gap(const struct scanner *scanner, const char *letters, size_t count)
{
    const uint8_t *inside = scanner->finder.settings->alphabet.membership.of;
    for (size_t place = 0; place + GAP <= count; place += GAP)
        if (!inside[(uint8_t)letters[place]] && outside_span(scanner, letters + place, GAP) == GAP)
            return place;
    return count;
}

static abelrun_status hold(struct scanner *scanner, const char *letters, size_t count,
                           size_t *taken)
{
    struct history *history = &scanner->prefix.history;
    if (count > ABELRUN_MAX_ALL_PERIODS_LENGTH - history->length)
        return ABELRUN_RECORD_TOO_LONG;
    *taken = abelrun_history_append(history, letters, count);
    return *taken ? ABELRUN_OK : ABELRUN_NO_MEMORY;
}

static abelrun_status finish(struct finder *finder)
{
    struct scanner *scanner = (struct scanner *)finder;
    if (scanner->holds_record)
        return scan_tile(scanner, 0, true);
    return scanner->open.count ? scan_tile(scanner, scanner->prefix.history.length, true)
                               : ABELRUN_OK;
}

static abelrun_status feed(struct finder *finder, const char *letters, size_t count, size_t *taken)
{
    struct scanner *scanner = (struct scanner *)finder;
    if (scanner->holds_record)
        return hold(scanner, letters, count, taken);

    struct history *history = &scanner->prefix.history;
    size_t most = GREATER(KERNEL_MAX_POSITIONS, LESSER(history->length, history->keep));
    size_t before_gap = find_gap(scanner, letters, LESSER(count, most));
    if (before_gap == 0) {
        abelrun_status status = finish(finder);
        *taken = outside_span(scanner, letters, count);
        abelrun_prefix_counts_restart(&scanner->prefix, history_end(history) + *taken);
        return status;
    }
    *taken = abelrun_history_append(history, letters, before_gap);
    return *taken ? scan_tile(scanner, history->length - *taken, false) : ABELRUN_NO_MEMORY;
}

static uint64_t settled(const struct finder *finder)
{
    const struct scanner *scanner = (const struct scanner *)finder;
    const struct history *history = &scanner->prefix.history;
    uint64_t unseen = history_end(history) - LESSER(history->length, history->keep);
    return LESSER(unseen, scanner->open_start);
}

static void reset(struct finder *finder)
{
    struct scanner *scanner = (struct scanner *)finder;
    abelrun_prefix_counts_restart(&scanner->prefix, 0);
    scanner->open.count = scanner->still_open.count = 0;
    scanner->chains.current.count = scanner->chains.latest.count = scanner->chains.finished.count =
        0;
    scanner->open_start = UINT64_MAX;
}

static size_t longest_lookback(const struct scanner *scanner)
{
    size_t longest = 0;
    for (size_t i = 0; i < scanner->ranges.count; i++) {
        abelrun_period_range range = scanner->ranges.items[i];
        for (size_t period = range.first; period < LESSER(range.last, SHORT_PERIODS); period++)
            longest = GREATER(longest, lookback(scanner, period));
        longest = GREATER(longest, lookback(scanner, range.last));
    }
    return longest;
}

static abelrun_status init(struct finder *finder, const void *question,
                           const abelrun_options *options)
{
    (void)options;
    struct scanner *scanner = (struct scanner *)finder;
    const struct periods_question *asked = question;
    const struct settings *settings = finder->settings;
    if (settings->use_paper)
        return ABELRUN_BAD_ARGUMENT;
    abelrun_status status = abelrun_periods_merge(&scanner->ranges, asked->ranges, asked->count);
    if (status != ABELRUN_OK)
        return status;
    if (asked->vectors && !abelrun_wanted_init(&scanner->known.wanted, asked->vectors,
                                               asked->vector_count, &settings->alphabet))
        return ABELRUN_NO_MEMORY;
    finder->has_redundancy_rule = !asked->vectors;
    finder->longest_period = scanner->ranges.items[scanner->ranges.count - 1].last;
    finder->blind_reach = abelrun_longest_filtered(settings, finder->longest_period);
    scanner->holds_record = asked->holds_record;
    scanner->chains = (struct chains){.settings = settings,
                                      .prefix = &scanner->prefix,
                                      .receiver = finder->receiver,
                                      .hides_redundant =
                                          finder->has_redundancy_rule && !settings->keep_redundant};
    abelrun_seeds_init(&scanner->seeds, settings, &scanner->ranges);
    abelrun_history_init(&scanner->prefix.history, settings, longest_lookback(scanner),
                         KERNEL_MAX_POSITIONS);
    return ABELRUN_OK;
}

static void release(struct finder *finder)
{
    struct scanner *scanner = (struct scanner *)finder;
    abelrun_prefix_counts_free(&scanner->prefix);
    abelrun_chains_free(&scanner->chains);
    abelrun_seeds_free(&scanner->seeds);
    abelrun_wanted_free(&scanner->known.wanted);
    free(scanner->ranges.items);
    free(scanner->open.items);
    free(scanner->still_open.items);
}

static const struct finder_type scanner_type = {
    sizeof(struct scanner), init, feed, settled, finish, reset, release};

abelrun_status abelrun_search_new_periods(abelrun_search **search,
                                          const abelrun_period_range *ranges, size_t count,
                                          const abelrun_options *options, abelrun_callback callback,
                                          void *context)
{
    struct periods_question question = {ranges, count, false};
    return abelrun_search_new_runs(search, &scanner_type, ranges && count ? &question : NULL,
                                   options, (struct receiver){callback, context});
}

abelrun_status abelrun_search_new_all_periods(abelrun_search **search,
                                              const abelrun_options *options,
                                              abelrun_callback callback, void *context)
{
    static const abelrun_period_range every = {1, ABELRUN_MAX_ALL_PERIODS_LENGTH / 2};
    return abelrun_search_new_runs(search, &scanner_type,
                                   &(struct periods_question){&every, 1, true}, options,
                                   (struct receiver){callback, context});
}

abelrun_status abelrun_search_new_sieve(abelrun_search **search, const abelrun_vector *vectors,
                                        size_t count, const abelrun_options *options,
                                        struct receiver receiver)
{
    abelrun_period_range *ranges = calloc(count, sizeof *ranges);
    if (!ranges)
        return ABELRUN_NO_MEMORY;
    for (size_t i = 0; i < count; i++)
        ranges[i].first = ranges[i].last = (uint32_t)abelrun_vector_period(&vectors[i]);
    struct periods_question question = {ranges, count, false, vectors, count};
    abelrun_status status =
        abelrun_search_new_runs(search, &scanner_type, &question, options, receiver);
    free(ranges);
    return status;
}
