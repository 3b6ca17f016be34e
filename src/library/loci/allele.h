/* What a read has between the flanks of a known repeat. */
#ifndef ABELRUN_LOCI_ALLELE_H
#define ABELRUN_LOCI_ALLELE_H

#include "abelrun.h"
#include "library/common/array.h"

struct allele_motif {
    const char *text;
    uint64_t copies;
};

/* Letters that are copies of one motif. */
struct allele_part {
    uint32_t start, end;
    uint32_t motif; /* its index */
    uint32_t bits;  /* that it saves over unique sequence */
};

/* It lasts until its decoder is next called. */
struct allele {
    const struct allele_motif *motifs; /* the known ones in their order, and then any others */
    size_t motif_count, known_count;
    const struct allele_part *parts; /* in order, and apart */
    size_t part_count;
    uint64_t pure;         /* the most exact copies of any motif in a row */
    const char *structure; /* this and the last are set only if they are asked for */
};

enum allele_question {
    FIND_PARTS,   /* of letters that may go on past the repeat */
    COUNT_COPIES, /* of letters that are all the repeat's */
    FOLD_ROWS     /* and give the structure too */
};

struct allele_decoder;

/* Only the options' alphabet and engine count. NULL if out of memory. */
struct allele_decoder *abelrun_allele_decoder_new(const abelrun_options *options);
void abelrun_allele_decoder_free(struct allele_decoder *decoder);

/* Both are false if out of memory. The motifs are valid, joined by commas, and hold until the next
 * are set. */
bool abelrun_allele_set_motifs(struct allele_decoder *decoder, const char *motifs);
bool abelrun_decode_allele(struct allele_decoder *decoder, const char *letters, size_t count,
                           enum allele_question question, struct allele *allele);

#endif
