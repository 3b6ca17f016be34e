/* What the loci of a family have in each column of its first motif. */
#ifndef ABELRUN_PROFILE_H
#define ABELRUN_PROFILE_H

#include "library/loci/explain/aligner.h"

/* `votes` has a count for each letter of each of the frame's columns. False if out of memory. */
bool abelrun_add_to_profile(float *votes, const struct model *model, struct motif frame,
                            struct motif motif, float copies, struct aligner *aligner);
/* Writes the letter with most votes for each column, and a NUL. `votes` may be NULL. */
void abelrun_spell_profile(const float *votes, const struct model *model, struct motif frame,
                           char *text);

#endif
