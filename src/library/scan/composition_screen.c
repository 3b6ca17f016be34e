#include "library/scan/composition_screen.h"

/* All bands are marked for so many places at a time, whose sums stay in the nearest cache. */
#define PIECE ((size_t)4096)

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
    return period / 5;
}

static int find_usual_excess(const struct score_ceilings *ceilings, size_t band,
                             const unsigned *least_units)
{
    size_t middle = middle_period(band);
    int excess = (int)middle / 2;
    for (size_t period = GREATER(band * BAND_PERIODS, 1); period < (band + 1) * BAND_PERIODS;
         period++) {
        size_t room = GREATER(period, middle) - LESSER(period, middle);
        size_t least = usual_content(middle) - LESSER(usual_content(middle), room);
        for (size_t weak = least; weak + least <= period; weak++)
            while (excess >= 0 && ceiling_of_blocks(ceilings, weak, period - weak,
                                                    (size_t)excess + room) >= least_units[period])
                excess--;
    }
    return excess;
}

void abelrun_screen_init(struct composition_screen *screen, const struct alphabet *alphabet,
                         const period_list *periods, const struct score_ceilings *ceilings,
                         const unsigned least_units[SHORT_PERIODS])
{
    static const int8_t weights[MEASURES][5] = {
        [A_LESS_T] = {1, 0, 0, -1}, [C_LESS_G] = {0, 1, -1, 0}, [A_AND_T] = {1, 0, 0, 1}};
    for (size_t measure = 0; measure < MEASURES; measure++) {
        for (size_t byte = 0; byte <= UINT8_MAX; byte++)
            screen->weights[measure].of[byte] = (uint8_t)weights[measure][alphabet->code[byte]];
        abelrun_weights_complete(&screen->weights[measure]);
    }
    for (size_t band = 0; band < BANDS; band++) {
        bool is_searched = false;
        for (uint32_t i = 0; i < BAND_PERIODS; i++)
            is_searched |= abelrun_periods_have(periods, (uint32_t)band * BAND_PERIODS + i);
        /* The first band's middle period is longer than two blocks of period 1. */
        int excess = is_searched && band > 0 ? find_usual_excess(ceilings, band, least_units) : -1;
        /* Where most blocks of random letters would be marked, the marks cost more than they save.
         */
        screen->usual_excess[band] = excess * excess >= (int)middle_period(band) ? excess : -1;
    }
}

static size_t stride_for(const struct history *history)
{
    return SHORT_PERIODS + history->capacity + KERNEL_SLACK + CACHE_LINE;
}

/* Indexed as the history's own sums, and aligned as they are. */
static uint8_t *sums_of(const struct composition_screen *screen, const struct history *history,
                        size_t measure)
{
    uint8_t *sums = screen->sums.items + measure * stride_for(history) + SHORT_PERIODS;
    return sums + ((uintptr_t)history->sums - (uintptr_t)sums) % CACHE_LINE;
}

static size_t words_for(const struct history *history)
{
    return (history->capacity / 512 + 3) * 8; /* whole vectors, and some to spare */
}

static uint64_t *marks_of(const struct composition_screen *screen, const struct history *history,
                          size_t band)
{
    uint64_t *marks = screen->marks.items + band * words_for(history);
    return marks + (0 - (uintptr_t)marks) % CACHE_LINE / sizeof *marks;
}

bool abelrun_screen_begin_tile(struct composition_screen *screen, const struct history *history,
                               size_t tile)
{
    screen->tile = tile;
    screen->has_marks = false;
    size_t size = MEASURES * stride_for(history);
    if (!ARRAY_RESERVE(&screen->sums, size) ||
        !ARRAY_RESERVE(&screen->marks, BANDS * words_for(history)))
        return false;
    if (screen->sums.count != size) { /* the kernels read beyond what they write */
        memset(screen->sums.items, 0, screen->sums.count = size);
        memset(screen->marks.items, 0, screen->marks.capacity * sizeof(uint64_t));
    }
    return true;
}

static void mark_piece(struct composition_screen *screen, const struct history *history,
                       size_t band, size_t offset, size_t count)
{
    size_t period = middle_period(band);
    int excess = screen->usual_excess[band], content = (int)usual_content(period);
    struct measure measures[MEASURES];
    for (size_t each = 0; each < MEASURES; each++) {
        int low = each == A_AND_T ? content : -excess,
            high = each == A_AND_T ? (int)period - content : excess;
        measures[each] =
            (struct measure){sums_of(screen, history, each) + screen->tile + 1 + offset,
                             (uint8_t)low, (uint8_t)(high - low)};
    }
    history->settings->kernels->mark_outliers(measures, count, period,
                                              marks_of(screen, history, band) + offset / 64);
}

static void mark_bands(struct composition_screen *screen, const struct history *history)
{
    size_t tile = screen->tile, from = tile - LESSER(tile, SHORT_PERIODS),
           count = history->length - tile;
    for (size_t each = 0; each < MEASURES; each++)
        history->settings->kernels->prefix_sums(history->letters + from, history->length - from,
                                                &screen->weights[each],
                                                sums_of(screen, history, each) + from);
    for (size_t offset = 0; offset < count; offset += PIECE)
        for (size_t band = 0; band < BANDS; band++)
            if (screen->usual_excess[band] >= 0)
                mark_piece(screen, history, band, offset, LESSER(count - offset, PIECE));
    screen->has_marks = true;
}

const uint64_t *abelrun_screen_marks(struct composition_screen *screen,
                                     const struct history *history, size_t period)
{
    size_t band = period / BAND_PERIODS;
    if (screen->usual_excess[band] < 0)
        return NULL;
    if (!screen->has_marks)
        mark_bands(screen, history);
    return marks_of(screen, history, band);
}

void abelrun_screen_free(struct composition_screen *screen)
{
    free(screen->sums.items);
    free(screen->marks.items);
}
