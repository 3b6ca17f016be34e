/* The words that describe a result. */
#ifndef ABELRUN_LOCUS_TEXT_H
#define ABELRUN_LOCUS_TEXT_H

#include "library/common/kinds.h"
#include "program/support/text.h"

#define LONGEST_SPELLED_MOTIF 12

/* "(CAG)n" or "171-mer" for a tandem locus, the latter for a reversal, and otherwise the vector.
 * Writes at most ABELRUN_VECTOR_TEXT_SIZE bytes, and returns the place after the text. */
char *put_result_name(char *at, const abelrun_run *run);
struct short_text result_name(const abelrun_run *run);

#endif
