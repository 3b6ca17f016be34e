/* Step 1: fills batches from records. */
#ifndef ABELRUN_READ_STEP_H
#define ABELRUN_READ_STEP_H

#include "program/input/record_stream.h"
#include "program/input/regions.h"
#include "program/pipeline/batch.h"

struct read_step {
    struct diagnostics *diagnostics;
    struct regions *regions; /* may be NULL */
    /* Called now and then with the record at hand and the letters read so far; may be NULL. */
    void (*on_progress)(void *context, const char *name, uint64_t letters);
    void *context;

    struct batch *batch;          /* may be replaced whenever the stream waits for input */
    size_t batch_size, open_size; /* at which a batch is full between records, and inside one */
    uint64_t letters, letters_reported;

    /* The record at hand. */
    const struct place *place; /* NULL between records */
    const interval_list *wanted;
    bool is_open; /* its letters so far have no separator after them */
    uint64_t end; /* the position after them */
};

/* True when the batch is full; false when the stream has ended, failed or is waiting. */
bool read_batch(struct read_step *step, struct record_stream *stream);

/* Takes the record that has not ended out of the batch. */
void drop_open_record(struct read_step *step);

#endif
