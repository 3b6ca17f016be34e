#include "core/seeds.h"

#include <math.h>

#define UNITS_PER_BIT 64

static uint16_t to_units(double bits)
{
    return (uint16_t)(bits * UNITS_PER_BIT + 1);
}

static void fill_tables(struct seeds *seeds, unsigned *most_skew)
{
    const struct scorer *scorer = &seeds->settings->scorer;
    for (uint32_t total = 0; total < SHORT_PERIODS; total++) {
        most_skew[total] = 0;
        for (uint32_t one = 0, other = total; one <= total / 2; one++, other--) {
            seeds->content[one][other] = seeds->content[other][one] =
                to_units(abelrun_content_bits(scorer, one, other));
            seeds->skew[one][other] = seeds->skew[other][one] =
                to_units(abelrun_skew_bits(scorer, one, other));
            most_skew[total] = GREATER(most_skew[total], seeds->skew[one][other]);
        }
    }
}

static double most_dna_bits(const struct seeds *seeds, const unsigned *most_skew, size_t period)
{
    unsigned most = 0;
    for (size_t weak = 0, strong = period; weak <= period; weak++, strong--)
        most = GREATER(most, seeds->content[weak][strong] + most_skew[weak] + most_skew[strong]);
    return (double)most / UNITS_PER_BIT;
}

void abelrun_seeds_init(struct seeds *seeds, const struct settings *settings)
{
    seeds->settings = settings;
    bool is_dna = settings->alphabet.is_dna;
    unsigned most_skew[SHORT_PERIODS];
    if (is_dna)
        fill_tables(seeds, most_skew);
    for (size_t period = 1; period < SHORT_PERIODS; period++) {
        double most_bits = is_dna ? most_dna_bits(seeds, most_skew, period)
                                  : (double)period * log2(settings->alphabet.size) + 1e-6;
        /* Each block costs the kernel a load, and past these few almost nothing is left. */
        unsigned most_blocks = period <= 4 ? 8 : period <= 16 ? 4 : 3, blocks = 2;
        while (blocks < most_blocks && !enough_copies(settings, most_bits, blocks))
            blocks++;
        seeds->blocks[period] = (uint8_t)blocks;
    }
}

/* The two sieves below keep an entry by stepping past it: a branch would mispredict. */

static size_t keep_squares(const uint64_t *words, size_t period, size_t first, uint32_t *ends,
                           size_t count)
{
    size_t kept = 0;
    const uint64_t *last = words + first, *middle = last - period, *start = middle - period;
    for (size_t i = 0; i < count; i++) {
        uint32_t offset = ends[i];
        ends[kept] = (uint32_t)first + offset;
        kept += last[offset] + start[offset] == 2 * middle[offset];
    }
    return kept;
}

/* Most true squares in DNA are ordinary blocks met twice by chance. */
static size_t keep_surprising(const struct seeds *seeds, const uint64_t *words, size_t period,
                              uint32_t *ends, size_t count)
{
    size_t blocks = seeds->blocks[period], span = blocks * period, kept = 0;
    double least_bits =
        ((double)seeds->settings->min_score_tenths - 0.5) / 10 / (double)(blocks - 1);
    unsigned least = (unsigned)LESSER(least_bits * UNITS_PER_BIT, UINT16_MAX);
    for (size_t i = 0; i < count; i++) {
        uint32_t end = ends[i];
        uint64_t block = words[end] - words[end - period];
        size_t a = (uint16_t)block, c = (uint16_t)(block >> 16), g = (uint16_t)(block >> 32),
               t = block >> 48;
        unsigned units =
            (unsigned)seeds->content[a + t][c + g] + seeds->skew[a][t] + seeds->skew[c][g];
        bool one_more =
            end >= span + period && words[end - span] - words[end - span - period] == block;
        ends[kept] = end;
        kept += (size_t)(one_more | (units >= least));
    }
    return kept;
}

size_t abelrun_seeds_find(const struct seeds *seeds, const struct window *window, size_t period,
                          size_t first, size_t count, uint32_t *ends)
{
    const struct settings *settings = seeds->settings;
    unsigned blocks = seeds_blocks(seeds, period);
    size_t found = settings->kernels->find_equal_blocks(
        window->history.sums + first - blocks * period, count, period, blocks, ends);
    found = keep_squares(window->words.items, period, first, ends, found);
    if (settings->alphabet.is_dna && window->planes == 1 && period < SHORT_PERIODS &&
        settings->min_score_tenths > 0)
        found = keep_surprising(seeds, window->words.items, period, ends, found);
    return found;
}
