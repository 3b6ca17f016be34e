/* Where an alignment says that a known repeat ends in its read. */
#ifndef ABELRUN_BOUNDS_H
#define ABELRUN_BOUNDS_H

#include "program/reads/flanks.h"
#include "program/support/measured.h"

struct bound {
    int64_t at;      /* NOWHERE if the alignment does not tell */
    bool is_guessed; /* from the distance to an alignment that stops short of the repeat */
};

/* The decoder has the locus's motifs. False if out of memory. */
bool find_bound(const struct mapped_read *read, enum side side, const struct known_locus *locus,
                struct allele_decoder *decoder, struct bound *bound);

#endif
