/* Chains of equal blocks, all of one period: from a seed to a finished run. */
#ifndef ABELRUN_CHAINS_H
#define ABELRUN_CHAINS_H

#include "library/scan/covers.h"

#define CHAIN_OPEN UINT64_MAX
#define SEED_DISORDER 64

struct chain {
    uint64_t start;    /* of the head */
    uint64_t boundary; /* where the last block ends */
    uint64_t end;      /* of the tail, or CHAIN_OPEN while more letters could lengthen it */
    double bits;       /* of one block */
    uint32_t period;
    bool contained; /* in another chain of its vector */
};

typedef ARRAY(struct chain) chain_list;

struct chains {
    const struct settings *settings;
    const struct prefix_counts *prefix;
    struct receiver receiver;
    bool hides_redundant;
    bool record_ends; /* with this tile */

    chain_list current;   /* of the period at hand; those of one vector in order of start */
    ARRAY(size_t) latest; /* for each vector still in reach, its last chain that is not contained */
    chain_list finished;  /* in this tile */
    struct covers covers;
    /* In this tile: chains or groups set against the covers, and chains given a head and a tail. */
    uint64_t tried, built;
};

/* Takes up a chain that was open at the end of the tile before. */
bool abelrun_chains_resume(struct chains *chains, const struct chain *open);

/* Lets an open chain, which will not be resumed in this tile, hide others. */
void abelrun_chains_cover(struct chains *chains, const struct chain *chain);

/* Begins a chain whose blocks each have these bits. Seeds come after resuming, those of one vector
 * in order, and none over a period and SEED_DISORDER before any earlier one. False if out of
 * memory. */
bool abelrun_chains_begin(struct chains *chains, const struct blocks *blocks, double bits,
                          size_t seed);

/* Ends the work on a period, and moves its open chains to `open`. False if out of memory. */
bool abelrun_chains_settle(struct chains *chains, chain_list *open);
/* Ends the work on a tile. */
abelrun_status abelrun_chains_report(struct chains *chains);

void abelrun_chains_free(struct chains *chains);

#endif
