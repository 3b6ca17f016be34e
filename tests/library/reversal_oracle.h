/* The objective of docs/reversals.md, from its definition. It knows nothing of the search. */
#ifndef REVERSAL_ORACLE_H
#define REVERSAL_ORACLE_H

#include "loci_oracle.h"

/* What is wrong with a reversal's columns or score, by its letters and its path; or NULL. */
const char *oracle_reversal_fault(const struct record *record, const abelrun_run *reversal);

/* The best score of any two arms, one of which is the motif. For short DNA only. */
double oracle_best_pair(const struct record *record, abelrun_kind kind);

/* The length of the perfect arms that end at `left` and start at `right`; or 0 if they could grow
 * into their spacer. */
long oracle_perfect_arms(const struct record *record, abelrun_kind kind, long left, long right);

#endif
