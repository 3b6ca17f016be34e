/* A motif, and how the edits of an alignment revise it. */
#ifndef ABELRUN_MOTIF_H
#define ABELRUN_MOTIF_H

#include "library/loci/aligner.h"

/* The letters are followed by their repetition, as far as the aligner reads. */
typedef ARRAY(uint8_t) motif_letters;

/* Room to work in, kept from call to call. */
struct ballot {
    ARRAY(uint32_t) votes;
    motif_letters revised;
};

/* Makes `motif` the primitive word of these letters, read backwards if `step` is -1. A position
 * outside the alphabet becomes its first letter. False if out of memory. */
bool abelrun_motif_set(motif_letters *motif, const uint8_t *first, ptrdiff_t step, size_t count);

/* Gives each column what most copies have there, going by the edits of an alignment over the
 * offsets [from, to). False if out of memory. */
bool abelrun_motif_revise(motif_letters *motif, const edit_list *edits, uint64_t from, uint64_t to,
                          unsigned alphabet_size, struct ballot *ballot, bool *changed);

#endif
