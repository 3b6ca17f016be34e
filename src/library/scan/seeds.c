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
 * A sieve only discards what cannot pass the filters, so none of them changes a result. */
#include "library/scan/seeds.h"

#include <math.h>

/* Chance almost never makes a chain this long, so asking for more would only cost time. */
#define MOST_BLOCKS 16

static double most_bits(const struct seeds *seeds, size_t period)
{
    if (!seeds->screens_scores)
        return (double)period * log2(seeds->settings->alphabet.size) + 1e-6;
    unsigned most = 0;
    for (size_t weak = 0; weak <= period; weak++)
        most = GREATER(most, ceiling_of_blocks(&seeds->ceilings, weak, period - weak, period));
    return (double)most / UNITS_PER_BIT;
}

void abelrun_seeds_init(struct seeds *seeds, const struct settings *settings)
{
    seeds->settings = settings;
    seeds->screens_scores = settings->alphabet.is_dna && settings->min_score_tenths > 0;
    if (seeds->screens_scores)
        abelrun_score_ceilings_init(&seeds->ceilings, &settings->scorer);
    for (size_t period = 1; period < SHORT_PERIODS; period++) {
        double bits = most_bits(seeds, period);
        unsigned blocks = 2;
        while (blocks < MOST_BLOCKS && blocks * period <= KERNEL_LEAD &&
               !enough_copies(settings, bits, blocks))
            blocks++;
        seeds->blocks[period] = (uint8_t)blocks;
        double least_bits = ((double)settings->min_score_tenths - 0.5) / 10 / (blocks - 1);
        seeds->least_units[period] =
            (unsigned)fmax(0, fmin(least_bits * UNITS_PER_BIT, UINT16_MAX));
    }
    if (seeds->screens_scores)
        abelrun_screen_init(&seeds->screen, &settings->alphabet, &seeds->ceilings,
                            seeds->least_units);
}

void abelrun_seeds_free(struct seeds *seeds)
{
    abelrun_screen_free(&seeds->screen);
}

bool abelrun_seeds_begin_tile(struct seeds *seeds, const struct prefix_counts *prefix, size_t tile)
{
    seeds->shares_rows = prefix->history.length - tile <= KERNEL_MAX_POSITIONS;
    seeds->marked_period = SIZE_MAX;
    return !seeds->screens_scores ||
           abelrun_screen_begin_tile(&seeds->screen, &prefix->history, tile);
}

/* Most true squares in DNA are ordinary blocks met twice by chance. */
static bool may_surprise(const struct seeds *seeds, const uint64_t *words, size_t period,
                         size_t end)
{
    size_t span = seeds->blocks[period] * period;
    uint64_t block = words[end] - words[end - period];
    unsigned units = ceiling_of_block(&seeds->ceilings, (uint16_t)block, (uint16_t)(block >> 16),
                                      (uint16_t)(block >> 32), block >> 48);
    bool one_more = end >= span + period && words[end - span] - words[end - span - period] == block;
    return one_more | (units >= seeds->least_units[period]);
}

static const struct row *squares_of(struct seeds *seeds, const struct history *history,
                                    size_t period, size_t first, size_t count)
{
    const struct kernels *kernels = seeds->settings->kernels;
    size_t row = period % KERNEL_PERIODS;
    /* The rows hold one call's worth of places, so they are shared only in a tile of that size. */
    if (period >= SHORT_PERIODS || !seeds->shares_rows) {
        size_t lead = period < SHORT_PERIODS ? KERNEL_LEAD : 0;
        kernels->mark_squares(history->sums + first - lead, lead + count, period,
                              seeds->rows->words + ROW_START - lead / 64);
        return seeds->rows;
    }
    if (seeds->marked_period != period - row)
        kernels->mark_squares_together(history->sums + first, count, period - row, seeds->rows);
    seeds->marked_period = period - row;
    return &seeds->rows[row];
}

size_t abelrun_seeds_find(struct seeds *seeds, const struct prefix_counts *prefix, size_t period,
                          size_t first, uint32_t *ends)
{
    const struct history *history = &prefix->history;
    bool is_short = period < SHORT_PERIODS, screens = is_short && seeds->screens_scores;
    const uint64_t *marks = screens ? abelrun_screen_marks(&seeds->screen, history, period) : NULL;
    size_t count = LESSER(history->length + 1 - first, KERNEL_MAX_POSITIONS);
    size_t found = seeds->settings->kernels->find_chains(
        squares_of(seeds, history, period, first, count), count, period,
        is_short ? seeds->blocks[period] : 2,
        marks ? marks + (first - seeds->screen.tile) / 64 : NULL, ends);

    const uint64_t *words = prefix->words.items;
    bool checks_score = screens && prefix->planes == 1;
    size_t kept = 0;
    for (size_t i = 0; i < found; i++) {
        size_t end = first + ends[i];
        if (end < 2 * period) /* the kernel read before the record */
            continue;
        bool is_square = words[end] + words[end - 2 * period] == 2 * words[end - period];
        /* An entry is kept by stepping past it: a branch would mispredict. */
        ends[kept] = (uint32_t)end;
        kept += (size_t)(is_square & (!checks_score || may_surprise(seeds, words, period, end)));
    }
    return kept;
}
