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
#include "library/common/words.h"
#include "library/loci/decode/likeness.h"
#include "library/loci/describe/reporter.h"
#include "library/loci/model/background.h"

/* Letters. More would allow fewer places between probes, and fewer would often match by chance. */
#define PROBE 6
/* Letters in a tile, unless the periods are longer. It stays in the fastest cache. */
#define LEAST_TILE 16384
/* Probes are at most so many periods apart, which bounds how far back a stretch is followed. */
#define MOST_PERIODS_APART 4

/* Letters that equal those a period before, with the block before them. */
struct repeat {
    uint32_t period;
    enum {
        UNDER_TWO_COPIES,
        PRIMITIVE,
        OF_SHORTER_PERIOD
    } state;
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
    uint64_t tile, reach; /* no repeat that is yet to be met starts further back than `reach` */

    uint64_t cursor;            /* the letters before this have been probed */
    uint64_t first_open;        /* no repeat still to be reported starts before this */
    repeat_list open, reopened; /* by period: before the tile, and after it */
    uint64_t blind_end;         /* of the repeats that would differ had the record begun earlier */

    /* Room to work in. */
    struct arena motifs;
    struct aligner aligner;
    struct line line;
    struct price_sums prices;
    bool is_out_of_memory;
};

/* A failure is noted, and ends the search after this tile. */
static int64_t background_price(struct exact_finder *exact, uint64_t from, uint64_t to)
{
    const struct strand strand = {&exact->model, history_at(&exact->history, from)};
    const struct span span = {0, (ptrdiff_t)(to - from)};
    if (abelrun_price_sums_set(&exact->prices, &strand, span))
        return price_before(&exact->prices, span.to);
    exact->is_out_of_memory = true;
    return 0;
}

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

static abelrun_status report_repeat(struct exact_finder *exact, const struct repeat *repeat)
{
    const uint32_t period = repeat->period;
    const uint64_t length = repeat->end - repeat->start;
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
    line->score = repeat->saved - least_cost(&exact->model, (int64_t)length, 0) - whole.fixed_bits;
    line->end_price = background_price(exact, repeat->end - period, repeat->end) / 2;
    return exact->is_out_of_memory ? ABELRUN_NO_MEMORY : abelrun_report(&exact->reporter, line);
}

static void note_start(struct exact_finder *exact, uint64_t start, uint64_t end)
{
    if (start < 2 * PADDING)
        exact->blind_end = GREATER(exact->blind_end, end);
}

/* Takes a repeat on to `end`, and reports it unless the tile ends there too. */
static abelrun_status lengthen(struct exact_finder *exact, struct repeat repeat, uint64_t end,
                               uint64_t tile_end)
{
    uint64_t start = repeat.start, period = repeat.period;
    if (repeat.state == UNDER_TWO_COPIES && end - start >= 2 * period) {
        repeat.state =
            abelrun_primitive_length(history_at(&exact->history, start), period) == period
                ? PRIMITIVE
                : OF_SHORTER_PERIOD;
        repeat.end = start;
    }
    if (repeat.state == PRIMITIVE)
        repeat.saved +=
            background_price(exact, repeat.end, end) -
            (repeat.end == start ? background_price(exact, start, start + period) / 2 : 0);
    note_start(exact, start, end);
    repeat.end = end;
    if (end == tile_end)
        return ARRAY_PUSH(&exact->reopened, repeat) ? ABELRUN_OK : ABELRUN_NO_MEMORY;
    return repeat.state == PRIMITIVE ? report_repeat(exact, &repeat) : ABELRUN_OK;
}

