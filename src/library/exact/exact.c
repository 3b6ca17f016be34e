/* Every maximal perfect tandem repeat.
 *
 * A repeat of k copies has a stretch of (k - 1) p letters that equal those one period before. So
 * for each period it is enough to compare a short probe at places that far apart, and to follow
 * the few that match both ways. Long periods then cost next to nothing. A stretch whose block is
 * itself a repeat belongs to a shorter period, and is dropped.
 *
 * The letters are taken a tile at a time, and a stretch that reaches the tile's end stays open. A
 * repeat gets the score that it would have as a locus. Positions count from PADDING before the
 * record's start. */
#include "library/exact/known_repeats.h"
#include "library/loci/describe/reporter.h"
#include "library/loci/explain/likeness.h"
#include "library/loci/model/background.h"

/* Letters. More would allow fewer places between probes, and fewer would often match by chance. */
#define PROBE 6
/* Letters in a tile, unless the periods are longer. It stays in the fastest cache. */
#define LEAST_TILE 16384
/* Probes are at most so many periods apart, which bounds how far back a stretch is followed. */
#define MOST_PERIODS_APART 4
/* If probes would be closer than this many letters, comparing all letters by vectors is faster. */
#define LEAST_STRIDE 12
/* A period that is not asked for is still probed if it has so many multiples up to the longest. */
#define MANY_MULTIPLES 16

/* Letters that equal those a period before, with the block before them. */
struct repeat {
    uint32_t period;
    uint32_t shortest; /* period of its block; 0 while it has under two copies */
    uint64_t start, end;
    int64_t saved; /* the background's price of the letters, less half of its first block's */
};

typedef ARRAY(struct repeat) repeat_list;

struct exact_finder {
    struct finder finder;
    struct model model;
    struct reporter reporter;
    struct given_motifs given;
    struct history history;
    struct known_repeats known;
    uint64_t least_matches; /* fewer cannot reach the least score */
    uint64_t tile, reach;   /* no repeat that is yet to be met starts further back than `reach` */

    uint64_t cursor;            /* the letters before this have been probed */
    uint64_t first_open;        /* no repeat still to be reported starts before this */
    repeat_list open, reopened; /* by period: before the tile, and after it */
    uint64_t blind_end;         /* of the repeats that would differ had the record begun earlier */

    /* Room to work in. */
    struct arena motifs;
    struct aligner aligner;
    struct line line;
    struct price_sums prices;
};

/* The given motif that this one is a rotation of. Or else, if both are long, the first of which one
 * copy of this one would be a locus. False if out of memory. */
static bool find_given(struct exact_finder *exact, struct motif motif, int64_t letter_bits,
                       struct given_as *as)
{
    *as = abelrun_given_fit(&exact->given, motif);
    as->motif = as->motif && as->motif->motif.period == motif.period ? as->motif : NULL;
    for (size_t i = 0; i < exact->given.list.count && !as->motif; i++) {
        const struct given_motif *given = &exact->given.list.items[i];
        struct likeness likeness = {0};
        if (LESSER(motif.period, given->motif.period) > (uint32_t)TUNING.short_motif &&
            are_like_lags(motif.period, given->motif.period) &&
            !abelrun_likeness(&exact->model, motif, given->motif, letter_bits - given->letter_bits,
                              &exact->aligner, &likeness))
            return false;
        if (likeness.saved >= TUNING.locus_bits * BIT)
            *as = (struct given_as){given, likeness.phase};
    }
    return true;
}

static abelrun_status report_repeat(struct exact_finder *exact, const struct repeat *repeat,
                                    int64_t end_price)
{
    const uint32_t period = repeat->period;
    const uint64_t length = repeat->end - repeat->start;
    const int64_t score =
        repeat->saved - least_cost(&exact->model, (int64_t)length, 0) - surcharge(period);
    if (!has_enough_bits(&exact->reporter, in_tenths(score - end_price)))
        return ABELRUN_OK;
    struct motif motif = {period, history_at(&exact->history, repeat->end - period)};
    struct candidate whole = tandem_candidate(
        (struct alignment){.motif = motif, .diagonal = -(ptrdiff_t)(length % period)});
    if (exact->given.list.count) {
        abelrun_arena_clear(&exact->motifs);
        motif = abelrun_motif(&exact->motifs, &exact->model, motif.columns, period);
        if (!motif.period ||
            !find_given(exact, motif, repeat->saved / (int64_t)length, &whole.given))
            return ABELRUN_NO_MEMORY;
        if (!whole.given.motif)
            return ABELRUN_OK;
    }
    struct line *line = &exact->line;
    abelrun_line_begin(line, &whole, repeat->start - PADDING, length, length);
    abelrun_line_match(line, length, 0);
    line->score = score;
    line->end_price = end_price;
    return abelrun_report(&exact->reporter, line);
}

