/* The long motifs that stand for their families, and the search for those that are like another. */
#ifndef ABELRUN_EXEMPLARS_H
#define ABELRUN_EXEMPLARS_H

#include "library/families/word_index.h"
#include "library/loci/explain/aligner.h"

struct relative {
    uint32_t family;
    bool is_reversed; /* against the family's strand */
};

/* How many exemplars a motif is aligned to on each strand. */
#define MOST_TRIED 8

/* An exemplar that shares words with a motif. */
struct prospect {
    struct relative relative;
    uint32_t exemplar;
    double share; /* of the longer one's words */
};

/* A motif, ready to be compared. */
struct prepared {
    struct motif motif;
    int64_t letter_price;
};

/* Starts zeroed but for its model. */
struct exemplars {
    const struct model *model;
    ARRAY(struct exemplar) list;
    struct word_index long_words, short_words;

    /* Of the last search. A family may come twice. */
    struct prepared sought;
    struct prospect prospects[2 * MOST_TRIED];
    size_t prospect_count;

    /* Room to work in. */
    number_list met;
    struct aligner aligner;
};

/* These are false if out of memory. A motif that is added is on its family's strand, and must last.
 */
bool abelrun_exemplars_add(struct exemplars *exemplars, struct motif motif, uint32_t family);
bool abelrun_exemplars_find(struct exemplars *exemplars, struct motif motif);
/* Aligns the motif of the last search to one of its prospects. */
bool abelrun_exemplars_compare(struct exemplars *exemplars, const struct prospect *prospect,
                               bool *is_like);
void abelrun_exemplars_free(struct exemplars *exemplars);

#endif
