/* Step 3: turns a searched batch back into records, applies the regions and calls the consumers. */
#ifndef ABELRUN_WRITE_STEP_H
#define ABELRUN_WRITE_STEP_H

#include "program/output/consumer.h"
#include "program/pipeline/batch.h"
#include "program/support/diagnostics.h"

/* Batches must come in order. */
void write_batch(struct batch *batch, const consumer_list *consumers,
                 struct diagnostics *diagnostics);

#endif
