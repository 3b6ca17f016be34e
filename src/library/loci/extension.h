/* X-drop extension: aligns a motif outwards from an anchor, for as long as that may still pay. */
#ifndef ABELRUN_LOCI_EXTENSION_H
#define ABELRUN_LOCI_EXTENSION_H

#include "library/loci/candidates.h"

struct extension {
    /* What to extend. */
    const struct motif *motif;
    struct anchor anchor;
    struct span limits;
    struct price price;
    const struct candidate *rival; /* or NULL; where that one does much better, this one stops */
    bool is_long_array;            /* known to be, from an earlier window */

    /* The results. The edits and diagonals of `explored` are in the candidates' spare profile, but
     * for those inside `exact`. */
    struct span exact, best, explored;
    struct span own; /* the part of `best` where it does at least as well as the rival */
    bool is_cut;     /* by a limit */
};

void abelrun_extend(struct candidates *all, struct extension *extension);

/* Fills in the profile inside `exact`. */
void abelrun_complete_profile(struct candidates *all, const struct extension *extension);

#endif