/* Follows the stretch in which a probe ends at `*at`, and moves that to its end. */
static abelrun_status follow(struct exact_finder *exact, uint32_t period, uint64_t *at,
                             uint64_t tile_end)
{
    const uint8_t *probed = history_at(&exact->history, *at), *first = probed;
    for (uint64_t room = *at - period - exact->history.origin;
         room > 0 && first[-1] == first[-1 - (ptrdiff_t)period] && first[-1] != OUTSIDE; room--)
        first--;
    uint64_t start = *at - (uint64_t)(probed - first) - period;
    uint64_t end = *at += (uint64_t)matching_length(probed, period, (ptrdiff_t)(tile_end - *at));
    note_start(exact, start, end);
    if (end < tile_end && (end - start) / period < least_copies(exact->model.settings, period))
        return ABELRUN_OK;
    return lengthen(exact, (struct repeat){period, UNDER_TWO_COPIES, start}, end, tile_end);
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

/* `open` is the period's stretch at the end of the last tile, or NULL. */
static abelrun_status probe_period(struct exact_finder *exact, uint32_t period,
                                   const struct repeat *open, uint64_t tile_end)
{
    uint64_t copies = least_copies(exact->model.settings, period);
    uint64_t matches = LESSER(LESSER(copies - 1, PADDING) * period,
                              MOST_PERIODS_APART * (uint64_t)period + PADDING / 4);
    uint64_t probe = LESSER(matches, PROBE), stride = matches - probe + 1, probe_mask = 0;
    memset((uint8_t *)&probe_mask + sizeof probe_mask - probe, UINT8_MAX, probe);

    abelrun_status status = ABELRUN_OK;
    uint64_t at = GREATER(exact->cursor, PADDING + period);
    if (open) {
        at += (uint64_t)matching_length(history_at(&exact->history, at), period,
                                        (ptrdiff_t)(tile_end - at));
        status = lengthen(exact, *open, at, tile_end);
    }
    /* The tile's end is always probed, so that the next tile need not look further back. */
    while (status == ABELRUN_OK && at < tile_end) {
        at = next_match(&exact->history, period, at + stride, tile_end - 1, stride, probe_mask);
        at = at < tile_end ? at
                           : next_match(&exact->history, period, tile_end, tile_end, 1, probe_mask);
        if (at <= tile_end)
            status = follow(exact, period, &at, tile_end);
    }
    return status;
}

static abelrun_status probe_tile(struct exact_finder *exact, uint64_t tile_end)
{
    const period_list *periods = &exact->reporter.periods;
    const repeat_list open = exact->open;
    abelrun_status status = ABELRUN_OK;
    for (size_t i = 0, next = 0; i < periods->count; i++) {
        uint64_t last = LESSER(periods->items[i].last, tile_end - PADDING);
        for (uint32_t period = periods->items[i].first; period <= last && !status; period++) {
            bool is_open = next < open.count && open.items[next].period == period;
            status = probe_period(exact, period, is_open ? &open.items[next++] : NULL, tile_end);
        }
    }
    exact->open = exact->reopened;
    exact->reopened = (repeat_list){open.items, 0, open.capacity};
    exact->cursor = tile_end;
    return exact->is_out_of_memory ? ABELRUN_NO_MEMORY : status;
}

static uint64_t first_open_position(const struct exact_finder *exact)
{
    uint64_t position = exact->cursor - LESSER(exact->cursor, exact->reach);
    for (size_t i = 0; i < exact->open.count; i++)
        if (exact->open.items[i].state == PRIMITIVE)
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
    exact->is_out_of_memory = false;
    exact->open.count = exact->reopened.count = exact->blind_end = exact->first_open = 0;
    abelrun_reporter_forget(&exact->reporter, UINT64_MAX);
}

static abelrun_status init(struct finder *finder, const void *question,
                           const abelrun_options *options)
{
    struct exact_finder *exact = (struct exact_finder *)finder;
    abelrun_model_init(&exact->model, finder->settings);
    abelrun_status status =
        options->candidates ? ABELRUN_BAD_ARGUMENT
                            : abelrun_reporter_init(&exact->reporter, finder, question, options);
    if (status != ABELRUN_OK)
        return status;
    uint64_t longest = longest_reported(&exact->reporter);
    exact->tile = GREATER(LEAST_TILE, longest);
    exact->reach = (MOST_PERIODS_APART + 1) * longest + PADDING;
    abelrun_history_init(&exact->history, finder->settings,
                         exact->tile + exact->reach + 3 * PADDING, 4 * (size_t)LEAST_TILE);
    exact->history.holds_sets = true;
    exact->line = (struct line){&exact->model, options->alignments};
    return abelrun_given_init(&exact->given, &exact->model, options);
}

static void release(struct finder *finder)
{
    struct exact_finder *exact = (struct exact_finder *)finder;
    abelrun_reporter_free(&exact->reporter);
    abelrun_given_free(&exact->given);
    abelrun_history_free(&exact->history);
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
    struct period_question question = {ranges, count};
    return abelrun_search_new(search, &type, ranges && count ? &question : NULL, options,
                              (struct receiver){callback, context});
}
