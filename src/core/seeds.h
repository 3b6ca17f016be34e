/* Seeds: the places where enough equal blocks end for a run that could pass the filters. */
#ifndef ABELRUN_SEEDS_H
#define ABELRUN_SEEDS_H

#include "core/window.h"

/* Blocks shorter than this are screened by tables. */
#define SHORT_PERIODS 128

struct seeds {
    const struct settings *settings;
    uint8_t blocks[SHORT_PERIODS]; /* by period: the fewest copies worth finding */
    /* For DNA: the parts of a block's bits in 1/64, rounded up. */
    uint16_t content[SHORT_PERIODS][SHORT_PERIODS];
    uint16_t skew[SHORT_PERIODS][SHORT_PERIODS];
};

void abelrun_seeds_init(struct seeds *seeds, const struct settings *settings);

/* No run of this period with fewer copies passes the filters. */
static inline unsigned seeds_blocks(const struct seeds *seeds, size_t period)
{
    return period < SHORT_PERIODS ? seeds->blocks[period] : seeds->settings->min_copies > 2 ? 3 : 2;
}

/* With k = seeds_blocks(), lists in order the places in [first, first + count) where there end
 * k + 1 equal blocks, or k that score enough by themselves; and some other places. `ends` is an
 * output array as for a kernel, and first >= k * period. Returns how many. */
size_t abelrun_seeds_find(const struct seeds *seeds, const struct window *window, size_t period,
                          size_t first, size_t count, uint32_t *ends);

#endif
