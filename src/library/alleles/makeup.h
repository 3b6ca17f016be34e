/* What an allele is made of. */
#ifndef ABELRUN_ALLELES_MAKEUP_H
#define ABELRUN_ALLELES_MAKEUP_H

#include "library/common/array.h"

/* A part's end is firm after so many exact letters. A flank gives them after an edit in about one
 * read of a thousand. */
#define FIRM_LETTERS 8

struct allele_motif {
    const char *text;
    uint64_t copies;
    bool has_twin; /* a later known motif is a rotation of it */
};

/* Letters that are copies of one motif. */
struct allele_part {
    uint32_t start, end;
    uint32_t firm_start, firm_end; /* without the ends that a flank could give by chance */
    uint32_t motif;                /* its index */
    uint32_t bits;                 /* that it saves over unique sequence */
};

/* It lasts until its parser is next called. */
struct allele {
    const struct allele_motif *motifs; /* the known ones in their order, and then any others */
    size_t motif_count, known_count;
    const struct allele_part *parts; /* in order, and apart */
    size_t part_count;
    uint64_t pure;         /* the most exact copies of any motif in a row */
    const char *structure; /* this and `pure` are set only if they are asked for */
};

/* Takes the length of the first of some motifs, and steps past it. */
static inline size_t take_motif_length(const char **motifs)
{
    const size_t period = strcspn(*motifs, ",");
    *motifs += period + ((*motifs)[period] == ',');
    return period;
}

#endif
