/* The record passes through a history one tile at a time. For each tile and period, the chains left
 * open by the last tile are resumed and new ones are begun from seeds. */
#include "library/scan/scanner.h"

#include "library/scan/chains.h"
#include "library/scan/seeds.h"

/* Every block of a gap looks like its neighbour, so gaps of this many bytes are stepped over. */
#define GAP ((size_t)32)

struct scanner {
    const struct settings *settings;
    ARRAY(abelrun_period_range) ranges; /* increasing and disjoint */
    bool holds_record;
    struct prefix_counts prefix;
    struct chains chains;
    chain_list open, still_open; /* by period */
    uint64_t open_start;         /* the earliest among them */
    struct seeds seeds;
};

/* How far back from a seed the scanner looks: to the block before a chain one longer than needed.
 */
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

static abelrun_status pass_over(struct scanner *scanner, const struct chain *open, size_t count)
{
    if (!ARRAY_RESERVE(&scanner->still_open, scanner->still_open.count + count))
        return ABELRUN_NO_MEMORY;
    uint64_t end = history_end(&scanner->prefix.history);
    for (size_t i = 0; i < count; i++) {
        struct chain *chain = &scanner->still_open.items[scanner->still_open.count++];
        *chain = open[i];
        chain->boundary = end - (uint32_t)(end - chain->boundary) % chain->period;
    }
    return ABELRUN_OK;
}

static abelrun_status scan_period(struct scanner *scanner, uint32_t period, size_t tile,
                                  const struct chain *open, size_t open_count)
{
    if (repeats_exactly(scanner, period, tile))
        return pass_over(scanner, open, open_count);
    for (size_t i = 0; i < open_count; i++)
        if (!abelrun_chains_resume(&scanner->chains, open[i]))
            return ABELRUN_NO_MEMORY;

    unsigned blocks = seeds_blocks(&scanner->seeds, period);
    size_t length = scanner->prefix.history.length;
    for (size_t first = seeds_first_place(period, tile); first <= length;
         first += KERNEL_MAX_POSITIONS) {
        uint32_t ends[KERNEL_MAX_POSITIONS + KERNEL_SLACK];
        size_t found = abelrun_seeds_find(&scanner->seeds, &scanner->prefix, period, first, ends);
        for (size_t i = 0; i < found; i++)
            if (!abelrun_chains_seed(&scanner->chains, ends[i], period, blocks))
                return ABELRUN_NO_MEMORY;
    }
    return scanner->chains.current.count
               ? abelrun_chains_settle(&scanner->chains, &scanner->still_open)
               : ABELRUN_OK;
}

/* Searches the history's letters from place `tile` on. */
static abelrun_status scan_tile(struct scanner *scanner, size_t tile, bool record_ends)
{
    size_t length = scanner->prefix.history.length, next = 0;
    if (length < 2)
        return ABELRUN_OK;
    if (!abelrun_prefix_counts_update(&scanner->prefix) ||
        !abelrun_seeds_begin_tile(&scanner->seeds, &scanner->prefix, tile))
        return ABELRUN_NO_MEMORY;
    scanner->chains.record_ends = record_ends;
    chain_list open = scanner->open;
    for (size_t i = 0; i < scanner->ranges.count; i++) {
        abelrun_period_range range = scanner->ranges.items[i];
        for (uint32_t period = range.first; period <= LESSER(range.last, length / 2); period++) {
            size_t first = next;
            while (next < open.count && open.items[next].period == period)
                next++;
            abelrun_status status = scan_period(
                scanner, period, tile, next > first ? &open.items[first] : NULL, next - first);
            if (status != ABELRUN_OK)
                return status;
        }
    }
    scanner->open = scanner->still_open;
    scanner->still_open = open;
    scanner->still_open.count = 0;
    scanner->open_start = UINT64_MAX;
    for (size_t i = 0; i < scanner->open.count; i++)
        scanner->open_start = LESSER(scanner->open_start, scanner->open.items[i].start);
    return ABELRUN_OK;
}

static size_t outside_span(const struct scanner *scanner, const char *letters, size_t count)
{
    const uint8_t *inside = scanner->settings->alphabet.membership.of;
    size_t span = 0;
    while (span < count && !inside[(uint8_t)letters[span]])
        span++;
    return span;
}

