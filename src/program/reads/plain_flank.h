/* A quick test for letters in no repeat, which spares most reads a search. */
#ifndef ABELRUN_PLAIN_FLANK_H
#define ABELRUN_PLAIN_FLANK_H

#include "program/reads/mapped_read.h"

/* Does the sample have so many letters in a row that are in no word that comes twice? Words are
 * counted from two periods before it, so that a repeat shows if it goes on. */
bool has_plain_flank(const struct mapped_read *read, enum side side, struct outward sample,
                     uint64_t least, uint64_t period);

#endif
