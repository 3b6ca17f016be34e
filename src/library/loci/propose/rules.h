/* The rules of docs/loci-model.md that keep a tandem candidate out of the parse. */
#ifndef ABELRUN_LOCI_RULES_H
#define ABELRUN_LOCI_RULES_H

#include "library/loci/propose/competitors.h"

/* Does `shorter` explain these letters so well that a motif of this period would be its repeat?
 * That motif has this cost over all of them, and so many of them in a row are exact. */
bool abelrun_is_unit_of(const struct competitor *shorter, const struct strand *strand,
                        struct span span, uint32_t period, int64_t cost, ptrdiff_t exact);

/* Gives a verdict to each higher order, and to each variant within an array. */
void abelrun_apply_rules(struct competitors *all);

#endif
