#ifndef ABELRUN_JOB_H
#define ABELRUN_JOB_H

#include "cli/invocation.h"

/* Reads the inputs, searches them and writes the outputs. */
void run_job(const struct invocation *invocation, struct diagnostics *diagnostics);

#endif
