/* From the reads at a locus to each sample's alleles. It is safe on any thread. */
#ifndef ABELRUN_GENOTYPER_H
#define ABELRUN_GENOTYPER_H

#include "library/alleles/allele.h"
#include "program/genotype/consensus.h"
#include "program/genotype/witnesses.h"

/* It starts zeroed. */
struct genotyper {
    ARRAY(struct genotype) genotypes; /* of all loci since it was last cleared */
    struct arena arena;               /* holds their alleles */

    /* Room to work in. */
    ARRAY(const struct measured_read *) reads;
    struct witnesses witnesses;
    struct polisher polisher;
};

/* Adds a genotype for each of the locus's samples, and for any other that a read has. If there are
 * reads, the parser must be set to the locus. False if out of memory. */
bool call_genotypes(struct genotyper *genotyper, const struct measured_locus *locus,
                    bool is_haploid, struct allele_parser *parser);
void genotyper_clear(struct genotyper *genotyper);
void genotyper_release(struct genotyper *genotyper);

#endif
