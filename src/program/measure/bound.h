/* The letters that a read surely has of a locus, if it lacks an anchor on one side or on both. */
#ifndef ABELRUN_BOUND_H
#define ABELRUN_BOUND_H

#include "library/alleles/allele.h"
#include "program/measure/whole.h"

/* Room to work in. It starts zeroed. */
struct bound_finder {
    struct allele_parser *parser;
    ARRAY(char) motifs, next_motifs; /* those that the parser has, and those that it is to have */
};

/* For a read that has an anchor on one side. False on failure, as the next is. */
bool find_bound(struct bound_finder *finder, struct surroundings *near,
                const struct read_anchor *anchor, enum side side, struct repeat *repeat);
/* For a path that lies on the locus with no anchor. */
bool find_unanchored(struct bound_finder *finder, struct surroundings *near,
                     const struct read_map *path, struct repeat *repeat);
void bound_finder_release(struct bound_finder *finder);

#endif
