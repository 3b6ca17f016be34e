/* Gives the loci of a parse their final ends, and their scores. */
#ifndef ABELRUN_LOCI_ENDS_H
#define ABELRUN_LOCI_ENDS_H

#include "library/loci/model/background.h"
#include "library/loci/model/locus.h"

/* The loci are in order and apart, on the strand of the prices, and stay within their span. */
void abelrun_settle_ends(struct locus *loci, size_t count, const struct price_sums *prices);

#endif
