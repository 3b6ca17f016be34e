/* The edits themselves, where their number is not enough: for a consensus, or to be shown. */
#ifndef ABELRUN_LOCI_TRACEBACK_H
#define ABELRUN_LOCI_TRACEBACK_H

#include "library/loci/aligner.h"

enum edit_kind {
    SUBSTITUTION,
    INSERTION,
    DELETION,
    JUMP
};

struct edit {
    ptrdiff_t position; /* of its letter, or of the next */
    int32_t diagonal;   /* before it */
    enum edit_kind kind;
};

/* What BAND letters add to the table. */
struct band_block {
    band_row rows[BAND];
    int32_t top_edits, diagonal; /* the aligner's, before them */
};

struct traceback {
    ARRAY(struct edit) edits; /* from left to right; a gap stands as far left as it can */
    int32_t last_diagonal;

    /* Of the alignments with the fewest edits, the caller may wish for one that ends here. */
    bool has_wish;
    int32_t wished_diagonal;

    /* Room to work in. */
    struct profile profile;
    ARRAY(struct band_block) blocks;
};

/* Aligns all `length` > 0 letters, of which the first stands in the given column. False if out of
 * memory. */
bool abelrun_traceback(struct traceback *traceback, const struct kernels *kernels,
                       const struct motif *motif, const uint8_t *letters, ptrdiff_t length,
                       uint32_t column);
void abelrun_traceback_free(struct traceback *traceback);

static inline int32_t diagonal_after(const struct traceback *traceback, size_t edit)
{
    return edit + 1 < traceback->edits.count ? traceback->edits.items[edit + 1].diagonal
                                             : traceback->last_diagonal;
}

/* How many edits it counts as. */
static inline int32_t edit_weight(const struct traceback *traceback, size_t edit)
{
    const struct edit *own = &traceback->edits.items[edit];
    return own->kind == JUMP ? jump_edits(diagonal_after(traceback, edit) - own->diagonal) : 1;
}

#endif
