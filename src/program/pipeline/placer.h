/* --aligned: takes the results of reads, and gives other consumers those of the reference. */
#ifndef ABELRUN_PLACER_H
#define ABELRUN_PLACER_H

#include "program/input/aligned.h"
#include "program/output/consumer.h"

/* Its `finish` passes on all that is left, but does not finish the others. NULL if out of memory.
 */
struct consumer *placer_new(struct aligned *aligned, const consumer_list *consumers,
                            struct diagnostics *diagnostics);

#endif
