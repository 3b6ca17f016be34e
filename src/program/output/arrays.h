/* Joins the tandem loci of one record into arrays, across gaps and whatever lies in them. */
#ifndef ABELRUN_ARRAYS_H
#define ABELRUN_ARRAYS_H

#include "program/output/annotator.h"

struct array {
    struct interval place;
    struct group group;            /* with the strand '.' unless all its loci have the same */
    uint64_t bases, lines, tenths; /* no lines once an earlier array has taken it in */
    interval_list blocks;          /* that its loci cover */
    uint64_t earlier, later;       /* the numbers of its neighbours in its group, or 0 */
};

/* Starts zeroed but for its first three fields. */
struct joiner {
    uint64_t gap;
    /* Takes the arrays that can grow no more, in order of their starts. It may change them. */
    void (*take)(void *context, struct array *);
    void *context;

    ARRAY(struct array) queue; /* numbered from 1 */
    size_t front;
    uint64_t dropped;         /* from the queue, so that an array keeps its number */
    ARRAY(uint64_t) by_group; /* the number of the last array */
};

/* Loci come in order. False if out of memory. */
bool joiner_add(struct joiner *joiner, const abelrun_run *locus, struct group group);
/* No locus still to come starts before this position, which is UINT64_MAX at a record's end. */
void joiner_settle(struct joiner *joiner, uint64_t position);
void joiner_release(struct joiner *joiner);

#endif
