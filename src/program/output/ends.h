/* The array at each end of a record, such as a telomere. */
#ifndef ABELRUN_ENDS_H
#define ABELRUN_ENDS_H

#include "program/output/arrays.h"

/* Letters. An array is at an end if it starts so near, which allows for an adapter. */
#define END_REACH 200

struct record_end {
    uint64_t length; /* of the array, or 0 if there is none */
    uint64_t bases;  /* from the record's end to the array's far side */
    char *motif;
};

/* It may not move. */
struct ends {
    struct joiner joiner;
    bool needs_given; /* an array counts only if it has a motif that was asked for */
    struct diagnostics *diagnostics;
    struct record_end left, right;
    uint64_t record_length; /* once it is known */
};

void ends_init(struct ends *ends, uint64_t gap, bool needs_given, struct diagnostics *diagnostics);
void ends_add(struct ends *ends, const abelrun_run *locus, struct group group);
/* Sets `left` and `right`. Call ends_clear() before the next record. */
void ends_finish(struct ends *ends, uint64_t record_length);
void ends_clear(struct ends *ends);
void ends_release(struct ends *ends);

#endif
