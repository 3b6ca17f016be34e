/* Algorithm Runs of Fici, Lecroq, Lefebvre and Prieur-Gaston (LATA 2015), in O(n p) time. */
#ifndef ABELRUN_PAPER_H
#define ABELRUN_PAPER_H

#include "library/common/history.h"
#include "library/find/target.h"

struct paper {
    uint64_t *B; /* by tail length, circularly: where the substring with that tail starts */
    uint32_t t0; /* the index in B of tail length 0 */
    uint64_t i;  /* the next position */
    bool found;  /* Find has met the first block */
    uint32_t last_block[ABELRUN_LETTERS + 1]; /* the counts of the last p letters */
    unsigned differences;                     /* letters whose count there is not the vector's */
};

void abelrun_paper_reset(struct paper *paper, const struct target *target);
/* Processes the history's new letters. It must keep 2p older ones. */
abelrun_status abelrun_paper_advance(struct paper *paper, struct target *target,
                                     const struct history *w);
abelrun_status abelrun_paper_finish(struct paper *paper, struct target *target,
                                    const struct history *w);
/* The earliest start of a substring that is still growing, or UINT64_MAX. */
uint64_t abelrun_paper_open_start(const struct paper *paper, const struct target *target);
void abelrun_paper_free(struct paper *paper);

#endif
