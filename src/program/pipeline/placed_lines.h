/* Results on the reference, waiting for their turn. */
#ifndef ABELRUN_PLACED_LINES_H
#define ABELRUN_PLACED_LINES_H

#include "library/common/run_list.h"
#include "program/input/aligned.h"
#include "program/support/placement.h"

/* Bases. The two sides of a read that was split at a repeat lie at most so far apart. */
#define SPLIT_REACH 1000

/* It lasts as long as any of its lines. */
struct searched_read {
    struct alignment *alignment;
    uint64_t number, hard_clip;
    ARRAY(uint8_t) letters;
    run_list results;
    size_t lines;
};

void searched_read_free(struct searched_read *read);

struct placed_line {
    struct interval place;
    struct placement placement;
    struct searched_read *read;
    bool is_copy; /* another alignment of its read shows the same letters better */
};

typedef ARRAY(struct placed_line) line_list;

/* Marks the copies, and puts all in output order. */
void lines_arrange(line_list *lines, bool has_supplementary);
/* Forgets the first so many. */
void lines_drop(line_list *lines, size_t count);

#endif
