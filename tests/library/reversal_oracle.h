/* The objective of docs/reversals.md, from its definition. It knows nothing of the search. */
#ifndef REVERSAL_ORACLE_H
#define REVERSAL_ORACLE_H

#include "loci_oracle.h"

/* What is wrong with a reversal's columns or score, by its letters and its path; or NULL. */
const char *oracle_reversal_fault(const struct record *record, const abelrun_run *reversal);

/* The best score of any two arms, one of which is the motif. For short DNA only. */
double oracle_best_pair(const struct record *record, abelrun_kind kind);

#endif
