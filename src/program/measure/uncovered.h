/* A catalogue may leave some of a repeat out of its locus. Which letters of a read are those? */
#ifndef ABELRUN_UNCOVERED_H
#define ABELRUN_UNCOVERED_H

#include "program/measure/repeat.h"
#include "program/measure/surroundings.h"

/* Moves the ends of a repeat from those of the target's extent to those of its place. The extent's
 * bases must be laid out. */
void leave_uncovered_out(const struct surroundings *near, struct repeat *repeat);

#endif
