/* For measure's report: totals, the alleles, and the loci that differ most from the reference, with
 * their reads. Its size does not depend on the input. */
#ifndef ABELRUN_ALLELES_H
#define ABELRUN_ALLELES_H

#include "library/common/arena.h"
#include "program/output/consumer.h"
#include "program/report/allele_table.h"
#include "program/support/diagnostics.h"

#define MOST_SHOWN 12
/* Of a locus. */
#define MOST_BARS 400
#define MOST_SAMPLES 8

struct shown_locus {
    struct arena arena; /* holds all that it points to */
    const char *place, *id;
    uint64_t length, difference;
    size_t read_count, bar_count;
    bool has_more_samples;      /* which are not drawn, and whose reads are not counted */
    struct measured_read *bars; /* in order; evenly picked if there are too many */
};

struct alleles {
    struct consumer consumer;
    struct diagnostics *diagnostics;
    uint64_t loci, loci_with_reads, rows, whole_rows;
    struct shown_locus shown[MOST_SHOWN]; /* by their difference */
    size_t shown_count;
    struct allele_table table;
};

/* NULL if out of memory. */
struct alleles *alleles_new(struct diagnostics *diagnostics);

#endif
