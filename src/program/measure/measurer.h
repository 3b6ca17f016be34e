/* Makes the rows of one locus from the alignments near it. It is safe on any thread. */
#ifndef ABELRUN_MEASURER_H
#define ABELRUN_MEASURER_H

#include "library/common/arena.h"
#include "program/reads/flanks.h"
#include "program/support/measured.h"

/* The rows of so many different alleles are remembered at each locus. Accurate reads have few. */
#define REMEMBERED 16

typedef const struct mapped_read *read_pointer;

/* Starts zeroed but for its request. */
struct measurer {
    const struct request *request;
    ARRAY(struct measured_read) rows; /* of all loci since they were last cleared */
    struct arena arena;

    /* The locus at hand. */
    const struct known_locus *locus;
    size_t longest_motif;
    const struct flank_bases *flanks; /* by side */
    const struct measured_allele *recent[REMEMBERED];
    size_t decoded_count;

    /* Room to work in. */
    struct allele_decoder *decoder;
    struct flank_finder finder;
    ARRAY(struct piece) pieces;
    ARRAY(char) letters;
};

/* The flanks may have no bases. False if out of memory, as the next is. */
bool measurer_begin_locus(struct measurer *measurer, const struct known_locus *locus,
                          const struct flank_bases flanks[2]);
/* Adds the row, if any, for the alignments of one read. */
bool measure_read(struct measurer *measurer, const read_pointer *alignments, size_t count);
void measurer_clear(struct measurer *measurer);
void measurer_release(struct measurer *measurer);

#endif
