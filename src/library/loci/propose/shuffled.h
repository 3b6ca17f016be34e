/* From seeds to shuffled candidates. */
#ifndef ABELRUN_LOCI_SHUFFLED_H
#define ABELRUN_LOCI_SHUFFLED_H

#include "library/loci/explain/divider.h"
#include "library/loci/propose/competitors.h"

struct shuffled_search {
    struct competitors *all;
    bool has_long_chains;
    uint64_t steps; /* letters divided */

    /* Room to work in. */
    struct divider sides[2]; /* rightwards, and leftwards on the other strand */
    struct arena blocks;
};

/* A chain of equal blocks may end at each of these positions of the forward strand. Adds what that
 * leads to, unless the candidates so far explain it.
 */
void abelrun_try_chains(struct shuffled_search *search, const struct strand *strand,
                        struct span ends);

/* Adds the candidate that goes on with an open locus, from the start of the forward strand. */
void abelrun_continue_shuffled(struct shuffled_search *search, struct candidate open);

void abelrun_shuffled_search_free(struct shuffled_search *search);

#endif
