/* For measure's report: a row for each locus and sample, and the loci that no read reaches. Its
 * size does not depend on the input. */
#ifndef ABELRUN_ALLELE_TABLE_H
#define ABELRUN_ALLELE_TABLE_H

#include "program/output/consumer.h"
#include "program/output/writer.h"

/* A zeroed one is empty. */
struct allele_table {
    ARRAY(struct table_row) rows;
    uint64_t row_count;        /* with those that are left out */
    uint64_t least_difference; /* of a row that may still be among those kept */
    ARRAY(struct brief_text) unreached;
    uint64_t unreached_count;
};

/* False if out of memory. */
bool allele_table_add(struct allele_table *table, const struct record *record,
                      const struct measured_locus *locus);
/* Once all have been added. */
void allele_table_finish(struct allele_table *table);
void write_allele_table(struct writer *writer, const struct allele_table *table);
void allele_table_release(struct allele_table *table);

/* The most letters by which a sample's alleles differ from the reference. A lower bound can only
 * show a gain. */
uint64_t genotype_difference(const struct measured_locus *locus, const struct genotype *genotype);

#endif
