/* Chains of equal blocks, all of one period: from a seed to a finished run. */
#ifndef ABELRUN_CHAINS_H
#define ABELRUN_CHAINS_H

#include "library/scan/prefix_counts.h"

#define CHAIN_OPEN UINT64_MAX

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
    struct prefix_counts *prefix;
    struct receiver receiver;
    bool record_ends; /* with this tile */

    chain_list current;   /* of the period at hand; those of one vector in order of start */
    ARRAY(size_t) latest; /* for each vector still in reach, its last chain that is not contained */
    uint32_t
        scored[ABELRUN_LETTERS + 1]; /* the last block scored: repeats meet one again and again */
    double scored_bits;
};

/* Takes up a chain that was open at the end of the tile before. */
bool abelrun_chains_resume(struct chains *chains, struct chain chain);

/* Begins a chain if exactly `blocks` equal blocks end at `place` and score enough, or exactly one
 * more and fewer did not. So each chain is begun once. Seeds must come in order, after resuming. */
bool abelrun_chains_seed(struct chains *chains, size_t place, uint32_t period, unsigned blocks);

/* Reports the finished runs among the current chains, and moves the open ones to `open`. */
abelrun_status abelrun_chains_settle(struct chains *chains, chain_list *open);

void abelrun_chains_free(struct chains *chains);

#endif
