/* Spells an allele with its rows of exact copies folded. */
#ifndef ABELRUN_ALLELES_FOLDING_H
#define ABELRUN_ALLELES_FOLDING_H

#include "library/alleles/makeup.h"
#include "library/alleles/parts.h"
#include "library/loci/describe/reporter.h"
#include "library/loci/describe/rows.h"

/* Starts zeroed. */
struct folder {
    ARRAY(char) structure;
    struct line line;
    struct reporter reporter;
    struct rows rows;
};

/* Sets the allele's `structure`, which lasts until the next call, and its `pure`. False if out of
 * memory. */
bool abelrun_fold_allele(struct folder *folder, const struct part *parts, const char *letters,
                         size_t count, struct allele *allele);
void abelrun_folder_free(struct folder *folder);

#endif
