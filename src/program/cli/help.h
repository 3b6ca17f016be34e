#ifndef ABELRUN_HELP_H
#define ABELRUN_HELP_H

#include <stdio.h>

#include "program/cli/invocation.h"

void print_overview(FILE *stream);
void print_help(const struct command *command);
void print_version(void);

#endif
