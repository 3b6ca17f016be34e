/* The motifs that the caller asked for. */
#ifndef ABELRUN_MOTIF_FILTER_H
#define ABELRUN_MOTIF_FILTER_H

#include "library/loci/motif.h"

struct wanted_motif {
    size_t first, length; /* in `choices` */
    char strand;
};

struct motif_filter {
    ARRAY(struct wanted_motif) motifs; /* in order of preference */
    ARRAY(uint32_t) choices; /* for each column, a bit for each of the history's letters allowed */
};

/* `filter` starts zeroed. */
abelrun_status abelrun_motif_filter_init(struct motif_filter *filter,
                                         const abelrun_options *options,
                                         const struct alphabet *alphabet);
void abelrun_motif_filter_free(struct motif_filter *filter);

/* Finds the first wanted motif that is a rotation of this one, and the fewest columns after
 * `first_column` at which it starts. NULL if there is none. */
const struct wanted_motif *abelrun_motif_filter_match(const struct motif_filter *filter,
                                                      const motif_letters *motif,
                                                      uint32_t first_column, uint32_t *head);

#endif
