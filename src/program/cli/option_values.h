/* The values of options. */
#ifndef ABELRUN_OPTION_VALUES_H
#define ABELRUN_OPTION_VALUES_H

#include "program/cli/option_table.h"

/* Checks one value by itself and stores it. `text` must outlive the invocation. */
bool store_value(struct invocation *invocation, enum option_id id, const char *text,
                 struct diagnostics *diagnostics);

#endif
