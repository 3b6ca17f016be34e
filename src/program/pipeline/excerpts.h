/* The records of an indexed file, cut down to just enough around each region for the same result as
 * the whole. */
#ifndef ABELRUN_EXCERPTS_H
#define ABELRUN_EXCERPTS_H

#include "program/input/record_stream.h"
#include "program/input/regions.h"
#include "program/pipeline/excerpt_plan.h"

/* NULL if out of memory, or with a warning if the index proves not to fit the file. */
struct record_stream *excerpts_new(struct indexed *indexed, const char *path,
                                   struct regions *regions, const struct excerpt_options *options,
                                   struct diagnostics *diagnostics);
void excerpts_free(struct record_stream *stream);

#endif
