/* Do a sample's reads show one length or two? */
#ifndef ABELRUN_GENOTYPE_LENGTHS_H
#define ABELRUN_GENOTYPE_LENGTHS_H

#include "program/genotype/witnesses.h"

enum lengths {
    ONE_LENGTH,
    TWO_LENGTHS,
    ONE_AND_LONGER /* the second allele is all that is plainly longer than the first */
};

/* Sets the side of every read, with the shorter allele on side 0, and marks strays and stutter. A
 * bound is a stray unless it is plainly longer than that allele. With two lengths, the whole reads
 * have their bits. Each of two lengths needs `least_reads`. There must be a whole read. `errors` is
 * the edits between two reads of one allele. */
enum lengths weigh_lengths(struct witnesses *witnesses, const char *motifs, size_t errors,
                           size_t least_reads);

#endif
