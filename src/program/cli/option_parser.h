#ifndef ABELRUN_OPTION_PARSER_H
#define ABELRUN_OPTION_PARSER_H

#include "program/cli/invocation.h"

/* Stores the options and operands. False on bad usage. */
bool read_options(struct invocation *invocation, int count, char **arguments,
                  struct diagnostics *diagnostics);

#endif
