/* The Viterbi pass of the parse, which loci/parse.c explains. loops.h includes this.
 *
 * The four error levels of a track are the lanes of one vector. A section may end only two periods
 * after its start, so each stop keeps the best starts up to there, and an end looks them up at that
 * distance. A score carries in its low bits how its section began, so one comparison chooses both.
 */
#include "library/kernels/pass.h"

typedef int64_t by_level __attribute__((vector_size(8 * LEVELS), aligned(8)));

/* These are macros, since a vector of this size may not be passed where the CPU has none. */
#define GREATER_BY_LEVEL(one, other) ((one) ^ (((one) ^ (other)) & ((one) < (other))))
#if defined(HAVE_AVX2)
#define TIMES(prices, count)                                            \
    ((by_level)_mm256_mul_epu32((__m256i) * (const by_level *)(prices), \
                                _mm256_set1_epi32((int)(count))))
#else
#define TIMES(prices, count) (*(const by_level *)(prices) * (int64_t)(count))
#endif

INLINE int64_t greatest_level(const by_level *values)
{
    int64_t one = (*values)[0] > (*values)[1] ? (*values)[0] : (*values)[1];
    int64_t other = (*values)[2] > (*values)[3] ? (*values)[2] : (*values)[3];
    return one > other ? one : other;
}

/* Notes the best section that ends at a stop, and returns what all saves if its locus does too. */
INLINE int64_t end_section(const struct pass *pass, struct track *track, size_t stop,
                           int32_t position)
{
    const struct point *point = track->points + (position - track->from);
    struct track_stop *own = track->stops + (stop - track->first_stop);
    if (__builtin_expect(point->edits == INSIDE_BLOCK, 0)) {
        own->ending = UNREACHED;
        return UNREACHED >> TAG_BITS;
    }
    int32_t latest = position - track->shortest, inside = position - track->paid_columns;
    const by_level *starts =
        (const by_level *)(latest < track->from
                               ? track->carried
                               : track->stops[pass->stop_at[latest] - track->first_stop].starts);
    by_level totals =
        (point->bits - track->points->bits - TIMES(track->letter_prices, position - track->from) -
         TIMES(track->edit_prices, point->edits - track->least_edits)) *
        TAG_UNIT;
    by_level ends = *starts + totals;
    *(by_level *)own->starts = totals;
    own->ending = greatest_level(&ends);
    inside = inside > track->lowest ? inside : track->lowest;
    return (own->ending >> TAG_BITS) - (point->bits - point[inside - position].bits) / 2;
}

/* Lets a section start at a stop, after all before it has saved so much. */
INLINE void start_section(const struct pass *pass, struct track *track, size_t stop,
                          int32_t position, int64_t saved)
{
    const struct point *point = track->points + (position - track->from);
    struct track_stop *own = track->stops + (stop - track->first_stop);
    const by_level *earlier =
        (const by_level *)(stop == track->first_stop ? track->carried : own[-1].starts);
    if (__builtin_expect(point->edits == INSIDE_BLOCK, 0)) {
        *(by_level *)own->starts = *earlier;
        return;
    }
    int32_t inside =
        position + track->paid_columns < track->to ? position + track->paid_columns : track->to;
    int64_t fresh =
        (saved - track->locus_price - (point[inside - position].bits - point->bits) / 2) *
            TAG_UNIT +
        STARTS_LOCUS;
    int64_t changed = ((own->ending >> TAG_BITS) - pass->change_price) * TAG_UNIT;
    int64_t tagged =
        (fresh > changed ? fresh : changed) + (int64_t)(pass->stop_count - stop) * STOP_UNIT;
    by_level starts = tagged - *(const by_level *)track->tagged_fees - *(by_level *)own->starts;
    *(by_level *)own->starts = GREATER_BY_LEVEL(starts, *earlier);
}

TARGET static void parse_stops(const struct pass *pass)
{
    struct track **active = pass->active, *next = pass->tracks, *last = next + pass->track_count;
    size_t count = 0;
    int64_t saved = pass->saved_before;
    for (size_t stop = 0; stop < pass->stop_count; stop++) {
        int32_t position = pass->stops[stop].position;
        for (; next < last && next->from == position; next++)
            active[count++] = next;
        /* The background wins a tie, and of two tracks the one of higher rank. */
        int64_t best = saved * RANK_UNIT + NO_TRACK;
        for (size_t i = 0; i < count; i++) {
            int64_t own =
                end_section(pass, active[i], stop, position) * RANK_UNIT + active[i]->rank;
            best = own > best ? own : best;
        }
        best = pass->stops[stop].bars_end ? saved * RANK_UNIT + NO_TRACK : best;
        saved = best >> RANK_BITS;
        int64_t before_start = pass->stops[stop].bars_start ? UNREACHED / 2 >> TAG_BITS : saved;
        pass->stops[stop].rank = (uint32_t)(best & NO_TRACK);
        size_t kept = 0;
        for (size_t i = 0; i < count; i++) {
            struct track *track = active[kept] = active[i];
            start_section(pass, track, stop, position, before_start);
            kept += position < track->to;
        }
        count = kept;
    }
}
