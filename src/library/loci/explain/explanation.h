/* The loci that explain a window best, chosen from its candidates. */
#ifndef ABELRUN_LOCI_EXPLANATION_H
#define ABELRUN_LOCI_EXPLANATION_H

#include "library/loci/explain/parse.h"

struct explanation {
    locus_list loci;        /* on the forward strand, with the tracts */
    ARRAY(uint32_t) barred; /* the shuffled candidates that their letter pairs explain as well */
    bool ignores_letter_pairs;

    /* Room to work in. */
    struct arena arena;
    struct parse parse;
    struct price_sums prices;
    ARRAY(uint64_t) order; /* with as many spare ones after them */
    candidate_list group;
};

static inline bool is_barred(const struct explanation *explanation, uint32_t candidate)
{
    for (size_t i = explanation->barred.count; i-- > 0;)
        if (explanation->barred.items[i] == candidate)
            return true;
    return false;
}

/* Adds the best explanation by those candidates that have no verdict, from left to right. It lasts
 * as long as their motifs do. False if out of memory. */
bool abelrun_explain(struct explanation *explanation, const struct candidate *candidates,
                     size_t count);

void abelrun_explanation_clear(struct explanation *explanation);
void abelrun_explanation_free(struct explanation *explanation);

#endif
