/* Finds where chains may begin, while looking at almost no position singly.
 *
 * Random DNA has most of a square per base over the default periods, and nearly all of those score
 * too little. Three sieves remove them, each dearer and more exact than the last:
 *
 *   1. Hashes. Anagrams weigh the same, so a kernel marks squares by comparing sums of weights, 64
 *      places at a time. If the filters need k blocks, shifted copies of the marks are intersected.
 *   2. Composition. k blocks are enough only if their counts are unusual. Where the composition
 *      screen proves that they are not, the same intersection asks for k + 1.
 *   3. Exact counts, for what is left, with a ceiling on the score from a table.
 *
 * In an array the marks are too many for that, and exact ones take their place (exact_squares.h).
 * A sieve only discards what cannot pass the filters, so none of them changes a result. */
#include "library/scan/seeds.h"

#include <math.h>

/* Chance almost never makes a chain this long, so asking for more would only cost time. */
#define MOST_BLOCKS 16
/* With more seeds than one in so many places, exact marks are cheaper than checking each. */
#define DENSE 56

static double most_bits(const struct seeds *seeds, size_t period)
{
    if (!seeds->screens_scores)
        return (double)period * log2(seeds->settings->alphabet.size) + 1e-6;
    unsigned most = 0;
    for (size_t weak = 0; weak <= period; weak++)
        most = GREATER(most, ceiling_of_blocks(&seeds->ceilings, weak, period - weak, period));
    return (double)most / UNITS_PER_BIT;
}

void abelrun_seeds_init(struct seeds *seeds, const struct settings *settings,
                        const period_list *periods)
{
    seeds->settings = settings;
    seeds->screens_scores = settings->alphabet.is_dna && settings->min_score_tenths > 0;
    if (seeds->screens_scores)
        abelrun_score_ceilings_init(&seeds->ceilings, &settings->scorer);
    for (size_t period = 1; period < SHORT_PERIODS; period++) {
        double bits = most_bits(seeds, period);
        unsigned blocks = 2;
        while (blocks < MOST_BLOCKS && blocks * period <= KERNEL_LEAD &&
               !enough_copies(settings, period, bits, blocks))
            blocks++;
        seeds->blocks[period] = (uint8_t)blocks;
        seeds->most_tenths[period] = (uint16_t)(10 * bits + 1);
        double least_bits = ((double)settings->min_score_tenths - 0.5) / 10 / (blocks - 1);
        seeds->least_units[period] =
            (unsigned)fmax(0, fmin(least_bits * UNITS_PER_BIT, UINT16_MAX));
    }
    if (seeds->screens_scores)
        abelrun_screen_init(&seeds->screen, &settings->alphabet, periods, &seeds->ceilings,
                            seeds->least_units);
}

void abelrun_seeds_free(struct seeds *seeds)
{
    abelrun_screen_free(&seeds->screen);
    free(seeds->exact.storage.items);
}

bool abelrun_seeds_begin_tile(struct seeds *seeds, const struct prefix_counts *prefix, size_t tile)
{
    seeds->shares_rows = prefix->history.length - tile <= KERNEL_MAX_POSITIONS;
    seeds->marked_period = SIZE_MAX;
    seeds->exact.has_sums = false;
    return !seeds->screens_scores ||
           abelrun_screen_begin_tile(&seeds->screen, &prefix->history, tile);
}

/* Most true squares in DNA are ordinary blocks met two or three times by chance. */
static bool may_surprise(const struct seeds *seeds, const struct prefix_counts *prefix,
                         size_t period, size_t end)
{
    const uint64_t *words = prefix->words.items;
    size_t blocks = seeds->blocks[period], span = blocks * period;
    uint64_t block = words[end] - words[end - period];
    unsigned units = ceiling_of_block(&seeds->ceilings, (uint16_t)block, (uint16_t)(block >> 16),
                                      (uint16_t)(block >> 32), block >> 48);
    bool one_more = end >= span + period && words[end - span] - words[end - span - period] == block;
    bool may_go_on =
        end + period > prefix->history.length || words[end + period] - words[end] == block;
    size_t least = (blocks - 1) * seeds->least_units[period];
    return (one_more & may_go_on) | ((blocks - 1 + one_more) * units >= least);
}

