/* A sample's reads at a locus, and how they are shared between two alleles. */
#ifndef ABELRUN_GENOTYPE_WITNESSES_H
#define ABELRUN_GENOTYPE_WITNESSES_H

#include "program/genotype/edits.h"
#include "program/support/measured.h"

/* Letters in a motif. Longer ones do not slip. */
#define LONGEST_SLIPPING_MOTIF 6

/* A read that shows a flank. */
struct witness {
    const struct measured_read *read;
    struct letters letters; /* whose text is NULL if hard clips hide some */
    size_t phase_set;       /* counted from 1; 0 if it has no tag */
    bool tag;               /* which of its set's two haplotypes it has */

    double bits[2];     /* what it costs as a read of each allele */
    bool side;          /* the allele that it is given to */
    bool is_stray;      /* and which does not explain its length */
    bool has_stuttered; /* PCR has left out some of that allele's copies */
};

/* A zeroed one is empty. */
struct witnesses {
    struct witness *whole, *bounds; /* each sorted by length, and then by letters */
    size_t whole_count, bound_count;

    ARRAY(struct witness) all;
    ARRAY(struct phase_set) sets;
    ARRAY(struct letters) words; /* room for those of all */
};

/* Takes those of one sample's reads that show a flank. False if out of memory. */
bool witnesses_set(struct witnesses *witnesses, const struct measured_read *const *reads,
                   size_t count);

/* Gives each whole read its side, by its bits and its tag. Returns what all cost then, with the
 * choice of their sides, leaving strays out; that is infinite if a side has fewer reads than the
 * least. If the sides overlap, a read that fits both needs no choice, and costs less. */
double share_reads(struct witnesses *witnesses, size_t least, bool overlaps);

void witnesses_release(struct witnesses *witnesses);

#endif
