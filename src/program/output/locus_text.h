/* The words that describe a result. */
#ifndef ABELRUN_LOCUS_TEXT_H
#define ABELRUN_LOCUS_TEXT_H

#include "library/common/canonical.h"
#include "library/common/kinds.h"
#include "program/output/consumer.h"
#include "program/support/text.h"

/* That of its record in a --library, or NULL. */
static inline const char *library_name(const struct record *record, const abelrun_run *run)
{
    return run->motif_number && record->library->names.count
               ? record->library->names.items[library_record(record->library, run)]
               : NULL;
}

/* That name; or else "(CAG)n" or "171-mer" for a tandem locus, the latter for a reversal, and
 * otherwise the vector. Writes at most ABELRUN_VECTOR_TEXT_SIZE bytes, and returns the place after
 * the text. */
char *put_result_name(char *at, const struct record *record, const abelrun_run *run);
struct short_text result_name(const struct record *record, const abelrun_run *run);
/* As "R,G,B". It follows from the name alone, so it is the same in every file. */
struct short_text colour_of_name(const char *name);

#endif
