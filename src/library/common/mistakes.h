/* Searches that the library can run, but that are surely not what their owner meant. The program
 * and the Python module both ask here, and each says it in its own words. */
#ifndef ABELRUN_MISTAKES_H
#define ABELRUN_MISTAKES_H

#include "library/common/alphabet.h"

enum conflict {
    NO_CONFLICT,
    STRANDS_NEED_DNA_MOTIF, /* or a vector */
    MOTIFS_ARE_NEVER_SHUFFLED,
    EXACT_IS_NEVER_SHUFFLED,
    PAPER_NEEDS_VECTORS
};

enum conflict abelrun_find_conflict(const abelrun_options *options, size_t vector_count,
                                    bool is_exact);

/* The motif's period if the ranges leave that out; otherwise 0. */
size_t abelrun_period_left_out(const char *motif, bool is_dna, const abelrun_period_range *ranges,
                               size_t count);

/* Counts the first letters of an input, other than N, by whether the alphabet has them. */
struct letter_sample {
    struct weights is_inside, is_outside;
    uint64_t inside, outside;
};

void abelrun_sample_init(struct letter_sample *sample, const struct alphabet *alphabet);
void abelrun_sample_add(struct letter_sample *sample, const struct kernels *kernels,
                        const uint8_t *letters, size_t count);
/* Were most letters outside the alphabet? The sample starts anew. */
bool abelrun_sample_was_foreign(struct letter_sample *sample);

#endif
