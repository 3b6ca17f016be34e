/* Joins the tandem loci of one record into arrays, across gaps and whatever lies in them. */
#ifndef ABELRUN_ARRAYS_H
#define ABELRUN_ARRAYS_H

#include "program/output/annotator.h"

struct array {
    struct interval place;
    struct group group; /* of its longest locus */
    char strand;        /* '.' unless all its loci have the same */
    uint64_t bases, lines, tenths;
    uint64_t longest;
    bool is_given; /* the motif of some locus was asked for, which outranks any variant */
    char *motif;   /* of the longest, if there is a variant gap */
};

/* Starts zeroed but for its first fields. */
struct joiner {
    uint64_t gap;
    /* Loci of one short period go together, and those of another family than the array's need a gap
     * of at most this. With 0, only those of one group do. */
    uint64_t variant_gap;
    uint64_t delay; /* an array is kept until so many letters have passed, if that is more */
    /* Takes the arrays that can grow no more, in order of their starts. */
    void (*take)(void *context, const struct array *);
    void *context;

    ARRAY(struct array) queue;
    size_t front;
    uint64_t dropped;       /* from the queue, so that an array keeps its number */
    ARRAY(uint64_t) by_key; /* the number of the last array, counted from 1 */
};

/* Loci come in order. False if out of memory. */
bool joiner_add(struct joiner *joiner, const abelrun_run *locus, struct group group);
/* No locus still to come starts before this position, which is UINT64_MAX at a record's end. */
void joiner_settle(struct joiner *joiner, uint64_t position);
void joiner_release(struct joiner *joiner);

#endif
