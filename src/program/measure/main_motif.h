/* The motif of a locus whose catalogue gives none, as its reads show it. */
#ifndef ABELRUN_MAIN_MOTIF_H
#define ABELRUN_MAIN_MOTIF_H

#include "library/common/arena.h"
#include "program/reads/chain.h"

/* Room to work in. It starts zeroed but for its options. */
struct motif_finder {
    const abelrun_options *options;
    abelrun_search *searches[2];
    struct arena *arena;
    ARRAY(struct motif_vote) votes;
};

/* It is spelt as most reads have it at the locus's start, and is empty if they have no repeat
 * there. The text is in the arena. NULL if out of memory. */
const char *find_main_motif(struct motif_finder *finder, const read_pointer *reads, size_t count,
                            struct interval place, struct arena *arena);
void motif_finder_release(struct motif_finder *finder);

#endif
