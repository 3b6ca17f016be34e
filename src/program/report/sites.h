/* With --aligned: the repeats of the reference, each with its length in each read. Only the largest
 * are kept, so the size of this does not depend on the input. */
#ifndef ABELRUN_SITES_H
#define ABELRUN_SITES_H

#include "program/output/consumer.h"
#include "program/support/diagnostics.h"
#include "program/support/text.h"

#define MOST_SITES 12
#define MOST_MEASUREMENTS 2000 /* of a site */

struct measurement {
    char read[64], haplotype[16]; /* escaped and shortened */
    uint64_t length, copies;
    bool is_whole;
};

/* Lines of one motif that overlap. */
struct site {
    struct short_text record, name; /* the name is that of its longest line */
    struct interval place;
    struct short_text key;          /* the same for all its lines */
    uint64_t lines, bases, longest; /* in the reads */
    ARRAY(struct measurement) measurements;
};

struct sites {
    struct consumer consumer;
    struct diagnostics *diagnostics;
    uint64_t count;
    ARRAY(struct site) open;
    struct site largest[MOST_SITES]; /* by their bases */
    size_t largest_count;
};

/* NULL if out of memory. */
struct sites *sites_new(struct diagnostics *diagnostics);

#endif