static void note_start(struct exact_finder *exact, uint64_t start, uint64_t end)
{
    if (start < 2 * PADDING)
        exact->blind_end = GREATER(exact->blind_end, end);
}

static bool is_reported(const struct exact_finder *exact, const struct repeat *repeat)
{
    return repeat->shortest == repeat->period &&
           abelrun_periods_have(&exact->reporter.periods, repeat->period);
}

/* Takes a repeat on to `end`, and reports it unless the tile ends there too. */
static abelrun_status lengthen(struct exact_finder *exact, struct repeat repeat, uint64_t end,
                               uint64_t tile_end)
{
    const uint64_t start = repeat.start, period = repeat.period,
                   priced = repeat.shortest ? repeat.end : start;
    note_start(exact, start, end);
    repeat.end = end;
    if (!repeat.shortest && end - start >= 2 * period)
        repeat.shortest = abelrun_shortest_period(&exact->known, start, repeat.period);
    if (repeat.shortest &&
        !abelrun_known_add(&exact->known, (struct known_repeat){start, end, repeat.shortest}))
        return ABELRUN_NO_MEMORY;
    if (is_reported(exact, &repeat)) {
        /* Positions here count from the last block's start. */
        const struct strand strand = {&exact->model, history_at(&exact->history, end - period)};
        const ptrdiff_t last = (ptrdiff_t)period, first = last - (ptrdiff_t)(end - priced);
        struct price_sums *prices = &exact->prices;
        if (!abelrun_price_sums_set(prices, &strand, (struct span){LESSER(first, 0), last}))
            return ABELRUN_NO_MEMORY;
        repeat.saved += price_of_span(prices, (struct span){first, last}) -
                        (priced == start ? half_motif_at(prices, first, last) : 0);
        if (end < tile_end)
            return report_repeat(exact, &repeat, half_motif_at(prices, 0, last));
    }
    return end < tile_end || ARRAY_PUSH(&exact->reopened, repeat) ? ABELRUN_OK : ABELRUN_NO_MEMORY;
}

/* Follows the stretch in which a probe ends at `*at`, and moves that to its end. */
static abelrun_status follow(struct exact_finder *exact, uint32_t period, uint64_t matches,
                             uint64_t *at, uint64_t tile_end)
{
    struct known_repeats *known = &exact->known;
    const uint64_t earliest = LESSER(known->origin + period, *at),
                   start =
                       *at - abelrun_matches_before(known, *at, period, *at - earliest) - period,
                   end = *at += abelrun_matches_after(known, *at, period, tile_end - *at);
    note_start(exact, start, end);
    return end < tile_end && end - start - period < matches
               ? ABELRUN_OK
               : lengthen(exact, (struct repeat){period, 0, start}, end, tile_end);
}

/* The first of the places `at`, `at + stride` and so on where the probe matches, or one past `to`.
 * Each place is the end of its probe. Gaps match each other, and are left to the caller. */
static uint64_t next_match(const struct history *history, uint32_t period, uint64_t at, uint64_t to,
                           uint64_t stride, uint64_t probe_mask)
{
    const uint8_t *own = history->letters - sizeof(uint64_t), *earlier = own - period;
    for (at -= history->origin, to -= history->origin; at <= to; at += stride) {
        uint64_t one, other;
        memcpy(&one, own + at, sizeof one);
        memcpy(&other, earlier + at, sizeof other);
        if (__builtin_expect(((one ^ other) & probe_mask) == 0, 0) && (one & probe_mask))
            break;
    }
    return at + history->origin;
}

