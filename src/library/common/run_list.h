/* Results that outlive the call that reported them. A list owns their motifs, alignments and
 * copies. */
#ifndef ABELRUN_RUN_LIST_H
#define ABELRUN_RUN_LIST_H

#include "abelrun.h"
#include "library/common/array.h"

typedef ARRAY(abelrun_run) run_list;

/* Adds a copy that lies `shift` further on, modulo 2^64. False if out of memory. */
bool abelrun_runs_add(run_list *runs, const abelrun_run *run, uint64_t shift);
/* Frees what one of them owns. */
void abelrun_run_release(const abelrun_run *run);
void abelrun_runs_truncate(run_list *runs, size_t count);
/* Drops those at the end that start at `position` or later. */
void abelrun_runs_drop_from(run_list *runs, uint64_t position);
void abelrun_runs_free(run_list *runs);

#endif
