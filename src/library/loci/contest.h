/* Chooses the explanation of the letters around one seed: which kind, and which period. */
#ifndef ABELRUN_CONTEST_H
#define ABELRUN_CONTEST_H

#include "library/loci/shuffled.h"
#include "library/loci/tandem.h"

struct contest {
    struct trial trial;
    uint32_t longest_period;
    struct tandem_tools tools;
    struct tandem candidates[2], *tandem, *challenger;
    struct shuffled shuffled;

    /* How well the letters of the surveyed extent repeat at each lag. */
    struct extent surveyed;
    ARRAY(uint16_t) strengths;
};

/* `contest` starts zeroed. */
void abelrun_contest_init(struct contest *contest, const struct history *history,
                          struct locus_seeds *lookout, uint32_t longest_period);
void abelrun_contest_free(struct contest *contest);

/* Returns the winner's kind: it is then `tandem` or `shuffled`, and may still have to be followed.
 * If there is no locus, returns ABELRUN_KIND_RUN and sets `*tried_to` to where the seed's own
 * candidate ended. */
abelrun_kind abelrun_contest_hold(struct contest *contest, const struct seed *seed,
                                  uint64_t *tried_to);

#endif