/* The first place from `at` to `to` before which so many letters match, or one past `to`. */
static uint64_t next_stretch(const struct history *history, uint32_t period, uint64_t at,
                             uint64_t to, uint64_t matches)
{
    /* Each shift at most doubles the letters that a bit stands for. */
    uint64_t shifts[4];
    for (uint64_t i = 0, done = 1; i < COUNT_OF(shifts); done += shifts[i++])
        shifts[i] = LESSER(done, matches - done);
    for (const uint8_t *first = history->letters - matches; at <= to; at += 65 - matches) {
        uint64_t bits = UINT64_MAX;
#pragma GCC unroll 4
        for (size_t part = 0; part < 64; part += BAND)
            bits ^= (uint64_t)mismatches_at(first + (at - history->origin) + part, period) << part;
#pragma GCC unroll 4
        for (size_t i = 0; i < COUNT_OF(shifts); i++)
            bits &= bits >> shifts[i];
        if (bits)
            return at + (uint64_t)__builtin_ctzll(bits);
    }
    return at;
}

/* `open` is the period's stretch at the end of the last tile, or NULL. One with fewer than
 * `matches` letters is of no interest. */
static abelrun_status probe_period(struct exact_finder *exact, uint32_t period, uint64_t matches,
                                   const struct repeat *open, uint64_t tile_end)
{
    const struct history *history = &exact->history;
    uint64_t probe = LESSER(matches, PROBE), stride = matches - probe + 1, probe_mask = 0;
    memset((uint8_t *)&probe_mask + sizeof probe_mask - probe, UINT8_MAX, probe);

    abelrun_status status = ABELRUN_OK;
    uint64_t at = GREATER(exact->cursor, PADDING + period);
    if (open) {
        at += abelrun_matches_after(&exact->known, at, period, tile_end - at);
        status = lengthen(exact, *open, at, tile_end);
    }
    /* The tile's end is always probed, so that the next tile need not look further back. */
    while (status == ABELRUN_OK && at < tile_end) {
        at = stride < LEAST_STRIDE
                 ? next_stretch(history, period, at + 1, tile_end - 1, matches)
                 : next_match(history, period, at + stride, tile_end - 1, stride, probe_mask);
        at = at < tile_end ? at : next_match(history, period, tile_end, tile_end, 1, probe_mask);
        if (at <= tile_end)
            status = follow(exact, period, matches, &at, tile_end);
    }
    return status;
}

/* How many letters must equal those a period before, as far as that spaces the probes. */
static uint64_t matches_needed(const struct exact_finder *exact, uint32_t period, bool is_asked)
{
    const struct settings *settings = exact->model.settings;
    const uint64_t most = MOST_PERIODS_APART * (uint64_t)period + PADDING / 4,
                   for_copies = LESSER(least_copies(settings, period) - 1, PADDING) * period,
                   for_length = GREATER(settings->min_length, period) - period;
    return is_asked ? LESSER(most, GREATER(exact->least_matches, GREATER(for_copies, for_length)))
                    : most;
}

static abelrun_status probe_tile(struct exact_finder *exact, uint64_t tile_end)
{
    const abelrun_period_range *asked = exact->reporter.periods.items;
    const uint32_t longest = longest_reported(&exact->reporter);
    const repeat_list open = exact->open;
    const uint64_t first = GREATER(exact->cursor, PADDING + exact->reach) - exact->reach;
    abelrun_status status =
        abelrun_known_move_to(&exact->known, first, tile_end) ? ABELRUN_OK : ABELRUN_NO_MEMORY;
    size_t next = 0;
    for (uint32_t period = 1; period <= LESSER(longest, tile_end - PADDING) && !status; period++) {
        asked += period > asked->last;
        if (period < asked->first && period > longest / MANY_MULTIPLES) {
            period = asked->first - 1;
            continue;
        }
        const bool is_open = next < open.count && open.items[next].period == period;
        status = probe_period(exact, period, matches_needed(exact, period, period >= asked->first),
                              is_open ? &open.items[next++] : NULL, tile_end);
    }
    exact->open = exact->reopened;
    exact->reopened = (repeat_list){open.items, 0, open.capacity};
    exact->cursor = tile_end;
    exact->finder.steps = exact->known.steps;
    return status;
}

static uint64_t first_open_position(const struct exact_finder *exact)
{
    uint64_t position = exact->cursor - LESSER(exact->cursor, exact->reach);
    for (size_t i = 0; i < exact->open.count; i++)
        if (is_reported(exact, &exact->open.items[i]))
            position = LESSER(position, exact->open.items[i].start);
    return position;
}

