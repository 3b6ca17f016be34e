/* Turns the seeds of a window into its candidates. */
#ifndef ABELRUN_LOCI_PROPOSER_H
#define ABELRUN_LOCI_PROPOSER_H

#include "library/loci/propose/matches.h"
#include "library/loci/propose/shuffled.h"
#include "library/loci/propose/tandem.h"

/* Starts zeroed. */
struct proposer {
    struct competitors all;
    struct matches matches;
    ARRAY(uint64_t) keys; /* of the matches to try */
    struct tandem_search tandem;
    struct shuffled_search shuffled;
    edit_list edits; /* of a tract */
};

/* `origin` is the window's position among the seeds'. `open` is the locus that the last window left
 * open, or NULL. The candidates last until the next call; NULL if out of memory. */
const candidate_list *abelrun_propose(struct proposer *proposer, const struct seeds *seeds,
                                      const struct window *window, uint64_t origin,
                                      const struct candidate *open);

/* The letters that it has aligned in all. */
static inline uint64_t proposer_steps(const struct proposer *proposer)
{
    return proposer->tandem.extender.steps + proposer->shuffled.steps;
}

void abelrun_proposer_free(struct proposer *proposer);

#endif
