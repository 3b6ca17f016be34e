/* The copies of a tandem locus, one after another, with a cell for each column of each. */
#ifndef ABELRUN_DETAILS_COPIES_H
#define ABELRUN_DETAILS_COPIES_H

#include "library/loci/trace.h"

/* A cell holds a letter's code or DELETED, a flag, and how many letters are inserted before it. */
enum {
    DELETED = 0x1f,
    CELL_LETTER = 0x1f,
    DIFFERS = 0x20, /* from the motif, by any edit */
    ONE_INSERTED = 0x40
};

typedef ARRAY(uint64_t) offset_list;

struct copies {
    uint32_t period;
    ARRAY(uint16_t) cells; /* from the locus's first column on */
    offset_list starts;    /* the first letter of each copy that begins in the locus */
};

/* Also counts the edits and compares adjacent copies. False if out of memory. */
bool abelrun_copies_align(struct copies *copies, struct tracer *tracer, const abelrun_run *locus,
                          const uint8_t *letters, abelrun_details *details);

/* The length of a block of several copies that explains them clearly better; or 0. */
uint32_t abelrun_higher_order(const struct copies *copies, uint32_t longest_period);

#endif