/* Returns `count` if there is none. It may miss the first few bytes of a gap, or a short one. */
static size_t find_gap(const struct scanner *scanner, const char *letters, size_t count)
{
    for (size_t place = 0; place + GAP <= count; place += GAP)
        if (outside_span(scanner, letters + place, GAP) == GAP)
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

abelrun_status abelrun_scanner_feed(struct scanner *scanner, const char *letters, size_t count,
                                    size_t *taken)
{
    if (scanner->holds_record)
        return hold(scanner, letters, count, taken);

    struct history *history = &scanner->prefix.history;
    size_t before_gap = find_gap(scanner, letters, LESSER(count, history->limit - history->keep));
    if (before_gap == 0) {
        abelrun_status status = abelrun_scanner_finish(scanner);
        *taken = outside_span(scanner, letters, count);
        abelrun_prefix_counts_restart(&scanner->prefix, history_end(history) + *taken);
        return status;
    }
    *taken = abelrun_history_append(history, letters, before_gap);
    return *taken ? scan_tile(scanner, history->length - *taken, false) : ABELRUN_NO_MEMORY;
}

abelrun_status abelrun_scanner_finish(struct scanner *scanner)
{
    if (scanner->holds_record)
        return scan_tile(scanner, 0, true);
    return scanner->open.count ? scan_tile(scanner, scanner->prefix.history.length, true)
                               : ABELRUN_OK;
}

uint64_t abelrun_scanner_settled(const struct scanner *scanner)
{
    const struct history *history = &scanner->prefix.history;
    uint64_t unseen = history_end(history) - LESSER(history->length, history->keep);
    return LESSER(unseen, scanner->open_start);
}

void abelrun_scanner_reset(struct scanner *scanner)
{
    abelrun_prefix_counts_restart(&scanner->prefix, 0);
    scanner->open.count = scanner->still_open.count = 0;
    scanner->chains.current.count = scanner->chains.latest.count = 0;
    scanner->open_start = UINT64_MAX;
}

static int compare_ranges(const void *left, const void *right)
{
    const abelrun_period_range *one = left, *other = right;
    return COMPARE(one->first, other->first);
}

static abelrun_status merge_ranges(struct scanner *scanner, const abelrun_period_range *ranges,
                                   size_t count)
{
    if (!ARRAY_RESERVE(&scanner->ranges, count))
        return ABELRUN_NO_MEMORY;
    abelrun_period_range *merged = memcpy(scanner->ranges.items, ranges, count * sizeof *ranges);
    qsort(merged, count, sizeof *merged, compare_ranges);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (merged[i].first == 0 || merged[i].first > merged[i].last)
            return ABELRUN_BAD_ARGUMENT;
        if (merged[i].last > ABELRUN_MAX_PERIOD)
            return ABELRUN_PERIOD_TOO_LARGE;
        if (kept && merged[i].first <= merged[kept - 1].last)
            merged[kept - 1].last = GREATER(merged[kept - 1].last, merged[i].last);
        else
            merged[kept++] = merged[i];
    }
    scanner->ranges.count = kept;
    return ABELRUN_OK;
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

abelrun_status abelrun_scanner_new(struct scanner **scanner, const abelrun_period_range *ranges,
                                   size_t count, const struct settings *settings,
                                   struct receiver receiver)
{
    static const abelrun_period_range every = {1, ABELRUN_MAX_ALL_PERIODS_LENGTH / 2};
    struct scanner *made = calloc(1, sizeof *made);
    if (!made)
        return ABELRUN_NO_MEMORY;
    made->holds_record = count == 0;
    abelrun_status status =
        count ? merge_ranges(made, ranges, count) : merge_ranges(made, &every, 1);
    if (status != ABELRUN_OK) {
        abelrun_scanner_free(made);
        return status;
    }
    made->settings = settings;
    made->chains =
        (struct chains){.settings = settings, .prefix = &made->prefix, .receiver = receiver};
    abelrun_seeds_init(&made->seeds, settings);
    abelrun_history_init(&made->prefix.history, settings, longest_lookback(made),
                         KERNEL_MAX_POSITIONS);
    abelrun_scanner_reset(made);
    *scanner = made;
    return ABELRUN_OK;
}

void abelrun_scanner_free(struct scanner *scanner)
{
    if (!scanner)
        return;
    abelrun_prefix_counts_free(&scanner->prefix);
    abelrun_chains_free(&scanner->chains);
    abelrun_seeds_free(&scanner->seeds);
    free(scanner->ranges.items);
    free(scanner->open.items);
    free(scanner->still_open.items);
    free(scanner);
}
