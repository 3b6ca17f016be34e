/* The fewest edits between two words that are much alike. */
#ifndef ABELRUN_GENOTYPE_EDITS_H
#define ABELRUN_GENOTYPE_EDITS_H

#include <math.h>
#include <stddef.h>

#include "library/common/array.h"

struct letters {
    const char *text; /* with no NUL */
    size_t count;
};

static inline bool same_letters(struct letters one, struct letters other)
{
    return one.count == other.count &&
           (one.text == other.text || !memcmp(one.text, other.text, one.count));
}

static inline size_t length_difference(struct letters one, struct letters other)
{
    return GREATER(one.count, other.count) - LESSER(one.count, other.count);
}

/* Do they differ by more than errors could make them? That is over four standard deviations, for
 * reads with 5% errors. */
static inline bool is_far_in_length(struct letters read, struct letters allele)
{
    return (double)length_difference(read, allele) > 4 + 0.75 * sqrt((double)allele.count);
}

/* A substitution, or a whole insertion or deletion. */
struct change {
    size_t at, removed; /* in the first word */
    struct letters added;
};

typedef ARRAY(struct change) change_list;

/* Room to work in. It starts zeroed. */
struct word_aligner {
    ARRAY(int32_t) furthest;
    ARRAY(struct wave) waves;
    size_t cells; /* of all the waves that it has ever filled */
    bool is_out_of_memory;
};

/* Counts the letters that must be changed, added or removed to turn one word into the other, and
 * lists those changes from right to left unless `changes` is NULL. Words that take too long to
 * align get the length of the longer, and no change. */
size_t count_edits(struct word_aligner *aligner, struct letters from, struct letters to,
                   change_list *changes);
void word_aligner_release(struct word_aligner *aligner);

#endif
