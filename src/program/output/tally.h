/* The totals behind --stats and --report. */
#ifndef ABELRUN_TALLY_H
#define ABELRUN_TALLY_H

#include "library/common/kinds.h"
#include "library/common/settings.h"
#include "program/output/consumer.h"
#include "program/support/diagnostics.h"

/* Of one period or one kind. */
struct subtotal {
    uint32_t period;
    uint64_t runs, covered_bases;
    uint64_t record, reach; /* the latest record with such a run, and its furthest end there */
};

/* With regions, records and bases are those inside them, and runs are those that overlap them. */
struct tally {
    struct consumer consumer;
    const struct settings *settings;
    struct diagnostics *diagnostics;
    bool is_aligned; /* then records and bases are the reference's, and scanned bases the reads' */
    uint64_t records, bases, scanned_bases, runs, covered_bases;
    uint64_t reach;
    struct subtotal kinds[KINDS];
    ARRAY(struct subtotal) periods; /* those with runs, increasing */
};

/* NULL if out of memory. */
struct tally *tally_new(const struct settings *settings, bool is_aligned,
                        struct diagnostics *diagnostics);

#endif
