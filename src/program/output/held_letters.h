/* The letters that results still to come may hold. */
#ifndef ABELRUN_HELD_LETTERS_H
#define ABELRUN_HELD_LETTERS_H

#include "program/support/interval.h"

/* Starts zeroed. */
struct held_letters {
    ARRAY(uint8_t) bytes; /* from `front` on */
    size_t front;
    uint64_t end;        /* the position after them */
    struct interval gap; /* positions that were let go in the middle */
};

/* Forgets the others, unless these follow them. False if out of memory. */
bool held_add(struct held_letters *held, uint64_t start, const uint8_t *letters, size_t count);
/* Forgets those before `position`. Of a long rest, it keeps only `most` at each end. */
void held_settle(struct held_letters *held, uint64_t position, size_t most);
/* NULL unless all `count` are held. */
const uint8_t *held_at(const struct held_letters *held, uint64_t position, size_t count);

#endif
