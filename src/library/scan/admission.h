/* Decides which seeds become chains. */
#ifndef ABELRUN_ADMISSION_H
#define ABELRUN_ADMISSION_H

#include "library/scan/chains.h"
#include "library/scan/known_blocks.h"

/* Begins each chain at its seed, unless a cover hides it or another contains it. The seeds are used
 * up. False if out of memory. */
bool abelrun_admit_seeds(struct chains *chains, struct known_blocks *known,
                         struct seed_list *seeds);

#endif
