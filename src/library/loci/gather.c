/* Short lags are tried before long ones, so that a unit is known before its multiples come up.
 * Among like lags the longest exact matches go first, since they give the best first motifs and
 * leave least for the others to explain. The order depends on the window alone, and not on its
 * strand. */
#include "library/loci/gather.h"

#include "library/loci/rivals.h"
#include "library/loci/shuffled.h"
#include "library/loci/tandem.h"
#include "library/loci/tracts.h"

/* Seeds of one lag often lie in one exact match, which is grown only once if it is remembered. */
#define REMEMBERED 32
/* So many matches on each side are looked at for company. More than this make an array. */
#define NEIGHBOURS 32
/* Of lags, up to the longest period and a little more. */
#define OCTAVES 21

/* A seed in the window, grown as far as its letters match exactly. */
struct match {
    struct span span;
    int32_t diagonal; /* of a wanted motif, or the lag */
    uint32_t motif;   /* if it is wanted */
    size_t place;     /* in the list of all */
};

static struct span in_window(const struct window *window, uint64_t origin, uint64_t from,
                             uint64_t to)
{
    struct span span = {(ptrdiff_t)(from - origin), (ptrdiff_t)(to - origin)};
    return window->is_reversed ? (struct span){window->length - span.to, window->length - span.from}
                               : span;
}

static const struct seed *seed_in_window(const struct seed_queue *queue, size_t index,
                                         const struct window *window, uint64_t origin)
{
    index += queue->front;
    return index < queue->list.count &&
                   queue->list.items[index].from < origin + (uint64_t)window->length
               ? &queue->list.items[index]
               : NULL;
}

static struct span grown_at_lag(const struct window *window, struct span span, ptrdiff_t lag)
{
    for (int run = BAND; run == BAND && span.from > lag; span.from -= run)
        run = __builtin_clz(mismatches_at(window->letters + span.from - BAND, lag) << BAND |
                            1U << (BAND - 1));
    span.to += (ptrdiff_t)matching_length(window->letters + span.to, (uint32_t)lag,
                                          (uint64_t)(window->length - span.to));
    return span_shared(span, (struct span){lag, window->length});
}

static struct span grown_on_motif(const struct window *window, const struct motif *motif,
                                  struct match match)
{
    struct span span = match.span, room = abelrun_window_room(window, span.from);
    return (struct span){span.from - exact_length(motif, window->letters, span.from, match.diagonal,
                                                  BACKWARDS, span.from - room.from),
                         span.to + exact_length(motif, window->letters, span.to, match.diagonal,
                                                FORWARDS, room.to - span.to)};
}

/* Lists the matches in about the order of their places. */
static void list_matches(struct gatherer *gatherer, struct candidates *all,
                         const struct seeds *seeds, enum seed_kind kind, uint64_t origin)
{
    const struct window *window = &all->window;
    uint32_t latest[REMEMBERED] = {0}; /* counted from 1 */
    gatherer->matches.count = 0;
    const struct seed *seed;
    for (size_t i = 0; (seed = seed_in_window(&seeds->queues[kind], i, window, origin)); i++) {
        const struct motif *motif =
            kind == WANTED ? &all->wanted->motifs.items[seed->motif].motif : NULL;
        uint32_t lag = motif ? 0 : seed->lag, shift = window->is_reversed ? lag : 0;
        struct match match = {in_window(window, origin, seed->from - shift, seed->to - shift),
                              (int32_t)lag, seed->motif, gatherer->matches.count};
        if (motif)
            match.diagonal = (int32_t)column_of(seed->lag - match.span.from, motif->period);
        match.span = span_shared(match.span, (struct span){lag, window->length});
        uint32_t *remembered = &latest[((uint32_t)match.diagonal + seed->motif) % REMEMBERED];
        const struct match *last = *remembered ? &gatherer->matches.items[*remembered - 1] : NULL;
        if (span_length(match.span) <= 0 ||
            (last && last->diagonal == match.diagonal && last->motif == match.motif &&
             span_holds(last->span, match.span)))
            continue;
        match.span =
            motif ? grown_on_motif(window, motif, match) : grown_at_lag(window, match.span, lag);
        bool is_inside_last = last && span_holds(last->span, match.span);
        if (!has_room(all, ARRAY_PUSH(&gatherer->matches, match)))
            return;
        *remembered = is_inside_last ? *remembered : (uint32_t)gatherer->matches.count;
    }
}

