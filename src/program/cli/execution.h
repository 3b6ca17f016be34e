#ifndef ABELRUN_EXECUTION_H
#define ABELRUN_EXECUTION_H

#include "program/cli/invocation.h"

/* Reads the inputs, searches them and writes the outputs. */
void execute(const struct invocation *invocation, struct diagnostics *diagnostics);

#endif
