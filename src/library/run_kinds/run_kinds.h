/* Says what explains each run. docs/runs.md defines the kinds. */
#ifndef ABELRUN_RUN_KINDS_H
#define ABELRUN_RUN_KINDS_H

#include "library/common/search.h"

/* As abelrun_search_new(), for a finder of runs, to which it adds their kinds if the options ask
 * for them. That finder must report each run by the call that feeds the letter after it, unless it
 * takes no record longer than twice its longest period. */
ABELRUN_MUST_USE abelrun_status abelrun_search_new_runs(abelrun_search **search,
                                                        const struct finder_type *type,
                                                        const void *question,
                                                        const abelrun_options *options,
                                                        struct receiver receiver);

#endif