static abelrun_status feed(struct finder *finder, const char *letters, size_t count, size_t *taken)
{
    struct exact_finder *exact = (struct exact_finder *)finder;
    struct history *history = &exact->history;
    if (!history_end(history) && !abelrun_pad(history))
        return ABELRUN_NO_MEMORY;
    /* The price of a letter depends on those after it. */
    uint64_t goal = exact->cursor + exact->tile + PADDING;
    *taken = abelrun_history_append(history, letters, LESSER(count, goal - history_end(history)));
    if (!*taken || history_end(history) < goal)
        return *taken ? ABELRUN_OK : ABELRUN_NO_MEMORY;
    abelrun_status status = probe_tile(exact, goal - PADDING);
    exact->first_open = first_open_position(exact);
    if (exact->first_open >= 2 * PADDING)
        finder->blind_reach = GREATER(exact->blind_end, 2 * PADDING + exact->reach) - PADDING;
    return status;
}

static abelrun_status finish(struct finder *finder)
{
    struct exact_finder *exact = (struct exact_finder *)finder;
    uint64_t end = history_end(&exact->history);
    if (!end)
        return ABELRUN_OK;
    return abelrun_pad(&exact->history) ? probe_tile(exact, end + 1) : ABELRUN_NO_MEMORY;
}

static uint64_t settled(const struct finder *finder)
{
    return GREATER(((const struct exact_finder *)finder)->first_open, PADDING) - PADDING;
}

static void reset(struct finder *finder)
{
    struct exact_finder *exact = (struct exact_finder *)finder;
    finder->blind_reach = NO_HANDOVER;
    history_restart(&exact->history, 0);
    exact->cursor = PADDING;
    exact->known.list.count = 0;
    exact->open.count = exact->reopened.count = exact->blind_end = exact->first_open = 0;
    abelrun_reporter_forget(&exact->reporter, UINT64_MAX);
}

static abelrun_status init(struct finder *finder, const void *question,
                           const abelrun_options *options)
{
    struct exact_finder *exact = (struct exact_finder *)finder;
    abelrun_model_init(&exact->model, finder->settings);
    abelrun_status status = options->candidates
                                ? ABELRUN_BAD_ARGUMENT
                                : abelrun_reporter_init(&exact->reporter, finder, question, options,
                                                        ABELRUN_KIND_TANDEM);
    if (status != ABELRUN_OK)
        return status;
    uint64_t longest = longest_reported(&exact->reporter);
    exact->tile = GREATER(LEAST_TILE, longest);
    exact->reach = (MOST_PERIODS_APART + 1) * longest + PADDING;
    abelrun_history_init(&exact->history, finder->settings,
                         exact->tile + exact->reach + 3 * PADDING, 4 * (size_t)LEAST_TILE);
    exact->history.holds_sets = true;
    exact->known.history = &exact->history;
    /* A repeat saves the price of as many letters as match. Its score is rounded to a tenth. */
    const uint64_t tenths = GREATER(LESSER(finder->settings->min_score_tenths, UINT32_MAX), 1) - 1,
                   dearest = (uint64_t)abelrun_dearest_letter(&exact->model);
    exact->least_matches = (tenths * BIT / 10 + dearest - 1) / dearest;
    exact->line = (struct line){&exact->model, options->alignments};
    return abelrun_given_init(&exact->given, &exact->model, options);
}

static void release(struct finder *finder)
{
    struct exact_finder *exact = (struct exact_finder *)finder;
    abelrun_reporter_free(&exact->reporter);
    abelrun_given_free(&exact->given);
    abelrun_history_free(&exact->history);
    abelrun_known_free(&exact->known);
    abelrun_arena_free(&exact->motifs);
    abelrun_line_free(&exact->line);
    price_sums_free(&exact->prices);
    free(exact->aligner.edits.items);
    free(exact->open.items);
    free(exact->reopened.items);
}

abelrun_status abelrun_search_new_exact_repeats(abelrun_search **search,
                                                const abelrun_period_range *ranges, size_t count,
                                                const abelrun_options *options,
                                                abelrun_callback callback, void *context)
{
    static const struct finder_type type = {
        sizeof(struct exact_finder), init, feed, settled, finish, reset, release};
    return search_of_periods(search, &type, (struct period_question){ranges, count}, options,
                             (struct receiver){callback, context});
}
