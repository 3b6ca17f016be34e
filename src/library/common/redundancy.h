/* The redundancy rule, streaming: a run is dropped if one that outranks it covers half of it or
 * more, whether or not that one is dropped too. */
#ifndef ABELRUN_REDUNDANCY_H
#define ABELRUN_REDUNDANCY_H

#include "library/common/array.h"
#include "library/common/settings.h"

/* Rank: more bits, then the shorter period, then the earlier in output order. */
#define LATER_OUTRANKS(earlier, later)                     \
    ((later)->score_tenths != (earlier)->score_tenths      \
         ? (later)->score_tenths > (earlier)->score_tenths \
         : (later)->period < (earlier)->period)

/* A run that later ones may overlap. */
struct rival {
    uint64_t start, end, score_tenths;
    uint64_t ticket; /* its number among those that have waited, or UINT64_MAX once dropped */
    uint32_t period;
};

/* A cheap first cut, for runs in any order: one that lies inside a better one cannot matter to the
 * rule. `champion` starts zeroed, and is kept as the likeliest to hide the next run. */
static inline bool champion_hides(struct rival *champion, const abelrun_run *run)
{
    if (champion->start <= run->start && run->end <= champion->end && LATER_OUTRANKS(run, champion))
        return true;
    if (LATER_OUTRANKS(champion, run) || run->start + (run->end - run->start) / 2 >= champion->end)
        *champion = (struct rival){run->start, run->end, run->score_tenths, 0, run->period};
    return false;
}

struct redundancy {
    ARRAY(struct rival) rivals;
    ARRAY(abelrun_run) waiting; /* from `front` on; a dropped one is left with no copies */
    size_t front;
    uint64_t front_ticket;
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
