/* Seeds: the places where enough equal blocks end for a run that could pass the filters. */
#ifndef ABELRUN_SEEDS_H
#define ABELRUN_SEEDS_H

#include "library/scan/composition_screen.h"
#include "library/scan/exact_squares.h"
#include "library/scan/prefix_counts.h"

struct seeds {
    const struct settings *settings;
    uint8_t blocks[SHORT_PERIODS];       /* by period: the fewest copies worth finding */
    uint16_t most_tenths[SHORT_PERIODS]; /* and the most that a block scores */

    /* The squares of neighbouring periods, from this one on. */
    size_t marked_period;
    bool shares_rows;
    struct row rows[KERNEL_PERIODS];
    struct exact_squares exact;

    /* For DNA with a score to reach. */
    bool screens_scores;
    unsigned least_units[SHORT_PERIODS]; /* that a block needs, to pass in so few copies */
    struct score_ceilings ceilings;
    struct composition_screen screen;
};

/* `seeds` starts zeroed. */
void abelrun_seeds_init(struct seeds *seeds, const struct settings *settings,
                        const period_list *periods);
void abelrun_seeds_free(struct seeds *seeds);

/* No run of this period with fewer copies passes the filters. */
static inline unsigned seeds_blocks(const struct seeds *seeds, size_t period)
{
    if (period < SHORT_PERIODS)
        return seeds->blocks[period];
    return least_copies(seeds->settings, period) > 2 ? 3 : 2;
}

/* The tile is the history's letters from that place on. False if out of memory. */
bool abelrun_seeds_begin_tile(struct seeds *seeds, const struct prefix_counts *prefix, size_t tile);

/* Seeds are sought from here, KERNEL_MAX_POSITIONS places at a time. */
static inline size_t seeds_first_place(size_t period, size_t tile)
{
    return period < SHORT_PERIODS ? tile + 1 : GREATER(tile + 1, 2 * period);
}

/* With k = seeds_blocks(), a chain's seed is where its first k blocks end if those score enough,
 * and otherwise one block later. */
struct seed_list {
    size_t period, blocks;
    size_t from, to; /* it holds every seed in [from, to) */
    /* The seeds, and some other places where two blocks end, in order. */
    size_t count;
    uint32_t places[KERNEL_MAX_POSITIONS + KERNEL_SLACK];

    /* Where seeds are dense, `exact` is set and two rows that begin at `from` replace the places.
     * A start is where just k blocks of a chain end, whether that is its seed or not. */
    const struct exact_squares *exact;
    struct row starts;
    uint64_t most_tenths; /* that a block scores */
};

/* Lists the seeds from place `first` on. False if out of memory. */
bool abelrun_seeds_find(struct seeds *seeds, const struct prefix_counts *prefix, size_t period,
                        size_t first, struct seed_list *list);

#endif
