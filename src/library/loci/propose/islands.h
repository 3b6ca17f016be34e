/* Islands: the stretches of a record that lie near a seed. No locus leaves its island, so each is
 * explained by itself, and a search that begins anywhere agrees with any other from some island on.
 */
#ifndef ABELRUN_LOCI_ISLANDS_H
#define ABELRUN_LOCI_ISLANDS_H

#include "library/loci/model/model.h"

struct island {
    uint64_t from, to;
};

struct islands {
    ARRAY(struct island) list; /* in order and apart, from `front` on */
    size_t front;
};

/* Makes an island of these letters and a margin around them, joining those that it meets. False if
 * out of memory. */
bool abelrun_islands_add(struct islands *islands, uint64_t from, uint64_t to);
/* Would that change nothing? */
bool abelrun_islands_have(const struct islands *islands, uint64_t from, uint64_t to);

#endif
