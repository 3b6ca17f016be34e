#ifndef ABELRUN_COMMAND_LINE_H
#define ABELRUN_COMMAND_LINE_H

#include "program/cli/invocation.h"

/* Reads the arguments after the command's name, which is arguments[0]. It stops early, and
 * succeeds, at --help or --version. Call invocation_free() even if it fails. */
bool invocation_read(struct invocation *invocation, const struct command *command, int count,
                     char **arguments, struct diagnostics *diagnostics);
/* What its format and fields need of each result, as bits of `enum need`. */
unsigned invocation_needs(const struct invocation *invocation);
/* --gap as -O regions takes it, with a default of its own. */
uint64_t invocation_region_gap(const struct invocation *invocation);
void invocation_free(struct invocation *invocation);

#endif
