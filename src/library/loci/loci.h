/* One finder of loci. */
#ifndef ABELRUN_LOCI_H
#define ABELRUN_LOCI_H

#include "library/loci/describe/reporter.h"

struct loci_question {
    struct period_question periods;
    bool is_for_long_shuffled; /* it tries long chains too, and reports only their loci */
};

extern const struct finder_type abelrun_loci_finder;

#endif
