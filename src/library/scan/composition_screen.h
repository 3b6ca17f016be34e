/* Marks the places where a lopsided DNA block may end: one that could score enough in the fewest
 * copies that its period allows. Everywhere else, a chain needs one more block to be of interest,
 * and chance makes few of those.
 *
 * Three counts tell: A - T, C - G and A + T. Neighbouring periods share their marks, which are
 * made for the period in the middle with room for the letters by which the others differ. */
#ifndef ABELRUN_COMPOSITION_SCREEN_H
#define ABELRUN_COMPOSITION_SCREEN_H

#include "library/common/array.h"
#include "library/common/history.h"
#include "library/common/periods.h"
#include "library/scan/score_ceilings.h"

#define BAND_PERIODS 8
#define BANDS (SHORT_PERIODS / BAND_PERIODS)

struct composition_screen {
    /* By band of periods: the most by which a letter may outnumber its complement in a block that
     * is sure to be ordinary. Negative if none is, or the band is not searched. */
    int usual_excess[BANDS];
    struct weights weights[MEASURES];

    /* Of the tile at hand, made when first needed. */
    ARRAY(uint8_t) sums;
    ARRAY(uint64_t) marks;
    size_t tile;
    bool has_marks;
};

/* A block of each period is ordinary if it has fewer units than `least_units` gives. */
void abelrun_screen_init(struct composition_screen *screen, const struct alphabet *alphabet,
                         const period_list *periods, const struct score_ceilings *ceilings,
                         const unsigned least_units[SHORT_PERIODS]);
/* The tile is the history's letters from that place on. False if out of memory. */
bool abelrun_screen_begin_tile(struct composition_screen *screen, const struct history *history,
                               size_t tile);
/* The first mark is for the place after the tile's first letter. NULL stands for all marked. */
const uint64_t *abelrun_screen_marks(struct composition_screen *screen,
                                     const struct history *history, size_t period);
void abelrun_screen_free(struct composition_screen *screen);

#endif
