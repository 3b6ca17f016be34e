/* Follows a read's copies outwards, as far as unique letters end them. */
#ifndef ABELRUN_COPY_ROWS_H
#define ABELRUN_COPY_ROWS_H

#include "library/alleles/allele.h"
#include "program/measure/surroundings.h"

/* So many long rows are remembered, since each further locus in a clip's reach asks for them again.
 */
#define REMEMBERED_ROWS 16

/* Copies that follow each other, with fewer than FLANK letters between them. */
struct copy_row {
    struct outward letters; /* with firm ends; empty if there are none */
    int64_t first;          /* where it starts, firm or not */
    struct outward longest; /* stretch that is mostly a motif of only one site */
    int64_t period;         /* of the longest motif that was known */
    uint64_t bits;
};

/* All is as a side sees it. */
struct row_question {
    enum side side;
    int64_t from, latest; /* the row starts between these */
    int64_t placed;       /* letters before this lie in the loci by a CIGAR, and do not end it */
    size_t first_site, sites_end; /* whose motifs are known */
};

/* Starts zeroed. */
struct row_follower {
    struct allele_parser *parser;
    ARRAY(char) motifs, next_motifs; /* those that the parser has, and those that it is to have */
    struct remembered_row {
        const char *letters; /* of its read */
        char *motifs;
        struct row_question question;
        struct copy_row row;
    } remembered[REMEMBERED_ROWS];
    size_t remembered_count;
};

/* False if out of memory. */
bool follow_row(struct row_follower *follower, const struct surroundings *near,
                const struct row_question *question, struct copy_row *row);
/* Call it before the letters of any read that it has seen are freed. */
void follower_forget(struct row_follower *follower);
void follower_release(struct row_follower *follower);

#endif
