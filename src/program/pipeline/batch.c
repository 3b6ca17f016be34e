#include "program/pipeline/batch.h"

void batch_begin(struct batch *batch, const struct request *request, uint64_t start,
                 bool follows_separator)
{
    batch->request = request;
    batch->start = start;
    batch->follows_separator = follows_separator;
    batch->letters.count = batch->segments.count = batch->names.count = 0;
    batch->has_known = false;
    abelrun_runs_truncate(&batch->known, 0);
    abelrun_runs_truncate(&batch->earlier, 0);
    abelrun_runs_truncate(&batch->runs, 0);
    batch->first_run = batch->inspected.by_result.count = 0;
}

void batch_release(struct batch *batch)
{
    free(batch->letters.items);
    free(batch->segments.items);
    free(batch->names.items);
    abelrun_runs_free(&batch->known);
    abelrun_runs_free(&batch->earlier);
    abelrun_runs_free(&batch->runs);
    inspected_free(&batch->inspected);
}
