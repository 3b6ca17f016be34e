/* What the tandem candidates so far say of another motif for the same letters. */
#ifndef ABELRUN_LOCI_RIVALS_H
#define ABELRUN_LOCI_RIVALS_H

#include "library/loci/candidates.h"

/* The letters of `match` equal those `lag` before. Is that worth trying? If so, `*rival` is the
 * candidate to beat there, or NULL. */
bool abelrun_is_promising(const struct candidates *all, struct span match, uint32_t lag,
                          const struct candidate **rival);
/* A quicker test, which passes most of the matches that are not. */
bool abelrun_is_explained(const struct candidates *all, struct span match, uint32_t lag);

/* How many edits a motif of this period must spare its rival over a stretch, to be of any use. It
 * can take the rival's place and give up the rest of that, or be a locus of its own beside it or in
 * it. */
int64_t abelrun_edits_to_spare(const struct candidates *all, const struct candidate *rival,
                               uint32_t period, struct span span);

/* Gives the verdict to each candidate whose motif is a repeat of another's. */
void abelrun_bar_higher_orders(struct candidates *all);

#endif
