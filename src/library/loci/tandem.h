/* From seeds to tandem candidates. */
#ifndef ABELRUN_LOCI_TANDEM_H
#define ABELRUN_LOCI_TANDEM_H

#include "library/loci/candidates.h"

/* The letters of `match` equal those `lag` before. Adds what that leads to. `rival` may be NULL.
 * With company, there may be more copies than a first alignment shows. */
void abelrun_try_lag(struct candidates *all, struct span match, uint32_t lag,
                     const struct candidate *rival, bool has_company);

/* The letters of `match` spell a wanted motif. Adds it, unless it is there already. */
void abelrun_try_wanted(struct candidates *all, const struct wanted_motif *wanted,
                        struct span match, int32_t diagonal);

/* Adds a candidate like `like`, aligned from an anchor and within limits. NULL if out of memory. */
struct candidate *abelrun_realign(struct candidates *all, struct candidate like,
                                  const uint8_t *columns, struct anchor anchor, struct span limits,
                                  bool is_long_array);

#endif
