/* Results on the reference, waiting for their turn. */
#ifndef ABELRUN_PLACED_LINES_H
#define ABELRUN_PLACED_LINES_H

#include "library/common/run_list.h"
#include "program/support/placement.h"

/* It is one allocation but for the result's motif and alignment, and needs nothing of its read. */
struct placed_line {
    struct interval place;
    struct placement placement;
    abelrun_run result;
    uint64_t record_number;
    uint32_t number; /* among the results of its record */
    char text[];     /* what the placement points to */
};

typedef struct placed_line *line_pointer;
typedef ARRAY(line_pointer) line_list;

/* Adds a copy of a line, with so many of its result's letters. It takes over what that result owns.
 * False if out of memory. */
bool lines_add(line_list *lines, const struct placed_line *line, abelrun_run *result,
               size_t letters);
/* Puts them in output order. */
void lines_sort(line_list *lines);
/* Forgets the first so many. */
void lines_drop(line_list *lines, size_t count);

#endif
