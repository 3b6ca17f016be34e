/* Which given motif a candidate's own motif counts as. */
#ifndef ABELRUN_LOCI_NAMING_H
#define ABELRUN_LOCI_NAMING_H

#include "library/loci/explain/aligner.h"
#include "library/loci/model/candidate.h"
#include "library/loci/propose/given_words.h"

/* Starts zeroed, but for the motifs and their words. */
struct namer {
    const struct given_motifs *given;
    const struct given_words *words, *short_words; /* the second may be empty */
    struct aligner aligner;
    ARRAY(uint32_t) rivals; /* by their places in the list of given motifs */
};

/* Names a new candidate after the given motif that it equals. Or else, if the copies of
 * `relative_of` voted for it, after the nearest one. False if out of memory. */
bool abelrun_name_candidate(struct namer *namer, struct candidate *candidate,
                            const struct given_motif *relative_of);

/* Of the long motifs that still have no name and no verdict, each is named after a given one that
 * it is near, or barred. False if out of memory. */
bool abelrun_name_the_rest(struct namer *namer, candidate_list *candidates);

void abelrun_namer_free(struct namer *namer);

#endif
