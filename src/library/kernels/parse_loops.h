/* The Viterbi pass of the parse, which loci/parse.c explains. loops.h includes this.
 *
 * The four error levels of a track are the lanes of one vector. A section may end only two periods
 * after its start, so each stop keeps the best starts up to there, and an end looks them up at that
 * distance. A score carries in its low bits how its section began, so one comparison chooses both.
 * An engine may define GREATER_BY_LEVEL, for the larger of two such vectors in each lane.
 */
#include "library/kernels/pass.h"

typedef int64_t by_level __attribute__((vector_size(8 * LEVELS), aligned(8)));

/* In place of the price of a start, inside a block. */
#define NO_START (-1)

/* These are macros, since a vector of this size may not be passed where the CPU has none. */
#if defined(HAVE_AVX2)
#define TIMES(prices, count)                                            \
    ((by_level)_mm256_mul_epu32((__m256i) * (const by_level *)(prices), \
                                _mm256_set1_epi32((int)(count))))
#else
#define TIMES(prices, count) (*(const by_level *)(prices) * (int64_t)(count))
#endif
#ifndef GREATER_BY_LEVEL
#define GREATER_BY_LEVEL(one, other) ((one) ^ (((one) ^ (other)) & ((one) < (other))))
#endif

INLINE int64_t greatest_level(const by_level *values)
{
#if defined(HAVE_AVX2)
    by_level halves = (by_level)_mm256_permute2x128_si256((__m256i)*values, (__m256i)*values, 1);
    halves = GREATER_BY_LEVEL(halves, *values);
    int64_t one = halves[0], other = halves[1];
#else
    int64_t one = (*values)[0] > (*values)[1] ? (*values)[0] : (*values)[1];
    int64_t other = (*values)[2] > (*values)[3] ? (*values)[2] : (*values)[3];
#endif
    return one > other ? one : other;
}

/* Notes the best section that ends at the track's next stop. Returns the bits saved in all, if its
 * locus ends there too. */
INLINE int64_t end_section(const int32_t *stop_at, struct track *track, ptrdiff_t position)
{
    const ptrdiff_t from = track->from, at = position - from;
    const int64_t *bits = track->points.bits;
    struct track_stop *own = ++track->own;
    if (__builtin_expect(track->points.edits[at] == INSIDE_BLOCK, 0)) {
        own->ending = UNREACHED;
        track->start_price = NO_START;
        return UNREACHED >> TAG_BITS;
    }
    ptrdiff_t latest = position - track->shortest, before = position - track->paid_columns,
              after = position + track->paid_columns;
    latest = latest < from ? from - 1 : latest;
    before = before > track->lowest ? before : track->lowest;
    after = after < track->to ? after : track->to;
    by_level totals = (bits[at] - *bits - TIMES(track->letter_prices, at) -
                       TIMES(track->edit_prices, track->points.edits[at] - track->least_edits)) *
                      TAG_UNIT;
    by_level ends =
        *(const by_level *)track->stops[stop_at[latest] - track->first_stop].starts + totals;
    int64_t ending = greatest_level(&ends), here = bits[at];
    int64_t end_price = (here - bits[before - from]) >> 1;
    track->start_price = track->locus_price + ((bits[after - from] - here) >> 1);
    *(by_level *)own->starts = totals + *(const by_level *)track->tagged_fees;
    own->ending = ending;
    return (ending >> TAG_BITS) - end_price;
}

/* Lets a section start at that stop, where the letters before it have saved so much. */
INLINE void start_section(struct track *track, int64_t saved, int64_t change_price, int64_t tag)
{
    struct track_stop *own = track->own;
    if (__builtin_expect(track->start_price == NO_START, 0)) {
        *(by_level *)own->starts = *(const by_level *)own[-1].starts;
        return;
    }
    int64_t fresh = (saved - track->start_price) * TAG_UNIT + STARTS_LOCUS;
    int64_t changed = (own->ending & -TAG_UNIT) - change_price * TAG_UNIT;
    by_level starts = (fresh > changed ? fresh : changed) + tag - *(by_level *)own->starts;
    *(by_level *)own->starts = GREATER_BY_LEVEL(starts, *(const by_level *)own[-1].starts);
}

TARGET static void parse_stops(const struct pass *given)
{
    const struct pass pass = *given;
    struct track **active = pass.active, *next = pass.tracks, *last = next + pass.track_count;
    size_t count = 0;
    int64_t saved = pass.saved_before, tag = (int64_t)pass.stop_count * STOP_UNIT;
    for (struct stop *stop = pass.stops; tag > 0; stop++, tag -= STOP_UNIT) {
        int32_t position = stop->position;
        for (; next < last && next->from == position; next++) {
            next->own = next->stops - 1;
            active[count++] = next;
        }
        /* The background wins a tie, and of two tracks the one of higher rank. */
        const int64_t background = saved * RANK_UNIT + NO_TRACK;
        int64_t best = background;
        for (size_t i = 0; i < count; i++) {
            int64_t own =
                end_section(pass.stop_at, active[i], position) * RANK_UNIT + active[i]->rank;
            best = own > best ? own : best;
        }
        best = stop->bars_end ? background : best;
        saved = best >> RANK_BITS;
        int64_t before_start = stop->bars_start ? UNREACHED / 2 >> TAG_BITS : saved;
        stop->rank = (uint32_t)(best & NO_TRACK);
        size_t kept = 0;
        for (size_t i = 0; i < count; i++) {
            struct track *track = active[kept] = active[i];
            start_section(track, before_start, pass.change_price, tag);
            kept += position < track->to;
        }
        count = kept;
    }
}
