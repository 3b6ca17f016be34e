/* The loci of a catalogue that lie near the one at hand. */
#ifndef ABELRUN_NEIGHBOURS_H
#define ABELRUN_NEIGHBOURS_H

#include "program/input/catalogue.h"
#include "program/measure/surroundings.h"

/* Starts zeroed but for its sequence, whose loci must then be asked for in order. */
struct neighbours {
    const struct catalogue_sequence *sequence;
    ARRAY(size_t)
    near; /* the indexes of the loci that have come within reach, and not yet left it */
    size_t next;
};

/* Adds the sites of a locus and its neighbours to a list, and gives the index of its own among
 * them. False if out of memory. */
bool add_sites(struct neighbours *neighbours, const struct known_locus *locus, site_list *sites,
               size_t *target);

#endif