static int compare_matches(const void *left, const void *right)
{
    const struct match *one = left, *other = right;
    if (span_length(one->span) != span_length(other->span))
        return COMPARE(span_length(other->span), span_length(one->span));
    if (one->span.from != other->span.from)
        return COMPARE(one->span.from, other->span.from);
    return one->motif != other->motif ? COMPARE(one->motif, other->motif)
                                      : COMPARE(one->diagonal, other->diagonal);
}

/* What the matches at about its lag say of one. */
struct support {
    ptrdiff_t covered; /* letters that they hold within a copy of it */
    int companions;    /* how many are 2 to 8 copies away, or up to a margin more */
};

/* Which neighbours count is hard to foresee, so the loop has no branch. */
static struct support support_of(const struct gatherer *gatherer, const struct match *match)
{
    const size_t first = match->place - LESSER(match->place, NEIGHBOURS),
                 end = LESSER(gatherer->matches.count, match->place + NEIGHBOURS + 1);
    const uint32_t lag = (uint32_t)match->diagonal;
    struct support support = {0};
    for (size_t i = first; i < end; i++) {
        const struct match *other = &gatherer->matches.items[i];
        size_t distance = (size_t)labs(other->span.from - match->span.from) |
                          (size_t)!are_like_lags(lag, (uint32_t)other->diagonal) << 31;
        support.covered += span_length(other->span) & -(ptrdiff_t)(distance <= lag);
        support.companions += distance - 2 * lag <= 6 * lag + (size_t)TUNING.margin;
    }
    return support;
}

/* Do the letters around a match come a third time, about a lag after or before their two? */
static bool comes_again(const struct window *window, const struct match *match)
{
    const ptrdiff_t lag = match->diagonal, slack = lag_slack((uint32_t)lag);
    const ptrdiff_t later = (match->span.from + match->span.to - JUMP_PROBE) / 2;
    for (int direction = FORWARDS; direction >= BACKWARDS; direction -= 2) {
        ptrdiff_t own = direction == FORWARDS ? later : later - lag, third = own + direction * lag;
        struct span starts = span_shared((struct span){third - slack, third + slack + 1},
                                         (struct span){0, window->length});
        if (span_length(starts) > 0 &&
            window->model->settings->kernels
                ->find_best_shift(window->letters + own, window->letters + starts.from,
                                  (size_t)span_length(starts), (unsigned)TUNING.third_copy_matches)
                .matches)
            return true;
    }
    return false;
}

/* Past the long motif, a cluster of transposons often has companions, and it takes more. */
static bool has_company(struct support support, const struct window *window,
                        const struct match *match)
{
    const ptrdiff_t lag = match->diagonal;
    const bool is_long = lag > TUNING.long_motif;
    return support.companions > is_long &&
           (!is_long || lag > TUNING.long_lag || comes_again(window, match));
}

/* Two copies of a long unit make a locus only if they are much alike, and then exact matches at
 * about that lag cover much of one. More copies may be too diverged for that, but their matches
 * keep each other company over several lags. Most long matches have neither, and join two
 * transposons. */
static void try_match(const struct gatherer *gatherer, struct candidates *all,
                      const struct match *match)
{
    const int32_t lag = match->diagonal;
    const struct candidate *rival;
    if (!abelrun_is_promising(all, match->span, (uint32_t)lag, &rival))
        return;
    struct support support = lag > BAND ? support_of(gatherer, match) : (struct support){0};
    bool is_in_company = has_company(support, &all->window, match);
    if (lag <= TUNING.short_lag || lag > TUNING.long_lag || is_in_company ||
        (double)support.covered >= TUNING.covered_share * lag)
        abelrun_try_lag(all, match->span, (uint32_t)lag, rival, is_in_company);
}

