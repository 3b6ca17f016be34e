#ifndef ABELRUN_COLLISIONS_H
#define ABELRUN_COLLISIONS_H

#include "program/cli/invocation.h"

/* Refuses an output that is also an input, an input's index or another output, under whatever name.
 */
bool check_collisions(const struct invocation *invocation, struct diagnostics *diagnostics);

#endif
