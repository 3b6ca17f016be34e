/* Decides which seeds become chains. */
#ifndef ABELRUN_ADMISSION_H
#define ABELRUN_ADMISSION_H

#include "library/scan/chains.h"
#include "library/scan/seeds.h"
#include "library/scan/wanted.h"

#define KNOWN_BLOCKS 2048

struct known_block {
    uint64_t words[2];
    double bits;
    uint32_t most_score; /* the bits in FINE_TENTHS, rounded up */
    uint32_t period : 31, needs_one_more : 1;
};

/* Repeats meet the same blocks again and again. Starts zeroed. */
struct known_blocks {
    struct wanted_vectors wanted;
    struct known_block by_hash[KNOWN_BLOCKS];
};

/* Begins each chain at its seed, unless a cover hides it. False if out of memory. */
bool abelrun_admit_seeds(struct chains *chains, struct known_blocks *known,
                         const struct seed_list *seeds);

#endif
