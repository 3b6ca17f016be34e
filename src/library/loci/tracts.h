/* Tracts: stretches of mostly two letters, in which chance makes repeats that mean nothing. */
#ifndef ABELRUN_LOCI_TRACTS_H
#define ABELRUN_LOCI_TRACTS_H

#include "library/loci/candidates.h"

/* Adds the tracts that could take letters from a candidate. */
void abelrun_add_tracts(struct candidates *all);

#endif
