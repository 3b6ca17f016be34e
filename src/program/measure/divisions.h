/* Remembers large divisions, since each locus of a cluster asks for the same one of a read. */
#ifndef ABELRUN_DIVISIONS_H
#define ABELRUN_DIVISIONS_H

#include "library/alleles/division.h"

#define REMEMBERED_DIVISIONS 16

typedef ARRAY(char) question_bytes;

/* Starts zeroed. */
struct divisions {
    struct division_room room;
    question_bytes question;
    struct remembered_division {
        question_bytes question;
        ARRAY(struct segment) segments;
        size_t reached;
    } remembered[REMEMBERED_DIVISIONS];
    size_t count;
};

/* The same as abelrun_divide(). */
bool divide_or_recall(struct divisions *divisions, struct division *division);
void divisions_release(struct divisions *divisions);

#endif
