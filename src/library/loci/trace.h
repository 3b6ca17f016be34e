/* Aligns a reported locus again, for those who want more of it than its line says. */
#ifndef ABELRUN_TRACE_H
#define ABELRUN_TRACE_H

#include "library/common/settings.h"

struct traced {
    uint64_t offset; /* in the locus */
    uint32_t count;  /* of letters: 1, unless they are inserted */
    uint32_t column; /* that they take, or are inserted before */
    bool is_inserted, is_match;
};

/* Tells of the letters of a tandem locus in order, until `take` returns false. False if
 * it does, or if out of memory. */
bool abelrun_trace_locus(const struct settings *settings, const abelrun_run *locus,
                         const uint8_t *letters, bool (*take)(void *context, const struct traced *),
                         void *context);

/* The same for the blocks of a shuffled one, between its head and its tail. */
bool abelrun_trace_blocks(const struct settings *settings, const abelrun_run *locus,
                          const uint8_t *letters,
                          bool (*take)(void *context, uint64_t offset, size_t size), void *context);

#endif
