/* Turns the seeds of a window into its candidates. */
#ifndef ABELRUN_LOCI_GATHER_H
#define ABELRUN_LOCI_GATHER_H

#include "library/loci/candidates.h"
#include "library/loci/seeds.h"

/* Room to work in. */
struct gatherer {
    ARRAY(struct match) matches, by_octave;
};

/* `origin` is the position of the window in the record. */
void abelrun_gather(struct gatherer *gatherer, struct candidates *all, const struct seeds *seeds,
                    uint64_t origin);

#endif
