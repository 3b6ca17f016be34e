/* Tracts: stretches of lopsided composition, in which chance makes repeats that mean nothing. */
#ifndef ABELRUN_LOCI_TRACTS_H
#define ABELRUN_LOCI_TRACTS_H

#include "library/loci/propose/competitors.h"

/* Adds the tracts that could take letters from a candidate. `edits` is room to work in. */
void abelrun_add_tracts(struct competitors *all, edit_list *edits);

#endif
