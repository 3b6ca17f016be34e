/* What else may explain a reversal's letters: tandem loci, and their composition. */
#ifndef ABELRUN_REVERSALS_RIVALS_H
#define ABELRUN_REVERSALS_RIVALS_H

#include "library/reversals/reversal.h"

/* A tandem locus, and what it saves beyond its price. */
struct rival {
    struct span span;
    int64_t saved;
};

/* The loci of some letters of the scene, in order. */
struct known_loci {
    struct span span;
    ARRAY(struct rival) list;
};

struct rivals {
    abelrun_search *loci;
    ARRAY(char) text;
    struct known_loci near, wide; /* of the last reversal's letters, and of all the island's */
    struct known_loci *filled;    /* by the search at hand */
    ptrdiff_t searched;           /* how many letters of the scene have been, in all */
};

/* `rivals` starts zeroed, and must stay where it is. */
abelrun_status abelrun_rivals_init(struct rivals *rivals, const abelrun_options *options);
void abelrun_rivals_free(struct rivals *rivals);

/* For a new scene. */
static inline void rivals_forget(struct rivals *rivals)
{
    rivals->near.span = rivals->wide.span = (struct span){0};
    rivals->searched = 0;
}

/* How much less the copies after the first would save, were letters as common as in the motif. */
int64_t abelrun_owed_to_composition(const struct scene *scene, const struct reversal *reversal);

/* Do they explain it as well as it does? */
bool abelrun_has_rival(struct rivals *rivals, struct scene *scene, const struct reversal *reversal);

#endif
