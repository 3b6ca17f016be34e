/* Results on the reference, waiting for their turn. */
#ifndef ABELRUN_PLACED_LINES_H
#define ABELRUN_PLACED_LINES_H

#include "library/common/run_list.h"
#include "program/reads/flanks.h"
#include "program/support/placement.h"

/* It is one allocation but for the result's motif and alignment, and needs nothing of its read. */
struct placed_line {
    struct interval place;
    struct placement placement;
    abelrun_run result;
    uint64_t read_number, hard_clip;
    /* By side. If a flank is lacking: where another alignment of the read would have to place it.
     */
    bool has_flank[2];
    int64_t flank[2];
    uint32_t number; /* among the results of its read */
    bool is_supplementary;
    bool is_copy; /* another alignment of its read shows the same letters better */
    char text[];  /* what the placement points to */
};

typedef struct placed_line *line_pointer;
typedef ARRAY(line_pointer) line_list;

/* Adds a copy of a line, with so many of its result's letters. It takes over what that result owns.
 * False if out of memory. */
bool lines_add(line_list *lines, const struct placed_line *line, abelrun_run *result,
               size_t letters);
/* An alignment with a clip, which may place the flank of another's line. */
struct clipped_read {
    struct alignment *alignment;
    struct interval span, letters; /* on the reference, and in the whole read */
};
typedef ARRAY(struct clipped_read) clipped_list;

/* Finds the flanks that other alignments place, marks the copies, and puts all in output order. */
void lines_arrange(line_list *lines, clipped_list *clipped);
/* Forgets the first so many. */
void lines_drop(line_list *lines, size_t count);

#endif
