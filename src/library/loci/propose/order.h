/* Where the order of a tract's letters matters. A repeat can be real and still cost more than its
 * composition does, as collagen does, or be too short to pay for cutting a tract in two. */
#ifndef ABELRUN_LOCI_ORDER_H
#define ABELRUN_LOCI_ORDER_H

#include "library/loci/propose/competitors.h"

/* Lists, by their starts, the stretches of a span that some candidate's motif foretells far better
 * than the span's composition alone does. They may overlap. False if out of memory. */
bool abelrun_find_ordered(const struct competitors *all, const struct strand *strand,
                          struct span span, span_list *ordered);

#endif
