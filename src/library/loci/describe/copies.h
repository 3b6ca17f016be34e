/* The copies of a locus, one after another, with a cell for each column of each. */
#ifndef ABELRUN_LOCI_COPIES_H
#define ABELRUN_LOCI_COPIES_H

#include "library/loci/describe/walk.h"

/* A cell holds a letter's code or DELETED, a flag, and how many letters are inserted before it. */
enum {
    DELETED = 0x1f,
    CELL_LETTER = 0x1f,
    DIFFERS = 0x20, /* from the motif, by any edit */
    ONE_INSERTED = 0x40
};

struct copies {
    uint32_t period;
    ARRAY(uint16_t) cells; /* from the locus's first column on */
};

/* `code` is the alphabet's. False if out of memory. */
bool abelrun_copies_fill(struct copies *copies, const abelrun_alignment *alignment, uint32_t period,
                         const uint8_t *letters, const uint8_t *code);

/* Fills in the details that compare each copy with the next. */
void abelrun_compare_adjacent(const struct copies *copies, abelrun_details *details);

/* The length of a block of several copies that explains them clearly better; or 0. */
uint32_t abelrun_higher_order(const struct copies *copies, uint32_t longest_period);

#endif
