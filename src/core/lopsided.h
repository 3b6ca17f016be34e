/* Marks the places where a lopsided DNA block may end: one that could score enough in the fewest
 * copies that its period allows. Everywhere else, a chain needs one more block to be of interest,
 * and chance makes few of those.
 *
 * Three counts tell: A - T, C - G and A + T. Neighbouring periods share their marks, which are
 * made for the period in the middle with room for the letters by which the others differ. */
#ifndef ABELRUN_LOPSIDED_H
#define ABELRUN_LOPSIDED_H

#include "core/array.h"
#include "core/bounds.h"
#include "core/history.h"

#define BAND_PERIODS 8

struct lopsided {
    /* By band of periods: the most by which a letter may outnumber its complement in a block that
     * is sure to be ordinary. Negative if none is. */
    int usual_excess[SHORT_PERIODS / BAND_PERIODS];
    struct weights weights[MEASURES];

    /* Of the tile at hand, made when first needed. */
    ARRAY(uint8_t) sums;
    ARRAY(uint64_t) marks;
    size_t tile, marked_band;
};

/* A block of each period is ordinary if it has fewer units than `least_units` gives. */
void abelrun_lopsided_init(struct lopsided *lopsided, const struct alphabet *alphabet,
                           const struct bounds *bounds, const unsigned least_units[SHORT_PERIODS]);
/* The tile is the history's letters from that place on. False if out of memory. */
bool abelrun_lopsided_begin_tile(struct lopsided *lopsided, const struct history *history,
                                 size_t tile);
/* The first mark is for the place after the tile's first letter. NULL stands for all marked. */
const uint64_t *abelrun_lopsided_marks(struct lopsided *lopsided, const struct history *history,
                                       size_t period);
void abelrun_lopsided_free(struct lopsided *lopsided);

#endif
