/* --control: searches the letters that pass by once more, shuffled, and only counts the results. */
#ifndef ABELRUN_CONTROL_H
#define ABELRUN_CONTROL_H

#include "program/input/aligned.h"
#include "program/output/tally.h"
#include "program/pipeline/pipeline.h"

/* `options` are those of the real search. With --aligned, `aligned` is its queue, and this must
 * come before the placer; otherwise that is NULL. Its `finish` completes `tally`, which is the
 * caller's. NULL if out of memory. */
struct consumer *control_new(const struct pipeline_options *options, const struct aligned *aligned,
                             struct tally *tally, struct diagnostics *diagnostics);

#endif
