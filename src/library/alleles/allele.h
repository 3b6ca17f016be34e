/* Parses what a read has between the flanks of a known repeat. */
#ifndef ABELRUN_ALLELES_ALLELE_H
#define ABELRUN_ALLELES_ALLELE_H

#include "abelrun.h"
#include "library/alleles/makeup.h"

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
bool abelrun_find_parts(struct allele_parser *parser, const char *letters, size_t count,
                        bool seeks_others, struct allele *allele);

#endif
