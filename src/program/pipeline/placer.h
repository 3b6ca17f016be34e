/* --aligned: takes the results of reads, and gives other consumers those of the reference. */
#ifndef ABELRUN_PLACER_H
#define ABELRUN_PLACER_H

#include "program/input/aligned.h"
#include "program/output/consumer.h"

/* Its `finish` passes on all that is left, but does not finish the others. Unless it
 * `keeps_letters`, a placement has none. NULL if out of memory. */
struct consumer *placer_new(struct aligned *aligned, const consumer_list *consumers,
                            bool keeps_letters, struct diagnostics *diagnostics);

#endif
