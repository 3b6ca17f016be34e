/* What the letters of a sample's whole reads say of its alleles. */
#ifndef ABELRUN_GENOTYPE_VARIANTS_H
#define ABELRUN_GENOTYPE_VARIANTS_H

#include "program/genotype/consensus.h"
#include "program/genotype/witnesses.h"

/* For two alleles that are a slip apart. If two words of one's length each have more reads than the
 * other has, then they are the alleles, and the other is a slip. */
void prefer_letters_to_a_slip(struct witnesses *witnesses, struct polisher *polisher,
                              struct letters alleles[2]);

/* Between two reads of one allele, less their difference in length. Of the three reads in the
 * middle, two that are neighbours are most likely of the same allele. */
size_t count_errors(struct witnesses *witnesses, struct polisher *polisher);

/* Gives the consensus of each side. False if either has no letters. */
bool find_both(struct witnesses *witnesses, struct polisher *polisher, struct letters alleles[2]);

/* For reads of one length. False if their letters show one allele too, which is then the first. */
bool split_by_letters(struct witnesses *witnesses, struct polisher *polisher,
                      struct letters alleles[2]);

/* For reads of two lengths, which have their bits. Errors can give a read the other's length.
 * False if the two alleles come out the same. */
bool settle_by_letters(struct witnesses *witnesses, struct polisher *polisher,
                       struct letters alleles[2]);

#endif
