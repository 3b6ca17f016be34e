/* For the report of loci: the longest records, each with its largest arrays and its two ends. Its
 * size does not depend on the input. */
#ifndef ABELRUN_SATELLITES_H
#define ABELRUN_SATELLITES_H

#include "program/output/arrays.h"
#include "program/output/ends.h"
#include "program/report/landscape.h"

/* An array is drawn if its loci cover so many bases, and it is among so many of its record. */
#define LEAST_DRAWN 1000
#define MOST_DRAWN 200

struct drawn_array {
    struct interval place;
    struct group group;
    uint64_t bases;
};

struct drawn_record {
    struct record_name name;
    struct short_text motifs[SIDES]; /* of its ends, whose own do not last */
    struct record_end ends[SIDES];
    uint64_t length;
    size_t count;
    struct drawn_array arrays[MOST_DRAWN]; /* by their bases */
};

struct satellites {
    struct consumer consumer;
    const struct annotator *annotator;
    struct joiner joiner;
    const struct ends *ends;
    struct drawn_record current, records[MOST_TRACKS]; /* in the end, in their order */
    size_t count;
    uint64_t record_count;
};

/* NULL if out of memory. */
struct satellites *satellites_new(const struct annotator *annotator, const struct ends *ends,
                                  uint64_t gap);

#endif
