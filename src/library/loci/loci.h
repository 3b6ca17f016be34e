/* One finder of loci. */
#ifndef ABELRUN_LOCI_H
#define ABELRUN_LOCI_H

#include "library/loci/describe/reporter.h"

/* Tells whether any locus between two positions matters. Those that do not may go unreported. */
struct interest {
    bool (*covers)(void *context, uint64_t from, uint64_t to); /* NULL if all matter */
    void *context;
};

struct loci_question {
    struct period_question periods;
    bool is_for_long_shuffled; /* it tries long chains too, and reports only their loci */
    struct interest interest;
};

extern const struct finder_type abelrun_loci_finder;

/* Gives as much as is known of the locus that such a finder is in the midst of, without its vector,
 * motif and alignment. False if there is none, or if the default filters may yet reject it. */
bool abelrun_open_locus(const struct finder *finder, abelrun_run *locus);

#endif
