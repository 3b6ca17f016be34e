/* Aligns a reported locus again, for those who want more of it than its line says. */
#ifndef ABELRUN_TRACE_H
#define ABELRUN_TRACE_H

#include "library/loci/traceback.h"

/* Starts zeroed but for its model, and may be used for many loci. */
struct tracer {
    const struct model *model;
    struct motif motif;
    struct traceback traceback;
    ARRAY(uint8_t) sets;
};

void abelrun_tracer_free(struct tracer *tracer);

/* Columns are counted without wrapping, from the start of the copy that the locus begins in. They
 * never go back, and those that no letter takes are deleted. */
struct traced {
    uint64_t offset; /* in the locus */
    uint64_t column; /* that the letter takes, or is inserted before */
    bool is_inserted, is_match;
};

static inline uint64_t first_column_of(const abelrun_run *locus)
{
    return (locus->period - locus->head) % locus->period;
}

/* Tells of the letters of a tandem locus in order, until `take` returns false. False if it does, or
 * if out of memory. */
bool abelrun_trace_locus(struct tracer *tracer, const abelrun_run *locus, const uint8_t *letters,
                         bool (*take)(void *context, const struct traced *), void *context);

/* The same for the blocks of a shuffled one, between its head and its tail. */
bool abelrun_trace_blocks(struct tracer *tracer, const abelrun_run *locus, const uint8_t *letters,
                          bool (*take)(void *context, uint64_t offset, size_t size), void *context);

/* How many more of each letter, by code, a block has than the locus's vector. */
void abelrun_count_surplus(const struct alphabet *alphabet, const abelrun_run *locus,
                           const uint8_t *block, size_t size, int surplus[ABELRUN_LETTERS + 1]);

#endif
