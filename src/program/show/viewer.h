/* `show`: each run or locus block by block, one under another. */
#ifndef ABELRUN_VIEWER_H
#define ABELRUN_VIEWER_H

#include "program/output/consumer.h"
#include "program/show/view.h"
#include "program/support/request.h"

/* NULL if out of memory. */
struct consumer *viewer_new(struct view view, const struct request *request);

#endif