static const struct row *squares_of(struct seeds *seeds, const struct history *history,
                                    size_t period, size_t first, size_t count)
{
    const struct kernels *kernels = seeds->settings->kernels;
    size_t row = period & (kernels->periods_together - 1);
    /* The rows hold one call's worth of places, so they are shared only in a tile of that size. */
    if (period >= SHORT_PERIODS || !seeds->shares_rows) {
        size_t lead = period < SHORT_PERIODS ? KERNEL_LEAD : 0;
        kernels->mark_squares(history->sums + first - lead, lead + count, period,
                              seeds->rows->words + ROW_START - lead / 64);
        seeds->marked_period = SIZE_MAX;
        return seeds->rows;
    }
    if (seeds->marked_period != period - row)
        kernels->mark_squares_together(history->sums + first, count, period - row, seeds->rows);
    seeds->marked_period = period - row;
    return &seeds->rows[row];
}

static bool mark_starts(struct seeds *seeds, const struct prefix_counts *prefix,
                        const uint64_t *marks, struct seed_list *list)
{
    size_t count = list->to - list->from;
    if (!abelrun_mark_exact_squares(&seeds->exact, prefix, list->period, list->from, count))
        return false;
    const struct kernels *kernels = seeds->settings->kernels;
    const uint64_t *squares = seeds->exact.squares.words + ROW_START;
    uint64_t *starts = list->starts.words + ROW_START;
    unsigned blocks = (unsigned)list->blocks;
    /* A seed may lie one block after its chain's start. */
    kernels->mark_chain_starts(squares - SHORT_PERIODS / 64, SHORT_PERIODS, list->period, blocks,
                               NULL, starts - SHORT_PERIODS / 64);
    kernels->mark_chain_starts(squares, count, list->period, blocks, marks, starts);
    starts[(count + 63) / 64] = 0;
    list->count = 0;
    list->exact = &seeds->exact;
    list->most_tenths = seeds->most_tenths[list->period];
    return true;
}

static void check_exactly(const struct seeds *seeds, const struct prefix_counts *prefix,
                          bool checks_score, struct seed_list *list)
{
    const uint64_t *words = prefix->words.items;
    size_t kept = 0, period = list->period;
    for (size_t i = 0; i < list->count; i++) {
        size_t end = list->from + list->places[i];
        if (end < 2 * period) /* the kernel read before the record */
            continue;
        /* An entry is kept by stepping past it: a branch would mispredict. */
        list->places[kept] = (uint32_t)end;
        kept += words[end] + words[end - 2 * period] == 2 * words[end - period];
    }
    list->count = checks_score ? 0 : kept;
    for (size_t i = 0; checks_score && i < kept; i++) {
        uint32_t end = list->places[list->count] = list->places[i];
        list->count += may_surprise(seeds, prefix, period, end);
    }
}

bool abelrun_seeds_find(struct seeds *seeds, const struct prefix_counts *prefix, size_t period,
                        size_t first, struct seed_list *list)
{
    const struct history *history = &prefix->history;
    bool is_short = period < SHORT_PERIODS, screens = is_short && seeds->screens_scores;
    const uint64_t *marks = screens ? abelrun_screen_marks(&seeds->screen, history, period) : NULL;
    marks = marks ? marks + (first - seeds->screen.tile) / 64 : NULL;
    size_t count = LESSER(history->length + 1 - first, KERNEL_MAX_POSITIONS);
    list->period = period;
    list->blocks = seeds_blocks(seeds, period);
    list->from = first;
    list->to = first + count;
    list->count = seeds->settings->kernels->find_chains(
        squares_of(seeds, history, period, first, count), count, period,
        is_short ? seeds->blocks[period] : 2, marks,
        is_short ? LESSER(history->length, KERNEL_MAX_POSITIONS) / DENSE : SIZE_MAX, list->places);
    list->exact = NULL;
    if (list->count == TOO_MANY)
        return mark_starts(seeds, prefix, marks, list);
    check_exactly(seeds, prefix, screens && prefix->planes == 1, list);
    return true;
}
