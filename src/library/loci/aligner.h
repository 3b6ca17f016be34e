/* Aligns letters to a motif that repeats without end, with the fewest edits. */
#ifndef ABELRUN_LOCI_ALIGNER_H
#define ABELRUN_LOCI_ALIGNER_H

#include "library/loci/motif.h"
#include "library/loci/window.h"

/* An alignment is kept as its profile: two numbers for each position between two letters. */
struct profile {
    /* The fewest from the anchor to here. They are negative before it, so that they only grow. */
    int32_t *edits;
    int32_t *diagonals; /* the position plus this is the next column, counted without wrapping */
    ARRAY(int32_t) room;
};

/* For positions from 0 to `length`. False if out of memory. */
bool abelrun_profile_reserve(struct profile *profile, size_t length);

enum direction {
    BACKWARDS = -1,
    FORWARDS = 1
};

struct aligner {
    const struct kernels *kernels;
    const struct motif *motif;
    const uint8_t *letters; /* by position, as is the profile */
    const struct profile *profile;
    enum direction direction;

    ptrdiff_t at;
    ptrdiff_t last_jump, next_look; /* for a jump, as distances in its direction */
    ptrdiff_t spacing;              /* between the last two looks */
    struct band band;
    int32_t edits, diagonal; /* of a cell with BAND_TOP, and of the centre */
};

/* With the fields up to `direction` set: begins at a position whose point is in the profile. */
void abelrun_aligner_start(struct aligner *aligner, ptrdiff_t at);

/* What BAND letters add to the table. */
struct block {
    struct band rows[BAND];
    uint16_t bests[BAND];
    int32_t edits, diagonal; /* the aligner's, before them */
};

/* Takes BAND letters, and fills in their profile. It may go that far past the profile's ends. */
void abelrun_aligner_advance(struct aligner *aligner, struct block *block);

static inline int32_t jump_edits(int32_t columns)
{
    return TUNING.jump_edits + abs(columns) / TUNING.jump_columns;
}

/* If the last letters fit much better elsewhere in the motif, goes back to where the two part,
 * jumps, and returns true. */
bool abelrun_aligner_jump(struct aligner *aligner);

/* How many letters from a position on fit the motif without an edit, up to `most`. */
ptrdiff_t abelrun_exact_length(const struct motif *motif, const uint8_t *letters, ptrdiff_t at,
                               int32_t diagonal, enum direction direction, ptrdiff_t most);

#endif
