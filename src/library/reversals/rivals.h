/* What else may explain a reversal's letters: tandem loci, and their composition. */
#ifndef ABELRUN_REVERSALS_RIVALS_H
#define ABELRUN_REVERSALS_RIVALS_H

#include "library/reversals/reversal.h"

struct rivals {
    abelrun_search *loci;
    ARRAY(char) text;

    /* Of the question at hand. */
    const struct reversal *reversal;
    ptrdiff_t origin; /* of the text */
    int64_t saved;    /* by the tandem loci, in the reversal's copies */
};

/* `rivals` starts zeroed, and must stay where it is. */
abelrun_status abelrun_rivals_init(struct rivals *rivals, const abelrun_options *options);
void abelrun_rivals_free(struct rivals *rivals);

/* How much less the copies after the first would save, were letters as common as in the motif. */
int64_t abelrun_owed_to_composition(const struct scene *scene, const struct reversal *reversal);

/* Do they explain it as well as it does? */
bool abelrun_has_rival(struct rivals *rivals, struct scene *scene, const struct reversal *reversal);

#endif
