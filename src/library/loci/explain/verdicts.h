/* Why a candidate is, or is not, in an explanation. */
#ifndef ABELRUN_LOCI_VERDICTS_H
#define ABELRUN_LOCI_VERDICTS_H

#include "library/loci/explain/explanation.h"

/* The explanation has the loci that were chosen from these candidates. This adds those that one of
 * them would have with no competitor, each with its verdict. False if out of memory. */
bool abelrun_explain_alone(struct explanation *explanation, const candidate_list *candidates,
                           uint32_t index, bool has_given_motifs);

#endif
