/* With --aligned, a result has its place on the reference. This is what else its line needs. */
#ifndef ABELRUN_PLACEMENT_H
#define ABELRUN_PLACEMENT_H

#include "abelrun.h"
#include "program/support/interval.h"

struct placement {
    const char *read, *haplotype;
    char read_strand;
    bool is_whole;
    struct interval blocks;     /* on the reference */
    const abelrun_run *in_read; /* as the read is stored */
    const uint8_t *letters;     /* of the result */
};

static inline uint64_t length_in_read(const struct placement *placement)
{
    return placement->in_read->end - placement->in_read->start;
}

static inline const char *span_name(const struct placement *placement)
{
    return placement->is_whole ? "whole" : "partial";
}

#endif
