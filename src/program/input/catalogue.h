/* The known repeats that measure is asked about. */
#ifndef ABELRUN_CATALOGUE_H
#define ABELRUN_CATALOGUE_H

#include "library/common/arena.h"
#include "program/input/regions.h"
#include "program/support/measured.h"

struct catalogue_sequence {
    const char *name;
    ARRAY(struct known_locus) loci; /* by start and end */
    /* Of the locus that ends last, to tell that it is for another reference. */
    uint64_t end;
    struct place place;
};

/* Starts zeroed. */
struct catalogue {
    ARRAY(struct catalogue_sequence) sequences;
    struct arena texts;
};

/* Keeps the loci of these files that overlap `picked`, which may be NULL for all. */
bool catalogue_read(struct catalogue *catalogue, const string_list *paths, struct regions *picked,
                    struct diagnostics *diagnostics);
/* Where its loci are, for the caller to free. NULL on failure. */
struct regions *catalogue_regions(const struct catalogue *catalogue,
                                  struct diagnostics *diagnostics);
void catalogue_release(struct catalogue *catalogue);

#endif
