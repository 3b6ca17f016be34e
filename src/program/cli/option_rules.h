/* Which options need or exclude each other. */
#ifndef ABELRUN_OPTION_RULES_H
#define ABELRUN_OPTION_RULES_H

#include "program/cli/invocation.h"

bool check_option_rules(const struct invocation *invocation, struct diagnostics *diagnostics);

#endif
