/* Which letter of a tandem locus stands in which column of its motif, for showing it. */
#ifndef ABELRUN_TRACE_H
#define ABELRUN_TRACE_H

#include "library/common/settings.h"

struct traced {
    uint64_t offset; /* in the locus */
    uint32_t count;  /* of letters: 1, unless they are inserted */
    uint32_t column; /* that they take, or are inserted before */
    bool is_inserted, is_match;
};

/* Aligns the locus's letters again, and tells of them in order until `take` returns false. False if
 * it does, or if out of memory. */
bool abelrun_trace_locus(const struct settings *settings, const abelrun_run *locus,
                         const uint8_t *letters, bool (*take)(void *context, const struct traced *),
                         void *context);

#endif
