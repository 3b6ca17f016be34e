/* The repeats inside the units of longer ones. */
#ifndef ABELRUN_LOCI_INNER_H
#define ABELRUN_LOCI_INNER_H

#include "library/loci/explain/explanation.h"

/* Explains each of the loci from `first` on again, by the tandem candidates whose motifs are short
 * enough to lie inside its unit, and adds the result. False if out of memory. */
bool abelrun_explain_inside(struct explanation *explanation, size_t first,
                            const candidate_list *candidates);

#endif
