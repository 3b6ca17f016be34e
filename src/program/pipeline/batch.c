#include "program/pipeline/batch.h"

static void free_motifs(struct batch *batch)
{
    while (batch->motifs.count)
        free(batch->motifs.items[--batch->motifs.count]);
}

void batch_begin(struct batch *batch, const struct request *request, uint64_t start,
                 bool follows_separator)
{
    free_motifs(batch);
    batch->request = request;
    batch->start = start;
    batch->follows_separator = follows_separator;
    batch->letters.count = batch->segments.count = batch->names.count = 0;
    batch->earlier.count = batch->runs.count = batch->first_run = 0;
}

void batch_release(struct batch *batch)
{
    free_motifs(batch);
    free(batch->motifs.items);
    free(batch->letters.items);
    free(batch->segments.items);
    free(batch->names.items);
    free(batch->earlier.items);
    free(batch->runs.items);
}