/* An array has thousands of matches. Its best one leaves few of them worth sorting: returns how
 * many. */
static size_t thin_batch(const struct gatherer *gatherer, struct candidates *all,
                         struct match *batch, size_t size)
{
    const struct match *best = batch;
    for (size_t i = 1; i < size; i++)
        best = compare_matches(&batch[i], best) < 0 ? &batch[i] : best;
    try_match(gatherer, all, best);
    size_t kept = 0;
    for (size_t i = 0; i < size; i++)
        if (!abelrun_is_explained(all, batch[i].span, (uint32_t)batch[i].diagonal))
            batch[kept++] = batch[i];
    return kept;
}

static int octave_of(const struct match *match)
{
    return 31 - __builtin_clz((uint32_t)match->diagonal);
}

static void try_lags(struct gatherer *gatherer, struct candidates *all)
{
    const struct match *matches = gatherer->matches.items;
    size_t count = gatherer->matches.count;
    if (!has_room(all, ARRAY_RESERVE(&gatherer->by_octave, count)))
        return;
    uint32_t ends[OCTAVES + 1] = {0}, octaves = 0;
    for (size_t i = 0; i < count; i++) {
        ends[octave_of(&matches[i]) + 1]++;
        octaves |= 1U << octave_of(&matches[i]);
    }
    for (size_t octave = 1; octave < OCTAVES; octave++)
        ends[octave] += ends[octave - 1];
    for (size_t i = 0; i < count; i++)
        gatherer->by_octave.items[ends[octave_of(&matches[i])]++] = matches[i];

    for (size_t first = 0; octaves; octaves &= octaves - 1) {
        struct match *batch = gatherer->by_octave.items + first;
        size_t size = ends[__builtin_ctz(octaves)] - first;
        first += size;
        size = size > NEIGHBOURS ? thin_batch(gatherer, all, batch, size) : size;
        SORT(struct match, batch, size, compare_matches);
        for (size_t i = 0; i < size && may_try_more(all); i++)
            if (i == 0 || compare_matches(&batch[i - 1], &batch[i]) != 0)
                try_match(gatherer, all, &batch[i]);
    }
}

static void try_wanted(struct gatherer *gatherer, struct candidates *all)
{
    struct match *matches = gatherer->matches.items;
    SORT(struct match, matches, gatherer->matches.count, compare_matches);
    for (size_t i = 0; i < gatherer->matches.count && may_try_more(all); i++)
        abelrun_try_wanted(all, &all->wanted->motifs.items[matches[i].motif], matches[i].span,
                           matches[i].diagonal);
}

static void try_chains(struct candidates *all, const struct seeds *seeds, uint64_t origin)
{
    const struct window *window = &all->window;
    const struct seed *seed;
    for (size_t i = 0; (seed = seed_in_window(&seeds->queues[CHAIN], i, window, origin)); i++) {
        struct span letters = span_shared(in_window(window, origin, seed->from, seed->to),
                                          (struct span){0, window->length});
        if (window->is_reversed)
            abelrun_try_chains(all, letters, FORWARDS);
        else
            abelrun_try_chains(all, (struct span){letters.from + 1, letters.to + 1}, BACKWARDS);
    }
}

void abelrun_gather(struct gatherer *gatherer, struct candidates *all, const struct seeds *seeds,
                    uint64_t origin)
{
    list_matches(gatherer, all, seeds, WANTED, origin);
    try_wanted(gatherer, all);
    /* Without a wanted motif here, its short rivals have nothing to win. */
    if (all->wanted->motifs.count && all->list.count == 0 &&
        all->wanted->longest_period <= (uint32_t)TUNING.short_motif && !all->wanted->is_ambiguous)
        return;
    list_matches(gatherer, all, seeds, REPEATED, origin);
    try_lags(gatherer, all);
    abelrun_bar_higher_orders(all);
    try_chains(all, seeds, origin);
    abelrun_add_tracts(all);
}
