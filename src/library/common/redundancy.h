/* The redundancy rule, streaming: a run is dropped if one that outranks it covers half of it or
 * more, whether or not that one is dropped too. */
#ifndef ABELRUN_REDUNDANCY_H
#define ABELRUN_REDUNDANCY_H

#include "library/common/array.h"
#include "library/common/rank.h"
#include "library/common/settings.h"

/* A run that may drop later ones. */
struct rival {
    uint64_t end, score_tenths;
    uint32_t period;
};

struct redundancy {
    ARRAY(struct rival) rivals; /* by rising end, and so by falling rank */
    ARRAY(abelrun_run) waiting; /* from `front` on; a dropped one is left with no copies */
    size_t front;
    uint64_t front_ticket;   /* its number among all that have waited */
    ARRAY(uint64_t) at_risk; /* the tickets of those that later runs may drop */
};

/* Runs must come in output order. False if out of memory. */
bool abelrun_redundancy_add(struct redundancy *redundancy, const abelrun_run *run);

/* Given that all runs starting before `*settled` have been added, delivers those known to stay,
 * and lowers `*settled` to the start of the first that must wait. */
abelrun_status abelrun_redundancy_release(struct redundancy *redundancy, uint64_t *settled,
                                          const struct receiver *receiver);
void abelrun_redundancy_reset(struct redundancy *redundancy);
void abelrun_redundancy_free(struct redundancy *redundancy);

#endif
