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

/* A position, and the diagonal that an alignment has there. */
struct anchor {
    ptrdiff_t position;
    int32_t diagonal;
};

enum direction {
    BACKWARDS = -1,
    FORWARDS = 1
};

struct aligner {
    const struct kernels *kernels;
    const struct motif *motif;
    struct banded banded;
    ptrdiff_t last_jump, next_look; /* for a jump, as distances in its direction */
    ptrdiff_t spacing;              /* between the last two looks */
};

#define JUMP_PROBE 32 /* letters that are compared in looking for a jump */

static inline void aligner_restart(struct aligner *aligner, ptrdiff_t at, int32_t edits,
                                   int32_t diagonal)
{
    struct banded *banded = &aligner->banded;
    banded->at = at;
    banded->top_edits = edits;
    banded->diagonal = diagonal;
    /* Only deletions lead anywhere before the first letter. */
    const uint8_t top = BAND_TOP;
    banded->band = (band_row){0,   0,       0,       0,       0,       0,       0,       0,
                              top, top - 1, top - 2, top - 3, top - 4, top - 5, top - 6, top - 7};
    aligner->last_jump = at * banded->direction;
    aligner->spacing = 0;
}

/* Begins at an anchor, with no edits. The letters go by position, as does the profile. */
static inline void aligner_start(struct aligner *aligner, const struct kernels *kernels,
                                 const struct motif *motif, const uint8_t *letters,
                                 const struct profile *profile, struct anchor anchor,
                                 enum direction direction)
{
    aligner->kernels = kernels;
    aligner->motif = motif;
    aligner->banded.letters = letters;
    aligner->banded.edits = profile->edits;
    aligner->banded.diagonals = profile->diagonals;
    aligner->banded.direction = direction;
    aligner->banded.is_dna = motif->is_dna;
    profile->edits[anchor.position] = 0;
    profile->diagonals[anchor.position] = anchor.diagonal;
    aligner_restart(aligner, anchor.position, 0, anchor.diagonal);
    aligner->next_look = aligner->last_jump + JUMP_PROBE;
}

/* Takes BAND letters, and fills in their profile. It may go that far past the profile's ends.
 * Returns what the first `priced` of them gain, unless that is 0. */
ALWAYS_INLINE struct gains aligner_advance(struct aligner *aligner, enum direction direction,
                                           band_row rows[BAND], const struct block_prices *prices,
                                           size_t priced)
{
    const struct motif *motif = aligner->motif;
    struct banded *banded = &aligner->banded;
    uint32_t column =
        column_of((banded->at + banded->diagonal) * direction - BAND_CENTRE, motif->period);
    return aligner->kernels->align_letters(
        banded, (direction == FORWARDS ? motif->forwards : motif->backwards) + column, rows, prices,
        priced);
}

static inline int32_t jump_edits(int32_t columns)
{
    return TUNING.jump_edits + abs(columns) / TUNING.jump_columns;
}

/* Do the last letters have so many edits that it is time to look for a jump? */
ALWAYS_INLINE bool is_lost(struct aligner *aligner, enum direction direction)
{
    const int32_t *edits = aligner->banded.edits + aligner->banded.at;
    if (aligner->motif->period <= BAND ||
        aligner->banded.at * direction <
            GREATER(aligner->next_look, aligner->last_jump + JUMP_PROBE))
        return false;
    bool has_many = abs(*edits - edits[-JUMP_PROBE * direction]) > JUMP_PROBE / 3;
    aligner->spacing = has_many ? aligner->spacing : 0;
    return has_many;
}

/* If the last letters fit much better elsewhere in the motif, goes back to where the two part,
 * jumps, and returns true. */
bool abelrun_aligner_jump(struct aligner *aligner);

/* How many letters from a position on fit the motif without an edit, up to `most`. */
ALWAYS_INLINE ptrdiff_t exact_length(const struct motif *motif, const uint8_t *letters,
                                     ptrdiff_t at, int32_t diagonal, enum direction direction,
                                     ptrdiff_t most)
{
    ptrdiff_t length = 0;
    for (int run = MOTIF_REACH; run == MOTIF_REACH && length < most; length += run) {
        ptrdiff_t first = direction == FORWARDS ? at + length : at - length - MOTIF_REACH;
        uint64_t misfits =
            ~fitting_columns(motif, letters + first, column_of(first + diagonal, motif->period));
        run = direction == FORWARDS
                  ? __builtin_ctzll(misfits)
                  : __builtin_clzll(misfits << MOTIF_REACH | 1U << (MOTIF_REACH - 1));
    }
    return LESSER(length, most);
}

#endif
