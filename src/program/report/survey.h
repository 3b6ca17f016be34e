/* What the report knows beyond the totals. Its size does not depend on the input. */
#ifndef ABELRUN_SURVEY_H
#define ABELRUN_SURVEY_H

#include "program/output/consumer.h"
#include "program/report/frequent.h"
#include "program/report/landscape.h"
#include "program/support/diagnostics.h"

#define BINS_PER_DECADE 10
#define BEST_RUNS 20

/* On a logarithmic scale. Values under 1 count as 1. */
struct histogram {
    uint64_t counts[20 * BINS_PER_DECADE];
    double least, most;
};

struct named_run {
    struct short_text name;
    abelrun_run run;
};

struct survey {
    struct consumer consumer;
    struct diagnostics *diagnostics;
    bool is_dna;
    struct histogram lengths, scores;
    struct frequent vectors; /* with the strands folded together */
    struct named_run best[BEST_RUNS];
    size_t best_count;
    struct landscape landscape;
};

/* NULL if out of memory. */
struct survey *survey_new(bool is_dna, struct diagnostics *diagnostics);

#endif
