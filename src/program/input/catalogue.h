/* The known repeats that measure is asked about. */
#ifndef ABELRUN_CATALOGUE_H
#define ABELRUN_CATALOGUE_H

#include "library/common/arena.h"
#include "program/input/regions.h"
#include "program/support/measured.h"

struct catalogue_sequence {
    const char *name;
    ARRAY(struct known_locus) loci; /* by start and end */
    /* The regions of -r, or NULL. The other loci get no rows, but still hold their letters. */
    const interval_list *picked;
    bool has_picked;
    size_t settled; /* the loci of the files that have been read to their end */
    /* Of the picked locus that ends last, to tell that it is for another reference. */
    uint64_t end;
    struct place place;
};

static inline bool is_picked(const struct catalogue_sequence *sequence,
                             const struct known_locus *locus)
{
    return !sequence->picked ||
           intervals_overlap(sequence->picked, locus->place.start, locus->place.end);
}

/* Starts zeroed. */
struct catalogue {
    ARRAY(struct catalogue_sequence) sequences;
    struct arena texts;
};

/* Reads the request's regions files. `picked` may be NULL, for all loci. */
bool catalogue_read(struct catalogue *catalogue, const struct request *request,
                    struct regions *picked, struct diagnostics *diagnostics);
/* Where its picked loci are, for the caller to free. NULL on failure. */
struct regions *catalogue_regions(const struct catalogue *catalogue,
                                  struct diagnostics *diagnostics);
void catalogue_release(struct catalogue *catalogue);

#endif
