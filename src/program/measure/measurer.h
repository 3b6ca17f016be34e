/* Makes the rows of one locus from the alignments near it. It is safe on any thread. */
#ifndef ABELRUN_MEASURER_H
#define ABELRUN_MEASURER_H

#include "program/measure/bound.h"
#include "program/measure/main_motif.h"
#include "program/support/measured.h"

/* The rows of so many different alleles are remembered at each locus. Accurate reads have few. */
#define REMEMBERED 16

/* Starts zeroed, and measurer_init() may be called again. */
struct measurer {
    const struct request *request;
    ARRAY(struct measured_read) rows; /* of all loci since they were last cleared */
    struct arena arena;

    /* The locus at hand. */
    struct surroundings near;
    const struct measured_allele *recent[REMEMBERED];
    size_t parsed_count;

    /* Room to work in. */
    struct allele_parser *parser;
    struct row_follower follower;
    struct motif_finder motif_finder;
    ARRAY(struct read_anchor) anchors[2];
};

void measurer_init(struct measurer *measurer, const struct request *request);
/* The sites are the locus and its neighbours, and the reads are all that lie near; any may be NULL.
 * False on failure, as the next is; the chain then tells why. */
bool measurer_begin_locus(struct measurer *measurer, const struct known_locus *locus,
                          struct site *sites, size_t site_count, size_t target,
                          const read_pointer *reads, size_t read_count);
/* Adds the rows for the alignments of one file, in the order of compare_reads(). */
bool measure_reads(struct measurer *measurer, const struct aligned *source,
                   const read_pointer *reads, size_t count);
void measurer_clear(struct measurer *measurer);
void measurer_release(struct measurer *measurer);

#endif
