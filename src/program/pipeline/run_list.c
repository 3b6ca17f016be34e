#include "program/pipeline/run_list.h"

bool runs_add(run_list *runs, const abelrun_run *run, uint64_t shift)
{
    if (!ARRAY_PUSH(runs, *run))
        return false;
    abelrun_run *copy = &runs->items[runs->count - 1];
    copy->start += shift;
    copy->end += shift;
    if (!run->motif || (copy->motif = strdup(run->motif)))
        return true;
    runs->count--;
    return false;
}

void runs_truncate(run_list *runs, size_t count)
{
    while (runs->count > count)
        free((char *)runs->items[--runs->count].motif);
}

void runs_drop_from(run_list *runs, uint64_t position)
{
    while (runs->count && runs->items[runs->count - 1].start >= position)
        runs_truncate(runs, runs->count - 1);
}

void runs_free(run_list *runs)
{
    runs_truncate(runs, 0);
    free(runs->items);
}
