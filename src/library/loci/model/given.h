/* The motifs that the caller gave. */
#ifndef ABELRUN_LOCI_GIVEN_H
#define ABELRUN_LOCI_GIVEN_H

#include "library/loci/model/motif.h"

struct given_motif {
    struct motif motif;
    int64_t letter_bits; /* on average, to say which letter an ambiguous column has */
    uint32_t index;      /* among the options' motifs */
    char strand;
    bool is_ambiguous; /* in any column */
};

/* The copies of a long motif may vote for another, which then gets a line in its name. */
static inline bool has_relatives(const struct given_motif *given)
{
    return given->motif.period > (uint32_t)TUNING.short_motif && !given->letter_bits;
}

struct given_motifs {
    ARRAY(struct given_motif) list; /* in order of preference */
    uint32_t longest_period;
    bool is_ambiguous; /* in any column */
    struct arena arena;
};

/* `given` starts zeroed. */
abelrun_status abelrun_given_init(struct given_motifs *given, const struct model *model,
                                  const abelrun_options *options);
/* `added` has its index and strand. */
abelrun_status abelrun_given_add(struct given_motifs *given, const struct model *model,
                                 const char *text, struct given_motif added);
void abelrun_given_free(struct given_motifs *given);

/* How many letters a column allows. */
unsigned abelrun_choices_in(const struct model *model, uint8_t column);

/* Which given motif another one counts as. */
struct given_as {
    const struct given_motif *motif; /* or NULL */
    uint32_t phase; /* the other's column at which that starts, on the forward strand */
};

/* Is a motif one or more copies of a given one, in some rotation? If not, the result has none. */
struct given_as abelrun_fit_to(const struct given_motif *given, struct motif motif);

/* The first given motif that this one fits. So GCA and GCAGCC both count as GCN. */
struct given_as abelrun_given_fit(const struct given_motifs *given, struct motif motif);

#endif
