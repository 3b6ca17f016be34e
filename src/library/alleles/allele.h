/* What a read has between the flanks of a known repeat. */
#ifndef ABELRUN_ALLELES_ALLELE_H
#define ABELRUN_ALLELES_ALLELE_H

#include "abelrun.h"
#include "library/common/array.h"

/* A part's end is firm after so many exact letters. A flank gives them after an edit in about one
 * read of a thousand. */
#define FIRM_LETTERS 8

struct allele_motif {
    const char *text;
    uint64_t copies;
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

/* What is known of a locus. The parser copies the texts. */
struct locus_model {
    const char *motifs;    /* valid, in upper case and joined by commas; there may be none */
    const char *structure; /* as in "(CAG)CAACAG(CCG)"; or empty, if it spells no spacer out */
    uint64_t length;       /* in the reference */
};

struct allele_parser;

/* Only the options' alphabet and engine count. NULL if out of memory. */
struct allele_parser *abelrun_allele_parser_new(const abelrun_options *options);
void abelrun_allele_parser_free(struct allele_parser *parser);

/* These three are false if out of memory. */
bool abelrun_allele_set_locus(struct allele_parser *parser, struct locus_model locus);
/* For letters that are all the locus's. */
bool abelrun_parse_allele(struct allele_parser *parser, const char *letters, size_t count,
                          bool folds_rows, struct allele *allele);
/* For letters that may go on past the locus at either end. Other motifs take most of its time. */
bool abelrun_find_parts(struct allele_parser *parser, const char *letters, size_t count, bool seeks_others,
                        struct allele *allele);

/* Takes the length of the first of some motifs, and steps past it. */
static inline size_t take_motif_length(const char **motifs)
{
    const size_t period = strcspn(*motifs, ",");
    *motifs += period + ((*motifs)[period] == ',');
    return period;
}

#endif
