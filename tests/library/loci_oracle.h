/* The objective of docs/loci-model.md, by brute force. It knows nothing of the search. */
#ifndef LOCI_ORACLE_H
#define LOCI_ORACLE_H

#include "oracle.h"

/* A whole record in upper case. Its alphabet is DNA's if `alphabet` is NULL. */
struct record {
    const char *letters;
    long length;
    const char *alphabet;
};

/* The bits of one letter, and of a section at its best level. */
double oracle_background(const struct record *record, long position);
double oracle_least_cost(const struct record *record, long letters, long edits);

/* The score, in bits, of the letters from `start` to `end` as one locus of this kind and motif or
 * vector. A shuffled one's head and tail do not count. It takes time in proportion to the length
 * and to the cube of the period. */
double oracle_locus_bits(const struct record *record, const abelrun_run *locus);

/* What the best of all explanations saves, with periods up to `longest`, and what the best saves
 * that has just these lines, each with or without the letters that it shares. For short DNA only.
 */
struct totals {
    double best, of_lines;
    double without_tracts; /* the best of those; only for the decoder */
};
struct totals oracle_totals(const struct record *record, long longest, const run_list *lines);
/* The same for the decoder, with the options' motifs, and for a few hundred letters. */
struct totals oracle_decoded_totals(const struct record *record, const abelrun_options *options,
                                    const run_list *lines);

/* The score of a locus by its own path, if no motif was given. */
double oracle_path_bits(const struct record *record, const abelrun_run *locus);

/* What is wrong with a locus's columns, or with its details, by its path; or NULL. */
const char *oracle_path_fault(const struct record *record, const abelrun_run *locus);
const char *oracle_details_fault(const struct record *record, const abelrun_run *locus,
                                 const abelrun_details *details);

#endif
