/* Names that are the same on both strands. Only DNA has complements. */
#ifndef ABELRUN_CANONICAL_H
#define ABELRUN_CANONICAL_H

#include "abelrun.h"

/* Up to this period a motif is spelt out in its name, and is a family of its own. */
#define LONGEST_SPELLED_MOTIF 12

/* Of a vector and its complement, the one that sorts first. */
abelrun_vector abelrun_canonical_vector(const abelrun_vector *vector, bool is_dna);
/* In place, of A, C, G and T in upper case. */
void abelrun_reverse_complement(char *bases, size_t count);
/* Of two motifs of one period. */
bool abelrun_is_rotation(const uint8_t *one, const uint8_t *other, size_t period);
/* The alphabetically first rotation of a motif or its reverse complement. A new string; NULL if out
 * of memory. */
char *abelrun_canonical_motif(const char *motif, bool is_dna);
/* The same, and whether that is on the other strand. */
char *abelrun_canonical_strand(const char *motif, bool is_dna, bool *is_reversed);

#endif
