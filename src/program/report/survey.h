/* What the report knows beyond the totals. Its size does not depend on the input. */
#ifndef ABELRUN_SURVEY_H
#define ABELRUN_SURVEY_H

#include "program/output/held_letters.h"
#include "program/report/frequent.h"
#include "program/report/landscape.h"
#include "program/support/diagnostics.h"

#define BINS_PER_DECADE 10
#define HISTOGRAM_BINS (20 * BINS_PER_DECADE)
#define IDENTITY_STEP 2 /* percent; the last bin is for exact loci */
#define IDENTITY_BINS (100 / IDENTITY_STEP + 1)
#define RANKED 20

/* On a logarithmic scale. Values under 1 count as 1. */
struct histogram {
    uint64_t counts[HISTOGRAM_BINS];
    double least, most;
};

struct named_run {
    struct short_text record, name;
    struct sample sample; /* a tandem locus's motif, or else the letters after the head */
    abelrun_run run;      /* without its motif */
    uint64_t length;      /* in its read, if it is aligned */
};

struct ranking {
    struct named_run items[RANKED];
    size_t count;
};

struct survey {
    struct consumer consumer;
    struct diagnostics *diagnostics;
    const struct settings *settings;
    struct held_letters held;
    size_t most_held;

    struct histogram lengths, scores;
    uint64_t by_identity[HISTOGRAM_BINS][IDENTITY_BINS]; /* by length first */
    struct frequent vectors; /* of runs, with the strands folded together */
    struct ranking best;     /* runs, or shuffled loci */
    struct ranking largest;  /* tandem loci, or reversals */
    struct landscape landscape;
};

/* NULL if out of memory. */
struct survey *survey_new(const struct settings *settings, uint32_t longest_period,
                          struct diagnostics *diagnostics);

#endif
