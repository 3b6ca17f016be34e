#include "core/lopsided.h"

#define NO_BAND SIZE_MAX

enum {
    A_LESS_T,
    C_LESS_G,
    A_AND_T
};

static size_t middle_period(size_t band)
{
    return band * BAND_PERIODS + BAND_PERIODS / 2;
}

/* An ordinary block has at least this many of A and T, and of C and G. */
static size_t usual_content(size_t period)
{
    return period / 7;
}

static int find_usual_excess(const struct bounds *bounds, size_t band, const unsigned *least_units)
{
    size_t middle = middle_period(band);
    int excess = (int)middle / 2;
    for (size_t period = GREATER(band * BAND_PERIODS, 1); period < (band + 1) * BAND_PERIODS;
         period++) {
        size_t room = GREATER(period, middle) - LESSER(period, middle);
        size_t least = usual_content(middle) - LESSER(usual_content(middle), room);
        for (size_t weak = least; weak + least <= period; weak++)
            while (excess >= 0 && bound_of_blocks(bounds, weak, period - weak,
                                                  (size_t)excess + room) >= least_units[period])
                excess--;
    }
    return excess;
}

void abelrun_lopsided_init(struct lopsided *lopsided, const struct alphabet *alphabet,
                           const struct bounds *bounds, const unsigned least_units[SHORT_PERIODS])
{
    static const int8_t weights[MEASURES][5] = {
        [A_LESS_T] = {1, 0, 0, -1}, [C_LESS_G] = {0, 1, -1, 0}, [A_AND_T] = {1, 0, 0, 1}};
    for (size_t measure = 0; measure < MEASURES; measure++)
        for (size_t byte = 0; byte <= UINT8_MAX; byte++)
            lopsided->weights[measure].of[byte] = (uint8_t)weights[measure][alphabet->code[byte]];
    /* The first band's middle period is longer than two blocks of period 1. */
    lopsided->usual_excess[0] = -1;
    for (size_t band = 1; band < COUNT_OF(lopsided->usual_excess); band++)
        lopsided->usual_excess[band] = find_usual_excess(bounds, band, least_units);
}

static size_t stride_for(const struct history *history)
{
    return SHORT_PERIODS + history->capacity + KERNEL_SLACK + CACHE_LINE;
}

/* Indexed as the history's own sums, and aligned as they are. */
static uint8_t *sums_of(const struct lopsided *lopsided, const struct history *history,
                        size_t measure)
{
    uint8_t *sums = lopsided->sums.items + measure * stride_for(history) + SHORT_PERIODS;
    return sums + ((uintptr_t)history->sums - (uintptr_t)sums) % CACHE_LINE;
}

bool abelrun_lopsided_begin_tile(struct lopsided *lopsided, const struct history *history,
                                 size_t tile)
{
    lopsided->tile = tile;
    lopsided->marked_band = NO_BAND;
    size_t size = MEASURES * stride_for(history);
    if (!ARRAY_RESERVE(&lopsided->sums, size) ||
        !ARRAY_RESERVE(&lopsided->marks, history->capacity / 64 + KERNEL_SLACK))
        return false;
    if (lopsided->sums.count != size) { /* the kernels read beyond what they write */
        memset(lopsided->sums.items, 0, lopsided->sums.count = size);
        memset(lopsided->marks.items, 0, lopsided->marks.capacity * sizeof(uint64_t));
    }
    return true;
}

static void mark_band(struct lopsided *lopsided, const struct history *history, size_t band)
{
    const struct kernels *kernels = history->settings->kernels;
    size_t tile = lopsided->tile, from = tile - LESSER(tile, SHORT_PERIODS),
           period = middle_period(band);
    int excess = lopsided->usual_excess[band], content = (int)usual_content(period);
    struct measure measures[MEASURES];
    for (size_t each = 0; each < MEASURES; each++) {
        uint8_t *sums = sums_of(lopsided, history, each);
        if (lopsided->marked_band == NO_BAND)
            kernels->prefix_sums(history->letters + from, history->length - from,
                                 &lopsided->weights[each], sums + from);
        int low = each == A_AND_T ? content : -excess,
            high = each == A_AND_T ? (int)period - content : excess;
        measures[each] = (struct measure){sums + tile + 1, (uint8_t)low, (uint8_t)(high - low)};
    }
    kernels->mark_outliers(measures, history->length - tile, period, lopsided->marks.items);
    lopsided->marked_band = band;
}

const uint64_t *abelrun_lopsided_marks(struct lopsided *lopsided, const struct history *history,
                                       size_t period)
{
    size_t band = period / BAND_PERIODS;
    if (lopsided->usual_excess[band] < 0)
        return NULL;
    if (lopsided->marked_band != band)
        mark_band(lopsided, history, band);
    return lopsided->marks.items;
}

void abelrun_lopsided_free(struct lopsided *lopsided)
{
    free(lopsided->sums.items);
    free(lopsided->marks.items);
}
